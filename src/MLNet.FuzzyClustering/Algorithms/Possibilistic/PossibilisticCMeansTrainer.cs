using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Possibilistic;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Possibilistic c-means (Krishnapuram and Keller, 1993): says how typical a row is of each cluster, independently of the other clusters.
/// An outlier is typical of none. The centers of clusters that touch tend to merge, and training then warns.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>A known-size vector of <see cref="float"/> or <see cref="double"/>.</description></item>
/// <item><term>Membership</term><description>For each cluster a typicality in [0, 1]. They need not sum to 1.</description></item>
/// <item><term>PredictedLabel</term>
/// <description>The key of the cluster with the largest typicality, from 1; 0 if the row cannot be scored.</description></item>
/// <item><term>Score</term><description>The squared distance to each center, divided by that cluster's scale.</description></item>
/// </list>
/// Features in different units need normalizing first.
/// </remarks>
public sealed class PossibilisticCMeansTrainer : FuzzyClusteringTrainer<PossibilisticCMeansModel>
{
    internal PossibilisticCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override PossibilisticCMeansModel Train(IRowSource input, TrainingLog log)
    {
        const string Advice = "Nothing in possibilistic c-means keeps centers apart where clusters touch or there are many features. Use "
            + "PossibilisticFuzzyCMeans, which resists that, or a lower Fuzzifier, smaller scales, or fewer clusters.";
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        double[] lowerExponents = options.Fuzzifier is null ? PossibilisticWeighting.LowerExponents : [];
        var fit = PossibilisticFit.Run(
            context, options,
            [
                PossibilisticWeighting.TypicalitiesAlone,
                .. lowerExponents.Select(m => PossibilisticWeighting.TypicalitiesAlone with { TypicalityExponent = m }),
            ],
            Advice, log);

        // This model has only the exponent of the typicalities, so a lowered one becomes its fuzzifier.
        return new(fit with { Fuzzifier = fit.Weighting.TypicalityExponent ?? fit.Fuzzifier }, options.MissingValues);
    }

    /// <summary>The options of <see cref="PossibilisticCMeansTrainer"/>.</summary>
    public sealed class Options : PossibilisticOptions;
}
