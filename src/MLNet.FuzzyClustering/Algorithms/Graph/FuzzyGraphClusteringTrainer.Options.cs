using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

public sealed partial class FuzzyGraphClusteringTrainer
{
    /// <summary>
    /// The options of <see cref="FuzzyGraphClusteringTrainer"/>. The iterations and the tolerance are those of the smoothing, which stops
    /// once no membership changes by more than the tolerance.
    /// </summary>
    public sealed class Options : FuzzyClusteringOptions
    {
        // By default the landmarks hold about this many values, but their number stays within these bounds.
        private const int LandmarkValues = 1 << 21, FewestDefaultLandmarks = 1000, MostDefaultLandmarks = 10_000;

        /// <summary>The largest count that may be asked for. The memberships of the landmarks take memory in proportion.</summary>
        internal const int MostClusters = 1000;

        /// <summary>Creates the options with their default values. <see cref="FuzzyClusteringOptions.NumberOfRestarts"/> is 3.</summary>
        public Options() => NumberOfRestarts = 3;

        /// <summary>
        /// The number of clusters, from 1 to the number of distinct rows and at most 1,000. The default, null, finds as many as gaps, dips
        /// in the density or narrow necks set apart.
        /// </summary>
        public int? NumberOfClusters { get; set; }

        /// <summary>
        /// The smallest number of clusters, from 1 to 1,000. If fewer are found, the graph is cut into this many. The default is 1.
        /// </summary>
        public int MinimumNumberOfClusters { get; set; } = 1;

        /// <summary>
        /// The largest number of clusters, which is at least <see cref="MinimumNumberOfClusters"/>. If more are found, the graph is cut
        /// into this many. The default, null, sets no limit.
        /// </summary>
        public int? MaximumNumberOfClusters { get; set; }

        /// <summary>
        /// The number of nearest rows that each row is tied to, from 1 to 1,000. Fewer follow thin curves that lie close together, and more
        /// resist noise. The default, null, is 14, or fewer for under 56 distinct rows. With a given number of clusters it also tries half
        /// and twice that.
        /// </summary>
        public int? NumberOfNeighbors { get; set; }

        /// <summary>How two rows are compared. The default is <see cref="DistanceMetric.Euclidean"/>.</summary>
        public DistanceMetric Distance { get; set; }

        /// <summary>
        /// The most training rows that the graph and the model hold, which is at least the number of clusters. Larger data is sampled.
        /// At worst, the time of a fit grows with the square of this number, and that of scoring linearly. The default, null, is
        /// 10,000 for up to 209 features, and falls to 1,000 for wider rows.
        /// </summary>
        public int? MaximumNumberOfLandmarks { get; set; }

        /// <summary>
        /// Whether to add a noise cluster, which takes the rows that lie where the data is much sparser than in their cluster. It does not
        /// change the clusters. The default is false.
        /// </summary>
        public bool NoiseCluster { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.NoiseColumnName"/>
        public string NoiseColumnName { get; set; } = DefaultNoiseColumnName;

        internal int FewestClusters => NumberOfClusters ?? MinimumNumberOfClusters;

        internal string FewestClustersOption => NumberOfClusters is null ? nameof(MinimumNumberOfClusters) : nameof(NumberOfClusters);

        internal override RowRules RowRules => new(
            MissingValues: null, ToUnitLength: Distance == DistanceMetric.Cosine,
            TakesSparse: Distance != DistanceMetric.Manhattan, IgnoresFillValues: NumberOfClusters is null);

        private protected override OutputColumn[] AdditionalOutputs => NoiseCluster ? [new(OutputKind.Noise, NoiseColumnName)] : [];

        internal int GetLandmarkLimit(int dimensions) =>
            MaximumNumberOfLandmarks ?? Math.Clamp(LandmarkValues / dimensions, FewestDefaultLandmarks, MostDefaultLandmarks);

        internal override void ContinueFrom(PreviousModel previous)
        {
            if (previous.IsUpdate)
                throw previous.CannotUpdate("its graph is built from all the rows");
            base.ContinueFrom(previous);
            PreviousModel.RequireSame(nameof(Distance), Distance, ((FuzzyGraphClusteringModel)previous.Model).Distance);
        }

        internal override void Check()
        {
            base.Check();
            DistanceMetrics.CheckComputed(Distance);
            CheckCountOrRange(NumberOfClusters, MinimumNumberOfClusters, MaximumNumberOfClusters);
            Require(FewestClusters <= MostClusters, FewestClustersOption, FewestClusters, "Set it to at most 1,000.");
            Require(
                NumberOfNeighbors is null or (>= 1 and <= FuzzyGraphClusteringModel.MostNeighbors), nameof(NumberOfNeighbors),
                NumberOfNeighbors ?? 0, "Set it to a number from 1 to 1,000, or leave it null.");
            Require(
                !(MaximumNumberOfLandmarks < FewestClusters), nameof(MaximumNumberOfLandmarks), MaximumNumberOfLandmarks ?? 0,
                "Set it to at least 1 and at least the number of clusters, or leave it null.");
        }
    }
}
