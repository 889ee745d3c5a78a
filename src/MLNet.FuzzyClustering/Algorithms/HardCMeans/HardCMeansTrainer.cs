using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>Hard c-means, which is k-means by Lloyd's iteration: each row belongs wholly to its nearest center.</summary>
/// <remarks>
/// Its input and output columns are the same as those of <see cref="FuzzyCMeansTrainer"/>, with memberships of 0 and 1. Normalize the
/// features first if they are in different units.
/// </remarks>
public sealed class HardCMeansTrainer : FuzzyClusteringTrainer<HardCMeansModel>
{
    internal HardCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override HardCMeansModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        var solution = context.Fit(
            CenterAlgorithm.Hard(Geometry.Euclidean, options.NumberOfClusters) with { Previous = context.Settings.Previous });
        RoundFitChecks.Warn(context, solution, log);
        var summary = FitReport.Summarize(context, solution, log, () => "Ask for fewer clusters.");
        return new(solution.GetCenters(context.Data.Units), summary, options.MissingValues);
    }

    /// <summary>The options of <see cref="HardCMeansTrainer"/>.</summary>
    public sealed class Options : CMeansOptions;
}
