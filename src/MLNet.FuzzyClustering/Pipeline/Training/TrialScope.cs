using MLNet.FuzzyClustering.Fitting.Sources;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>
/// The state that a sweep passes to the trainers of its trials. It travels in the execution context, because the user's function creates
/// those trainers, and may put them anywhere in an estimator chain.
/// </summary>
/// <param name="Rows">The copy of the rows that the trials share, or null.</param>
/// <param name="Cancellation">Stops the trial.</param>
internal sealed record TrialScope(SharedRows? Rows, CancellationToken Cancellation)
{
    private static readonly AsyncLocal<TrialScope?> Ambient = new();

    /// <summary>The scope of the trial that is running, or null outside a trial.</summary>
    public static TrialScope? Current => Ambient.Value;

    /// <summary>Runs work with this scope as <see cref="Current"/>.</summary>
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
