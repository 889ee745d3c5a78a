using MLNet.FuzzyClustering.Fitting.Sources;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>
/// What a sweep has for the trainers of its trials. It reaches them through the execution context, because the user's function makes
/// them, and may put them anywhere in a chain.
/// </summary>
/// <param name="Rows">The copy that the trials share, or null.</param>
/// <param name="Cancellation">Stops the trial.</param>
internal sealed record TrialScope(SharedRows? Rows, CancellationToken Cancellation)
{
    private static readonly AsyncLocal<TrialScope?> Ambient = new();

    /// <summary>Null outside a trial.</summary>
    public static TrialScope? Current => Ambient.Value;

    public T Run<T>(Func<T> work)
    {
        (var outer, Ambient.Value) = (Ambient.Value, this);
        try
        {
            return work();
        }
        finally
        {
            Ambient.Value = outer;
        }
    }
}
