using System.Collections.Concurrent;
using System.Threading.Channels;
using Grpc.Core;
using Lineup.LocalHost.Protocol;

namespace Lineup.LocalHost.Worker;

/// <summary>The host's end of the gRPC stream that a worker opens.</summary>
/// <remarks>
/// When the worker is lost, its invocations stay unanswered. Failing them would fail their orchestrations, whereas
/// silence lets their queue messages come back to the next host.
/// </remarks>
internal sealed class WorkerChannel(Action<RpcLog> log) : FunctionRpc.FunctionRpcBase
{
    private readonly Channel<StreamingMessage> outgoing = Channel.CreateUnbounded<StreamingMessage>();
    private readonly Channel<StreamingMessage> replies = Channel.CreateUnbounded<StreamingMessage>();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<InvocationResponse>> invocations = new();

    public override async Task EventStream(
        IAsyncStreamReader<StreamingMessage> requestStream, IServerStreamWriter<StreamingMessage> responseStream, ServerCallContext context)
    {
        try
        {
            await await Task.WhenAny(
                SendAsync(responseStream, context.CancellationToken), ReceiveAsync(requestStream, context.CancellationToken));
        }
        catch (Exception lost) when (lost is IOException or OperationCanceledException)
        {
            // The worker's exit is reported by whoever watches its process.
        }
    }

    /// <summary>The next message that is neither a log nor the end of an invocation.</summary>
    public Task<StreamingMessage> NextAsync() => replies.Reader.ReadAsync().AsTask();

    /// <summary>One step of the start-up conversation, which has one question open at a time.</summary>
    public Task<StreamingMessage> AskAsync(StreamingMessage question)
    {
        outgoing.Writer.TryWrite(question);
        return NextAsync();
    }

    public Task<InvocationResponse> InvokeAsync(InvocationRequest request)
    {
        var response = new TaskCompletionSource<InvocationResponse>(TaskCreationOptions.RunContinuationsAsynchronously);
        invocations[request.InvocationId] = response;
        outgoing.Writer.TryWrite(new StreamingMessage { InvocationRequest = request });
        return response.Task;
    }

    private async Task SendAsync(IServerStreamWriter<StreamingMessage> stream, CancellationToken closed)
    {
        await foreach (StreamingMessage message in outgoing.Reader.ReadAllAsync(closed))
        {
            await stream.WriteAsync(message, closed);
        }
    }

    private async Task ReceiveAsync(IAsyncStreamReader<StreamingMessage> stream, CancellationToken closed)
    {
        await foreach (StreamingMessage message in stream.ReadAllAsync(closed))
        {
            if (message.Log is { } entry)
            {
                log(entry);
            }
            else if (message.InvocationResponse is not { } response)
            {
                replies.Writer.TryWrite(message);
            }
            else if (invocations.TryRemove(response.InvocationId, out var waiting))
            {
                waiting.SetResult(response);
            }
        }
    }
}
