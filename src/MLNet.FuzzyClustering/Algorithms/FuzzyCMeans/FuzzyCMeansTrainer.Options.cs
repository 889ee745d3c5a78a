using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

public sealed partial class FuzzyCMeansTrainer
{
    /// <summary>The options of <see cref="FuzzyCMeansTrainer"/>.</summary>
    public sealed class Options : CMeansOptions
    {
        // Rounding errors in u^m grow with m. At this limit they reach 1e-4, and every membership has long since flattened to 1/clusters.
        private const double LargestFuzzifier = 1000;

        private const double DefaultSpatialWeight = 4, LargestSpatialWeight = 1e6;

        private double? _spatialWeight;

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

        /// <summary>
        /// The name of a text or key column with the class of some rows, which is blank or missing where that is unknown. Each class gets a
        /// cluster with its name, which its rows pull on in every iteration. The classes come first, keys in their own order and text
        /// sorted, and any further clusters take other groups. Scoring does not read the column. The default, null, uses no labels.
        /// </summary>
        public string? KnownLabelColumnName { get; set; }

        /// <summary>
        /// The weight α of a known label against the row's own position (Pedrycz and Waletzky, 1997), above 0. A labeled row counts as
        /// belonging wholly to its class with α/(1 + α) of its weight, and as an ordinary row with the rest. The default is 1.
        /// </summary>
        public double KnownLabelWeight { get; set; } = 1;

        /// <summary>
        /// The name of a vector column with the mean or median features x̄ of each row's neighbors, in an image or on a map. A row's
        /// dissimilarity to a center v is then ‖x − v‖² + α ‖x̄ − v‖², so that noise does not part a row from its surroundings. The column
        /// has the size and the units of the features, and NaN where a row has no neighbors. Scoring reads it too. It needs the Euclidean
        /// distance. <c>Data.LoadFromRaster</c> and <c>Data.AddNeighborhood</c> make it. The default, null, uses no neighbors.
        /// </summary>
        public string? NeighborhoodColumnName { get; set; }

        /// <summary>
        /// The weight α of the neighborhood against the row itself, from 0 to 1,000,000. The default is 4, which suits a noisy image. At 1
        /// or less, thin lines and single regions that differ from their surroundings are kept.
        /// </summary>
        public double SpatialWeight
        {
            get => _spatialWeight ?? DefaultSpatialWeight;
            set => _spatialWeight = value;
        }

        internal override string? KnownLabels => KnownLabelColumnName;

        /// <summary>The value of <see cref="Accelerate"/>, or null if it has not been set.</summary>
        internal bool? GivenAcceleration { get; set; }

        internal bool HasNoise => NoiseCluster || NoiseDistance is not null;

        internal override RowRules RowRules =>
            new(
                MissingValues,
                ToUnitLength: Distance == DistanceMetric.Cosine,
                TakesSparse: Distance != DistanceMetric.Manhattan,
                Neighborhood: NeighborhoodColumnName is { } name ? new(name, SpatialWeight) : null);

        private protected override OutputColumn[] AdditionalOutputs => HasNoise ? [new(OutputKind.Noise, NoiseColumnName)] : [];

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            var model = (FuzzyCMeansModel)previous.Model;
            PreviousModel.RequireSame(nameof(Distance), Distance, model.Distance);
            PreviousModel.RequireSame(nameof(NoiseCluster), HasNoise, model.HasNoise);
            previous.RequireSameInUpdate(nameof(Fuzzifier), Fuzzifier, model.Fuzzifier);
            previous.RequireSameInUpdate(nameof(NoiseDistance), NoiseDistance, model.NoiseDistance);
            bool hadNeighbors = model.SpatialWeight is not null, hasNeighbors = NeighborhoodColumnName is not null;
            if (hasNeighbors != hadNeighbors)
            {
                throw PreviousModel.Mismatch(
                    $"The previous model was trained {(hadNeighbors ? "with" : "without")} a neighborhood column.",
                    "Set NeighborhoodColumnName as it was then, or fit without the previous model.");
            }

            previous.RequireSameInUpdate(nameof(SpatialWeight), model.SpatialWeight is null ? null : _spatialWeight, model.SpatialWeight);
            _spatialWeight ??= model.SpatialWeight;
            if (previous.IsUpdate && Distance == DistanceMetric.Manhattan)
                throw previous.CannotUpdate("its centers are medians, which cannot be found without the earlier rows");
        }

        internal override void Check()
        {
            base.Check();
            CheckFuzzifier(Fuzzifier, LargestFuzzifier);
            DistanceMetrics.CheckComputed(Distance);
            RequirePositive(
                NoiseDistance, nameof(NoiseDistance), ", or leave it null and ask for a NoiseCluster to have it chosen from the data");
            RequirePositive(KnownLabelWeight, nameof(KnownLabelWeight));
            Require(
                KnownLabelWeight == 1 || KnownLabelColumnName is not null,
                nameof(KnownLabelWeight),
                KnownLabelWeight,
                "It has no effect without labels: set KnownLabelColumnName too.");
            CheckNeighborhood();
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

        private void CheckNeighborhood()
        {
            CheckOptionalName(NeighborhoodColumnName, nameof(NeighborhoodColumnName));
            Require(
                SpatialWeight is >= 0 and <= LargestSpatialWeight,
                nameof(SpatialWeight),
                SpatialWeight,
                "Set it to a number from 0 to 1,000,000: 1 to 4 is usual.");
            Require(
                NeighborhoodColumnName is not null || _spatialWeight is null or 0,
                nameof(SpatialWeight),
                SpatialWeight,
                "It has no effect without neighbors: set NeighborhoodColumnName too.");
            if (NeighborhoodColumnName is not null && Distance != DistanceMetric.Euclidean)
            {
                throw OptionError(
                    nameof(NeighborhoodColumnName),
                    $"is set, but Distance is {Distance}, and the spatial term needs Euclidean. "
                        + "To compare only directions, scale each row to length 1 before its neighborhood is computed.");
            }
        }
    }
}
