using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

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
/// Normalize the features first if they are in different units. The data needs no caching: the trainer reads it once and keeps a copy.
/// </remarks>
public sealed class FuzzyCMeansTrainer : FuzzyClusteringTrainer<FuzzyCMeansModel>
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
        var units = context.Data.Units;
        var geometry = options.Distance switch
        {
            DistanceMetric.Euclidean => Geometry.Euclidean,
            DistanceMetric.Manhattan => new ManhattanGeometry(context.Runner),
            _ => new CosineGeometry(units),
        };

        double? noiseDistance = !options.HasNoise ? null : options.NoiseDistance
            ?? (options.Previous?.Model as FuzzyCMeansModel)?.NoiseDistance ?? ChooseNoiseDistance(context, geometry, options, log);

        // The noise distance is in the user's units and metric. The algorithm needs it as a length in working units.
        double? noiseLength = noiseDistance is { } distance
            ? units.LengthToWorking(geometry is CosineGeometry ? CosineGeometry.ToChord(distance) : distance)
            : null;
        var choice = new FuzzifierChoice<Matrix>(
            context, options.Fuzzifier,
            m => CenterAlgorithm.Fuzzy(geometry, options.NumberOfClusters, m) with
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
        else if (!options.IsTrial)
        {
            RoundFitChecks.Warn(context, solution, log, isEuclidean: options.Distance == DistanceMetric.Euclidean);
        }

        var summary = FitReport.Summarize(context, solution, log, () => options.IsTrial ? "" : choice.Advise());
        return new(solution.GetCenters(units), summary, options.MissingValues, fuzzifier, options.Distance, noiseDistance);
    }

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

    /// <summary>The options of <see cref="FuzzyCMeansTrainer"/>.</summary>
    public sealed class Options : CMeansOptions
    {
        // Rounding errors in u^m grow with m. At this limit they reach 1e-4, and every membership has long since flattened to 1/clusters.
        private const double LargestFuzzifier = 1000;

        /// <summary>
        /// The exponent m, above 1 and at most 1,000. Near 1 the memberships are almost 0 or 1, and they even out as it grows.
        /// The default, null, chooses it from the data: 2 for a few features, and less where 2 would make the centers coincide.
        /// </summary>
        public double? Fuzzifier { get; set; }

        /// <summary>How a row is compared with a center. The default is <see cref="DistanceMetric.Euclidean"/>.</summary>
        public DistanceMetric Distance { get; set; }

        /// <summary>
        /// Whether to add a noise cluster (Davé, 1991), which takes the outliers so that they do not move the centers. The default
        /// is false, but a <see cref="NoiseDistance"/> adds one too.
        /// </summary>
        public bool NoiseCluster { get; set; }

        /// <summary>
        /// The distance from the nearest center at which a row belongs as much to the noise as to that cluster. It is above 0, in the units
        /// of the feature column and not squared. With the cosine distance it is a value of 1 − cos. The default, null, chooses it from the
        /// data if <see cref="NoiseCluster"/> is set.
        /// </summary>
        public double? NoiseDistance { get; set; }

        /// <summary>
        /// The name of the output column with each row's degree of noise, if there is a noise cluster. The default is "Noise".
        /// </summary>
        public string NoiseColumnName { get; set; } = DefaultNoiseColumnName;

        /// <summary>
        /// Whether the final run may extrapolate along the path of the centers (Varadhan and Roland, 2008) whenever that does not raise the
        /// objective. Runs that converge slowly then take far fewer iterations. On data without clusters an accelerated run can end at
        /// a different one of the many local optima. So by default it applies only to sparse rows and to 4,000 or more complete
        /// rows of 128 or more features, and only without initial centers. It has no effect if the tolerance is 0.
        /// Until it is set, it reads as false.
        /// </summary>
        public bool Accelerate
        {
            get => GivenAcceleration ?? false;
            set => GivenAcceleration = value;
        }

        /// <summary>The value of <see cref="Accelerate"/>, or null if it has not been set.</summary>
        internal bool? GivenAcceleration { get; set; }

        internal bool HasNoise => NoiseCluster || NoiseDistance is not null;

        internal override RowRules RowRules =>
            new(MissingValues, ToUnitLength: Distance == DistanceMetric.Cosine, TakesSparse: Distance != DistanceMetric.Manhattan);

        private protected override OutputColumn[] AdditionalOutputs => HasNoise ? [new(OutputKind.Noise, NoiseColumnName)] : [];

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            var model = (FuzzyCMeansModel)previous.Model;
            PreviousModel.RequireSame(nameof(Distance), Distance, model.Distance);
            PreviousModel.RequireSame(nameof(NoiseCluster), HasNoise, model.HasNoise);
            previous.RequireSameInUpdate(nameof(Fuzzifier), Fuzzifier, model.Fuzzifier);
            previous.RequireSameInUpdate(nameof(NoiseDistance), NoiseDistance, model.NoiseDistance);
            if (previous.IsUpdate && Distance == DistanceMetric.Manhattan)
                throw previous.CannotUpdate("its centers are medians, which cannot be found without the earlier rows");
        }

        internal override void Check()
        {
            base.Check();
            CheckFuzzifier(Fuzzifier, LargestFuzzifier);
            CheckEnum(Distance, nameof(Distance));
            RequirePositive(
                NoiseDistance, nameof(NoiseDistance), ", or leave it null and ask for a NoiseCluster to have it chosen from the data");
            if (Distance == DistanceMetric.Manhattan && Accelerate)
            {
                throw OptionError(nameof(Accelerate), "is true, but Distance is Manhattan, whose medians move in steps, not along a path. "
                    + "Set it to false.");
            }

            if (Distance == DistanceMetric.Cosine && MissingValues == MissingValueHandling.UseAvailable)
            {
                throw OptionError(nameof(MissingValues), "is UseAvailable, but Distance is Cosine, and a row that lacks a value has no "
                    + "direction. Set it to SkipRow, or fill in NaN with Transforms.ReplaceMissingValues.");
            }
        }
    }
}
