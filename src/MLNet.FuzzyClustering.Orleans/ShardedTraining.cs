using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Sharding.Caller;

namespace MLNet.FuzzyClustering;

/// <summary>Trains on data that is split into shards across an Orleans cluster.</summary>
public static class ShardedTraining
{
    /// <summary>
    /// Fits a trainer to the rows of the shards, as if they were one data view in the given order. The silos keep the rows until the fit
    /// ends.
    /// </summary>
    /// <typeparam name="TTransformer">The type of transformer that the trainer produces.</typeparam>
    /// <param name="trainer">Any trainer of this library, without stages before it.</param>
    /// <param name="cluster">
    /// A cluster client, or a silo's grain factory. Every silo must have called <c>AddFuzzyClusteringShards</c>.
    /// </param>
    /// <param name="shards">The names of one or more shards, without repeats. The silos open each shard's rows by its name.</param>
    /// <param name="options">The options of the fit on shards, or null for the defaults.</param>
    /// <param name="cancellationToken">Stops the fit, as the token in the trainer's options also does.</param>
    /// <returns>The same kind of transformer as <c>Fit</c> returns. It saves, loads and scores without Orleans.</returns>
    /// <exception cref="NotSupportedException">The estimator is not a trainer of this library.</exception>
    /// <exception cref="ArgumentException">The names or options are not valid, or the initial centers do not fit the data.</exception>
    /// <exception cref="ShardException">A shard cannot be used. The message says which, and why.</exception>
    /// <exception cref="InvalidOperationException">The rows as a whole cannot be trained on.</exception>
    /// <exception cref="OperationCanceledException">Either token was canceled.</exception>
    public static Task<TTransformer> FitAsync<TTransformer>(
        this IEstimator<TTransformer> trainer, IGrainFactory cluster, IEnumerable<string> shards, ShardedFitOptions? options = null,
        CancellationToken cancellationToken = default)
        where TTransformer : ITransformer
    {
        ArgumentNullException.ThrowIfNull(trainer);
        ArgumentNullException.ThrowIfNull(cluster);
        ArgumentNullException.ThrowIfNull(shards);
        if (trainer is not ISourceTrainer sourceTrainer)
        {
            throw Errors.Create(
                DiagnosticCode.UnsuitableEstimator,
                $"{trainer.GetType().Name.Split('`')[0]} cannot be trained on shards: only a trainer of "
                + "MLNet.FuzzyClustering can, on its own. For a pipeline, fit the earlier stages first, apply them where each shard is "
                + "opened, and pass the trainer alone.",
                text => new NotSupportedException(text));
        }

        options ??= new();
        var group = new ShardGroup(cluster, CheckNames([.. shards]), CheckTimeout(options), options.KeepAlivePeriod);
        return RunAsync();

        async Task<TTransformer> RunAsync()
        {
            await using (group.ConfigureAwait(false))
            {
                // The training loop blocks while it waits for each pass, so it runs on a dedicated thread. It must hold up neither a thread
                // of the pool nor the turn of a calling grain.
                return (TTransformer)(ITransformer)await Task.Factory.StartNew(
                    () => sourceTrainer.Fit((settings, log) => new ShardedSource(group, settings, log), cancellationToken),
                    cancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default).ConfigureAwait(false);
            }
        }
    }

    private static string[] CheckNames(string[] shards)
    {
        if (shards.Length == 0)
            throw Invalid("There are no shards. Name at least one.");
        if (Array.FindIndex(shards, string.IsNullOrWhiteSpace) is >= 0 and int blank)
            throw Invalid($"Shard {blank} (counted from 0) has no name.");
        if (shards.CountBy(name => name).FirstOrDefault(uses => uses.Value > 1).Key is { } repeated)
            throw Invalid($"Shard '{repeated}' is named more than once, which would count its rows again.");
        return shards;

        static ArgumentException Invalid(string message) => Errors.Argument(DiagnosticCode.InvalidOption, message, nameof(shards));
    }

    private static TimeSpan CheckTimeout(ShardedFitOptions options) => options.RecoveryTimeout switch
    {
        var timeout when timeout == Timeout.InfiniteTimeSpan => TimeSpan.MaxValue,
        var timeout when timeout > TimeSpan.Zero => timeout,
        var timeout => throw Errors.OutOfRange(
            DiagnosticCode.InvalidOption, $"RecoveryTimeout is {timeout}. Set it above 0, or to Timeout.InfiniteTimeSpan.",
            nameof(options)),
    };
}
