using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

public sealed partial class AutoClusteringTrainer
{
    /// <summary>
    /// The options of <see cref="AutoClusteringTrainer"/>. The restarts, iterations and tolerance are those of the final fit. The
    /// candidates, and a graph, get at most 3 restarts.
    /// </summary>
    public sealed class Options : FuzzyClusteringOptions
    {
        private MissingValueHandling? _missingValues;

        /// <summary>
        /// The number of clusters, from 1 to the number of distinct rows, and within any range that is set. The default, null, chooses it.
        /// </summary>
        public int? NumberOfClusters { get; set; }

        /// <summary>
        /// The smallest number of clusters to choose: 1 or more. The default is 1, which is chosen if the data shows no clusters. Set it
        /// to 2 to get a division of any data.
        /// </summary>
        public int MinimumNumberOfClusters { get; set; } = 1;

        /// <summary>
        /// The largest number of clusters to choose, from <see cref="MinimumNumberOfClusters"/> to the number of rows. The default, null,
        /// follows the data, up to 200.
        /// </summary>
        public int? MaximumNumberOfClusters { get; set; }

        /// <summary>The families that may be chosen: one or more. The default is <see cref="ClusterFamilies.All"/>.</summary>
        public ClusterFamilies Families { get; set; } = ClusterFamilies.All;

        /// <summary>
        /// The time after which no further candidate is started, once there is one. It does not cover the final fit, and it makes the
        /// result depend on the machine's speed. The default, null, sets no limit.
        /// </summary>
        public TimeSpan? TimeLimit { get; set; }

        /// <summary>
        /// How rows are compared. Elliptical models need the default, <see cref="DistanceMetric.Euclidean"/>. For text, and for
        /// embeddings that do not have length 1, set <see cref="DistanceMetric.Cosine"/>.
        /// </summary>
        public DistanceMetric Distance { get; set; }

        /// <summary>
        /// What to do with a row in which some features are NaN. Only the round and noise-aware families can use such rows, so if any are
        /// used, the choice is between those. The default is <see cref="MissingValueHandling.SkipRow"/>, or
        /// <see cref="MissingValueHandling.UseAvailable"/> on the output of <c>FeaturizeTable</c>.
        /// </summary>
        public MissingValueHandling MissingValues
        {
            get => _missingValues ?? MissingValueHandling.SkipRow;
            set => _missingValues = value;
        }

        /// <summary>
        /// The name of the output column with each row's degree of noise, which is 0 unless a noise-aware model is chosen. The default is
        /// "Noise".
        /// </summary>
        public string NoiseColumnName { get; set; } = DefaultNoiseColumnName;

        internal int FewestClusters => NumberOfClusters ?? MinimumNumberOfClusters;

        internal int? MostClusters => NumberOfClusters ?? MaximumNumberOfClusters;

        internal override RowRules RowRules =>
            ForRoundSweep().RowRules with { IgnoresFillValues = NumberOfClusters is null, TakesSparse = TakesSparse };

        private protected override OutputColumn[] AdditionalOutputs => [new(OutputKind.Noise, NoiseColumnName)];

        /// <summary>Rows stay sparse only if a family is allowed that can take them so.</summary>
        private bool TakesSparse => Distance != DistanceMetric.Manhattan && (Families & RoundFamilies) != 0;

        internal AutoFuzzyCMeansTrainer.Options ForRoundSweep() => CopyTo(new AutoFuzzyCMeansTrainer.Options
        {
            MinimumNumberOfClusters = FewestClusters,
            MaximumNumberOfClusters = MostClusters,
            Distance = Distance,
            MissingValues = MissingValues,
        });

        internal override void PreferAvailableValues()
        {
            if (!RowRules.ToUnitLength && (Families & RoundFamilies) != 0)
                _missingValues ??= MissingValueHandling.UseAvailable;
        }

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            var model = (AutoClusteringModel)previous.Given;
            if (!Families.HasFlag(model.Family))
                PreviousModel.RequireSame(nameof(Families), Families, model.Family);
            if (previous.IsUpdate && model.Family == ClusterFamilies.Graph)
                throw previous.CannotUpdate("its graph is built from all the rows");
            var distance = (model.Chosen as FuzzyCMeansModel)?.Distance ?? (model.Chosen as FuzzyGraphClusteringModel)?.Distance;
            PreviousModel.RequireSame(nameof(Distance), Distance, distance ?? DistanceMetric.Euclidean);
            Families = model.Family;

            // The other families cannot use an incomplete row, whatever is allowed.
            if (model.Chosen is CMeansModel round)
                _missingValues ??= round.MissingValues;
            else if (MissingValues == MissingValueHandling.UseAvailable)
                MissingValues = MissingValueHandling.SkipRow;
        }

        internal override void Check()
        {
            base.Check();
            CheckCountOrRange(NumberOfClusters, MinimumNumberOfClusters, MaximumNumberOfClusters);
            ForRoundSweep().Check();
            Require(
                Families is > ClusterFamilies.None and <= ClusterFamilies.All, nameof(Families), (int)Families,
                "Set it to one or more of Round, NoiseAware, Elliptical and Graph.");
            Require(
                !(TimeLimit <= TimeSpan.Zero), nameof(TimeLimit), TimeLimit?.TotalSeconds ?? 0,
                "Set it above 0 seconds, or leave it null for no limit.");
        }
    }
}
