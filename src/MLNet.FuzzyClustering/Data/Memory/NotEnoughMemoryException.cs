namespace MLNet.FuzzyClustering.Data.Memory;

/// <summary>A step that was refused because it would have run out of memory. Users know it as its base type.</summary>
internal sealed class NotEnoughMemoryException(string message) : InvalidOperationException(message)
{
    /// <summary>Whether an error, or one that ML.NET or a task has wrapped in it, came from a lack of memory.</summary>
    public static bool IsCauseOf(Exception? error) => error switch
    {
        null => false,
        OutOfMemoryException or NotEnoughMemoryException => true,
        AggregateException several => several.InnerExceptions.Any(IsCauseOf),
        _ => IsCauseOf(error.InnerException),
    };
}
