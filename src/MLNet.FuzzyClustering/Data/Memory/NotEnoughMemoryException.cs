namespace MLNet.FuzzyClustering.Data.Memory;

/// <summary>
/// Thrown in place of starting a step that would run out of memory. The type is internal, so users catch it as an
/// <see cref="InvalidOperationException"/>.
/// </summary>
internal sealed class NotEnoughMemoryException(string message) : InvalidOperationException(message)
{
    /// <summary>Returns whether an exception, or one that ML.NET or a task has wrapped in it, came from a lack of memory.</summary>
    public static bool IsCauseOf(Exception? error) => error switch
    {
        null => false,
        OutOfMemoryException or NotEnoughMemoryException => true,
        AggregateException several => several.InnerExceptions.Any(IsCauseOf),
        _ => IsCauseOf(error.InnerException),
    };
}
