using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Fuzzy c-means (Bezdek, 1981): finds round clusters of similar spread, and gives each row a degree of membership in each.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>A known-size vector of <see cref="float"/> or <see cref="double"/>.</description></item>
/// <item><term>Membership</term><description>
/// The row's degree of membership in each cluster, from 0 to 1. The degrees sum to 1, together with Noise if there is a noise cluster.
/// </description></item>
/// <item><term>PredictedLabel</term><description>
/// The key of the cluster with the largest membership, counted from 1. It is 0 if the row cannot be scored.
/// </description></item>
/// <item><term>Score</term><description>The distance to each center, squared if it is Euclidean.</description></item>
/// <item><term>Noise</term><description>Only with a noise cluster: the degree to which the row belongs to no cluster.</description></item>
/// </list>
/// With a neighborhood column, scoring reads that too, and the score is ‖x − v‖² + α ‖x̄ − v‖².
/// Normalize the features first if they are in different units. The data needs no caching: the trainer reads it once and keeps a copy.
/// </remarks>
public sealed partial class FuzzyCMeansTrainer : FuzzyClusteringTrainer<FuzzyCMeansModel>
{
    internal FuzzyCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override FuzzyCMeansModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        return Train(FitPreparation.CreateContext(input, options, log), options, log);
    }

    /// <summary>
    /// Trains on rows that are already loaded. It settles any noise distance first, and then the fuzzifier. A trial whose warnings are not
    /// read skips the checks of round clusters and the advice on coincident centers.
    /// </summary>
    internal static FuzzyCMeansModel Train(FitContext context, Options options, TrainingLog log)
    {
        var (units, known) = (context.Data.Units, context.Settings.Known);
        double? spatialWeight = options.RowRules.Neighborhood?.Weight;
        var geometry = spatialWeight is { } weight ? new SpatialGeometry(units, weight) : CreateGeometry(options.Distance, context);

        double? noiseDistance = !options.HasNoise ? null : options.NoiseDistance
            ?? (options.Previous?.Model as FuzzyCMeansModel)?.NoiseDistance ?? ChooseNoiseDistance(context, geometry, options, log);

        // The noise distance is in the user's units and metric. The algorithm needs it as a length in working units.
        double? noiseLength = noiseDistance is { } distance
            ? units.LengthToWorking(geometry is CosineGeometry ? CosineGeometry.ToChord(distance) : distance)
            : null;
        var choice = new FuzzifierChoice<Matrix>(
            context, options.Fuzzifier,
            m => CenterAlgorithm.Fuzzy(geometry, options.NumberOfClusters, m).WithLabels(known, options.KnownLabelWeight) with
            {
                NoiseLength = noiseLength,
                IsAccelerated = options.GivenAcceleration,
                Previous = context.Settings.Previous,
            })
        {
            Raise = context.Data.Rows.IsSparse && !options.HasNoise
                && context.Settings is { Clusters: > 1, InitialCenters: null, WarmStartCenters: null, Previous: null }
                ? (algorithm, usual) => FuzzifierRaise.Find(context, algorithm, usual)
                : null,
        };
        var (solution, fuzzifier) = choice.Fit(log);
        if (noiseDistance is not null)
        {
            FitReport.WarnOfNoise(
                solution, log, $"set NoiseDistance above {Mention.Distance(noiseDistance.Value, digits: 3)}, or ask for more clusters.");
        }
        else if (!options.IsTrial && known is null && spatialWeight is null)
        {
            RoundFitChecks.Warn(context, solution, log, isEuclidean: options.Distance == DistanceMetric.Euclidean);
        }

        var summary = FitReport.Summarize(context, solution, log, () => options.IsTrial ? "" : choice.Advise());
        return new(solution.GetCenters(units), summary, options.MissingValues, fuzzifier, options.Distance, noiseDistance, spatialWeight);
    }

    internal static Geometry CreateGeometry(DistanceMetric distance, FitContext context) => distance switch
    {
        DistanceMetric.Euclidean => Geometry.Euclidean,
        DistanceMetric.Manhattan => new ManhattanGeometry(context.Runner),
        _ => new CosineGeometry(context.Data.Units),
    };

    private static double ChooseNoiseDistance(FitContext context, Geometry geometry, Options options, TrainingLog log)
    {
        double fuzzifier = options.Fuzzifier ?? CollapseBound.DefaultFuzzifier(context.Sample, context.Runner);
        double length =
            Math.ScaleB(NoiseLengthChoice.Choose(context, geometry.Approximation, fuzzifier), context.Data.Units.LengthExponent);
        double distance = Math.Clamp(
            geometry is CosineGeometry ? CosineGeometry.FromChord(length) : length, double.Epsilon, double.MaxValue);
        log.Info($"Chose a noise distance of {MessageFormat.Number(distance, digits: 4)} from the data.");
        return distance;
    }
}
