using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>Runs work under one token that joins the caller's tokens and the context's flag, by which AutoML ends a trial.</summary>
internal static class ContextCancellation
{
    // The flag raises no event, so it has to be polled.
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    /// <summary>For work that is not a trainer's.</summary>
    public static T Run<T>(ClusteringCatalog catalog, Func<CancellationToken, T> work, CancellationToken cancellation) =>
        // Without a seed of its own the host would draw one from the context, and change those of later stages.
        Run(CatalogUtils.GetEnvironment(catalog).Register(nameof(ContextCancellation), seed: 0), work, [cancellation]);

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
