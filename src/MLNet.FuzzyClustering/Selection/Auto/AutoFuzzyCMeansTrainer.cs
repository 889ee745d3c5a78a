using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Auto;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Fuzzy c-means that chooses its own number of clusters. It compares the candidate numbers on a sample of the rows, and then makes the
/// same fit as <see cref="FuzzyCMeansTrainer"/> would for the best number. The exception is when a trial has found a small, distant group
/// of rows that the usual search could miss. The final fit then starts from centers that include that group.
/// </summary>
/// <remarks>
/// Its input and output columns are those of <see cref="FuzzyCMeansTrainer"/>. Like that trainer, it reads the data once.
/// </remarks>
public sealed class AutoFuzzyCMeansTrainer : FuzzyClusteringTrainer<AutoFuzzyCMeansModel>
{
    private const int SilhouetteSampleRows = 3000;

    internal AutoFuzzyCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override AutoFuzzyCMeansModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        if (options.Previous is { IsUpdate: true, Given: AutoFuzzyCMeansModel previous })
        {
            var update = options.ForCount(previous.NumberOfClusters);
            return new(FuzzyCMeansTrainer.Train(FitPreparation.CreateContext(input, update, log), update, log), previous);
        }

        var sweep = new RoundSweep(RoundSweep.Load(input, options, log), options, log);
        return new(sweep.Finish(log), sweep.Result);
    }

    /// <summary>The options of <see cref="AutoFuzzyCMeansTrainer"/>.</summary>
    public sealed class Options : FuzzyClusteringOptions
    {
        private MissingValueHandling? _missingValues;

        /// <inheritdoc cref="ClusterSweepOptions.MinimumNumberOfClusters"/>
        public int MinimumNumberOfClusters { get; set; } = 2;

        /// <inheritdoc cref="ClusterSweepOptions.MaximumNumberOfClusters"/>
        public int? MaximumNumberOfClusters { get; set; }

        /// <summary>
        /// The criterion that chooses the number of clusters. It can be any except <see cref="ClusterCountCriterion.Bic"/> and
        /// <see cref="ClusterCountCriterion.Aic"/>. The default is <see cref="ClusterCountCriterion.Consensus"/>.
        /// </summary>
        public ClusterCountCriterion Criterion { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.Fuzzifier"/>
        public double? Fuzzifier { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.Distance"/>
        public DistanceMetric Distance { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.Accelerate"/>
        public bool Accelerate
        {
            get => GivenAcceleration ?? false;
            set => GivenAcceleration = value;
        }

        /// <inheritdoc cref="CMeansOptions.MissingValues"/>
        public MissingValueHandling MissingValues
        {
            get => _missingValues ?? MissingValueHandling.SkipRow;
            set => _missingValues = value;
        }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.GivenAcceleration"/>
        internal bool? GivenAcceleration { get; private set; }

        internal override RowRules RowRules => ForCount(1).RowRules with { IgnoresFillValues = true };

        /// <summary>Returns the options of the final fit on all rows, for the given number of clusters.</summary>
        internal FuzzyCMeansTrainer.Options ForCount(int count) => CopyTo(new FuzzyCMeansTrainer.Options
        {
            NumberOfClusters = count,
            Fuzzifier = Fuzzifier,
            Distance = Distance,
            GivenAcceleration = GivenAcceleration,
            MissingValues = MissingValues,
        });

        /// <summary>Returns the options of the sweep, which runs on a <see cref="SampleView"/>.</summary>
        internal ClusterSweepOptions ForSweep() => new()
        {
            MinimumNumberOfClusters = MinimumNumberOfClusters,
            MaximumNumberOfClusters = MaximumNumberOfClusters,
            Criterion = Criterion,
            Indices = ValidityIndices.None,
            SilhouetteSampleSize = SilhouetteSampleRows,
            WarnsOfOutliers = false,
            ExampleWeightColumnName = SampleView.WeightColumnName,
            NumberOfThreads = NumberOfThreads,
            Progress = Progress is null ? null : new TrialProgress(Progress),
            Seed = Seed ?? 0,
            CancellationToken = CancellationToken,
        };

        internal override void PreferAvailableValues()
        {
            if (!RowRules.ToUnitLength)
                _missingValues ??= MissingValueHandling.UseAvailable;
        }

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            _missingValues ??= ((CMeansModel)previous.Model).MissingValues;
            ForCount(previous.Model.NumberOfClusters).ContinueFrom(previous);
        }

        internal override void Check()
        {
            ForCount(1).Check();
            EvaluationOptions.ValidatedCopy(ForSweep());
            if (Criterion is ClusterCountCriterion.Bic or ClusterCountCriterion.Aic)
            {
                throw OptionCheck.OptionError(
                    nameof(Criterion), $"is {Criterion}, but fuzzy c-means has no likelihood. Set it to SphericalBic.");
            }
        }
    }

    /// <summary>Reports each completed trial of the sweep to the user's training progress callback.</summary>
    private sealed class TrialProgress(IProgress<TrainingProgress> progress) : IProgress<ClusterTrial>
    {
        private int _runs;

        public void Report(ClusterTrial value)
        {
            if (value is CompletedClusterTrial { ClusteringModel.Summary: { } summary })
                progress.Report(new(TrainingStage.ChoosingCount, value.NumberOfClusters, ++_runs, summary.Iterations, summary.Objective));
        }
    }
}
