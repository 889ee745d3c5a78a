using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>
/// Runs work with one cancellation token that combines the caller's tokens with the <c>MLContext</c>'s cancellation flag, which AutoML sets
/// to end a trial.
/// </summary>
internal static class ContextCancellation
{
    // The flag raises no event, so it has to be polled.
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    /// <summary>Runs work that does not belong to a trainer, such as a sweep, and so has no host of its own.</summary>
    public static T Run<T>(ClusteringCatalog catalog, Func<CancellationToken, T> work, CancellationToken cancellation) =>
        Run(CatalogUtils.GetEnvironment(catalog), work, cancellation);

    /// <inheritdoc cref="Run{T}(ClusteringCatalog, Func{CancellationToken, T}, CancellationToken)"/>
    public static T Run<T>(IHostEnvironment environment, Func<CancellationToken, T> work, CancellationToken cancellation) =>
        // Without a seed of its own, the host would draw one from the context, and so change the seeds of later stages.
        Run(environment.Register(nameof(ContextCancellation), seed: 0), work, [cancellation]);

    /// <summary>Runs work that stops when the host or any of the tokens is canceled.</summary>
    public static T Run<T>(IHost host, Func<CancellationToken, T> work, CancellationToken[] tokens)
    {
        // This source is left undisposed, because a last tick of the timer can come after the work has ended.
        var flagged = new CancellationTokenSource();
        using var any = CancellationTokenSource.CreateLinkedTokenSource([flagged.Token, .. tokens]);
        Poll(null);
        using var timer = new Timer(Poll, null, Interval, Interval);
        try
        {
            return work(any.Token);
        }
        catch (OperationCanceledException)
        {
            // The exception should carry a token that the caller knows.
            Array.ForEach(tokens, token => token.ThrowIfCancellationRequested());
            throw;
        }

        void Poll(object? _)
        {
            if (host is ICancelable { IsCanceled: true })
                flagged.Cancel();
        }
    }
}
