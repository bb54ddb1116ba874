using System.Reflection;
using System.Reflection.Emit;
using Lineup.LocalHost.Worker;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;
using Binder = Microsoft.Azure.WebJobs.Binder;

namespace Lineup.LocalHost.Hosting;

/// <summary>
/// The WebJobs extensions find their functions by reflection. As the real host does, this emits one method for each of
/// the worker's functions, with the attributes of its bindings and a body that passes the bound values on.
/// </summary>
internal sealed class FunctionStubs : ITypeLocator
{
    private readonly Type stubs;

    public FunctionStubs(FunctionWorker worker)
    {
        TypeBuilder type = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName("LineupLocalHost"), AssemblyBuilderAccess.Run)
            .DefineDynamicModule("Stubs")
            .DefineType("Host.Functions", TypeAttributes.Public);
        WorkerFunction[] triggered = [.. worker.Functions.Where(function => !function.IsHttp)];
        foreach (WorkerFunction function in triggered)
        {
            Type bodyType = typeof(Func<object?[], Task<object?>>);
            Emit(type, function, type.DefineField(BodyOf(function), bodyType, FieldAttributes.Public | FieldAttributes.Static));
        }

        stubs = type.CreateType();
        foreach (WorkerFunction function in triggered)
        {
            Func<object?[], Task<object?>> body = values => worker.InvokeAsync(
                function, $"{Guid.NewGuid()}", values, ((Binder)values[^1]!).BindingData);
            stubs.GetField(BodyOf(function))!.SetValue(null, body);
        }
    }

    public IReadOnlyList<Type> GetTypes() => [stubs, typeof(DurableClientProbe)];

    private static string BodyOf(WorkerFunction function) => $"{function.Name}Body";

    /// <summary>Emits <c>static Task Name(inputs, Binder binder) => body([inputs, binder])</c>.</summary>
    private static void Emit(TypeBuilder type, WorkerFunction function, FieldInfo body)
    {
        (Type Type, CustomAttributeBuilder Attribute)[] inputs = [.. function.Inputs.Select(Describe)];
        Type[] parameters = [.. inputs.Select(input => input.Type), typeof(Binder)];
        Type returned = function.Trigger.Type is "orchestrationTrigger" or "activityTrigger" ? typeof(Task<object>) : typeof(Task);
        MethodBuilder method = type.DefineMethod(function.Name, MethodAttributes.Public | MethodAttributes.Static, returned, parameters);
        method.SetCustomAttribute(Attribute<FunctionNameAttribute>([function.Name]));

        ILGenerator code = method.GetILGenerator();
        code.Emit(OpCodes.Ldsfld, body);
        code.Emit(OpCodes.Ldc_I4, parameters.Length);
        code.Emit(OpCodes.Newarr, typeof(object));
        for (short index = 0; index < parameters.Length; index++)
        {
            bool isBound = index < inputs.Length;
            ParameterBuilder parameter = method.DefineParameter(
                index + 1, ParameterAttributes.None, isBound ? function.Inputs[index].Name : "_binder");
            if (isBound)
            {
                parameter.SetCustomAttribute(inputs[index].Attribute);
            }

            code.Emit(OpCodes.Dup);
            code.Emit(OpCodes.Ldc_I4, (int)index);
            code.Emit(OpCodes.Ldarg, index);
            code.Emit(OpCodes.Stelem_Ref);
        }

        code.Emit(OpCodes.Callvirt, body.FieldType.GetMethod("Invoke")!);
        code.Emit(OpCodes.Ret);
    }

    private static (Type, CustomAttributeBuilder) Describe(Binding binding) => binding.Type switch
    {
        "orchestrationTrigger" => (typeof(string), Attribute<OrchestrationTriggerAttribute>([])),
        "activityTrigger" => (typeof(string), Attribute<ActivityTriggerAttribute>([])),
        "durableClient" => (typeof(string), Attribute<DurableClientAttribute>([])),
        "blobTrigger" => (
            typeof(ParameterBindingData),
            Attribute<BlobTriggerAttribute>([binding["path"]], ("Source", Enum.Parse<BlobTriggerSource>(binding["source"])))),
        "queueTrigger" => (typeof(string), Attribute<QueueTriggerAttribute>([binding["queueName"]])),
        "timerTrigger" =>
            (typeof(TimerInfo), Attribute<TimerTriggerAttribute>([binding["schedule"]], ("UseMonitor", binding["useMonitor"] != "false"))),
        _ => throw new LocalHostException($"The local host has no extension for the binding '{binding.Type}'."),
    };

    private static CustomAttributeBuilder Attribute<T>(string[] arguments, params (string Name, object Value)[] properties) => new(
        typeof(T).GetConstructor([.. arguments.Select(_ => typeof(string))])!,
        arguments,
        [.. properties.Select(property => typeof(T).GetProperty(property.Name)!)],
        [.. properties.Select(property => property.Value)]);
}
