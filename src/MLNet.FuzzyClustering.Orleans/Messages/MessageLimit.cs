using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Orleans.Configuration;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>
/// Lets the caller and the grain check the size of a message before they send it. If a message is too large, Orleans drops the whole
/// connection, including the application's other calls on it, and tells the sender nothing.
/// </summary>
internal static class MessageLimit
{
    // The bytes allowed for the other fields of a request or reply, and for identifying the method that is called.
    private const int EnvelopeBytes = 1024;

    /// <summary>
    /// Returns the calling process's limit on the size of a message, in bytes. A plain grain factory does not expose its limit, so for one
    /// of those the result is <see cref="int.MaxValue"/>.
    /// </summary>
    public static int OfCaller(IGrainFactory cluster) => (cluster as IClusterClient)?.ServiceProvider switch
    {
        null => int.MaxValue,
        var services when services.GetService<ILocalSiloDetails>() is null =>
            services.GetRequiredService<IOptions<ClientMessagingOptions>>().Value.MaxMessageBodySize,
        var services => services.GetRequiredService<IOptions<SiloMessagingOptions>>().Value.MaxMessageBodySize,
    };

    /// <returns>
    /// Null if the packed parts fit into one message of <paramref name="limit"/> bytes, and otherwise an error message with advice.
    /// </returns>
    public static string? FindSizeError(int limit, params object?[] parts) =>
        Recipe.SizeOf(parts) + EnvelopeBytes is var size && size > limit
            ? string.Create(CultureInfo.InvariantCulture, $"A message takes up to {size:N0} bytes, and Orleans allows {limit:N0}. ")
                + "Raise MaxMessageBodySize in the messaging options of every silo and client."
            : null;
}
