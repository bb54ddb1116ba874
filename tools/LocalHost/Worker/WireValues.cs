using Google.Protobuf;
using Lineup.LocalHost.Protocol;
using Microsoft.Azure.WebJobs;
using Newtonsoft.Json;

namespace Lineup.LocalHost.Worker;

/// <summary>Converts between the values that the host's extensions bind and those of the worker protocol.</summary>
internal static class WireValues
{
    private static readonly JsonSerializerSettings DatesStayText = new() { DateParseHandling = DateParseHandling.None };

    public static TypedData Encode(object? value) => value switch
    {
        null => new TypedData(),
        string text => new TypedData { Text = text },

        // The request itself is forwarded to the worker's own web server.
        HttpRequest => new TypedData { Http = new Empty() },
        ParameterBindingData reference => new TypedData
        {
            Model = new ModelBindingData
            {
                Version = reference.Version,
                Source = reference.Source,
                ContentType = reference.ContentType,
                Content = ByteString.CopyFrom(reference.Content.ToMemory().Span),
            },
        },
        _ => new TypedData { Json = JsonConvert.SerializeObject(value) },
    };

    public static object? Decode(TypedData? data) => data?.DataCase switch
    {
        TypedData.DataOneofCase.Text => data.Text,
        TypedData.DataOneofCase.Json => JsonConvert.DeserializeObject(data.Json, DatesStayText),
        _ => null,
    };
}
