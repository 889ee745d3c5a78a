using Microsoft.ML;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Tool.Modeling;

/// <summary>Gives a trainer its count or its range, and explains the count that it ends with.</summary>
internal sealed class CountChooser(FeatureSpace space, FitRequest request, Job job)
{
    private const int SampleRows = 3000, TrialRestarts = 3;
    private const double TrialTolerance = 1e-3;
    private const string Count = nameof(FixedCountClusteringOptions.NumberOfClusters), Fuzzifier = "Fuzzifier";

    private static readonly ClusterCountCriterion[] SecondOpinions = [FuzzySilhouette, XieBeni, ModifiedPartitionCoefficient];

    private readonly MLContext _ml = new(request.Seed);
    private CountEvidence? _swept;

    public List<string> Warnings { get; } = [];

    /// <summary>Sweeps the counts, unless the count is given or the trainer can choose it.</summary>
    public TrainerPlan Complete(TrainerPlan plan)
    {
        var algorithm = plan.Algorithm;
        if (algorithm.FindsCount)
            return WithRange(plan);
        if (request.Count is { } count)
            return plan.With(Count, count);
        if (algorithm == Algorithm.Fcm && plan.Settings.Keys.All(Algorithm.AutoFcm.Has))
            return WithRange(plan.For(Algorithm.AutoFcm)).With(nameof(AutoFuzzyCMeansTrainer.Options.Criterion), request.Criterion);

        bool judgesItself = algorithm.Judge is null || (request.Criterion is not (null or Bic or Aic));
        var judge = judgesItself ? plan : plan.With(Fuzzifier, null).For(algorithm.Judge!);
        var (sweep, rows) =
            Sweep(judge, request.Criterion ?? (judge.Algorithm.HasLikelihood ? Bic : Consensus), request.Fewest, request.Most);
        Warnings.AddRange(sweep.Warnings);
        _swept = new(
            sweep.Reason + (judgesItself ? "" : $" The fits that were compared are of {judge.Algorithm.Name} ({judge.Algorithm.Title}).")
                + (rows < SampleRows ? "" : $" The choice was made on a sample of {rows:N0} rows."),
            () => SecondOpinions.Prepend(sweep.Criterion).Distinct().Select(criterion => Curve.Of(criterion, sweep.GetValues(criterion))));
        return plan.With(Count, sweep.Best.NumberOfClusters);
    }

    /// <summary>Null if the count was given.</summary>
    public CountEvidence? Explain(TrainerPlan plan, FuzzyClusteringModel model) => request.Count is not null ? null : model switch
    {
        AutoFuzzyCMeansModel auto => new(auto.Reason, () => Curves(plan, auto)),
        InfiniteBayesianFuzzyClusteringModel infinite => new(
            $"Chose {Words.Count(model.NumberOfClusters, "cluster")}, where the posterior score is best.",
            () => [new("Posterior score", infinite.Scores, IsLargerBetter: true)]),
        CompetitiveAgglomerationModel { CountHistory: [var first, ..] } =>
            new($"The competition began with {Words.Count(first, "cluster")} and left {model.NumberOfClusters}.", () => []),
        _ => _swept,
    };

    private TrainerPlan WithRange(TrainerPlan plan) => plan
        .With(nameof(VariableCountClusteringOptions.MinimumNumberOfClusters), request.Fewest)
        .With(nameof(VariableCountClusteringOptions.MaximumNumberOfClusters), request.Most);

    /// <summary>The model keeps only the curve that decided, so the others take a sweep of their own.</summary>
    private IEnumerable<Curve> Curves(TrainerPlan plan, AutoFuzzyCMeansModel model)
    {
        Curve deciding = Curve.Of(model.Criterion, model.CriterionValues);
        if (model.CriterionValues.Count < 2)
            return [deciding];
        var trial = plan.For(Algorithm.Fcm).With(Fuzzifier, model.Fuzzifier);
        var (sweep, _) = Sweep(trial, Consensus, model.CriterionValues.Keys.Min(), model.CriterionValues.Keys.Max());
        return [deciding, .. SecondOpinions.Except([model.Criterion]).Select(criterion => Curve.Of(criterion, sweep.GetValues(criterion)))];
    }

    private (ClusterSweepResult Sweep, int Rows) Sweep(TrainerPlan plan, ClusterCountCriterion criterion, int? fewest, int? most)
    {
        job.Show("Choosing the count");
        int size = (int)Math.Clamp(30L * (most ?? 0), SampleRows, int.MaxValue);
        var rows = space.View.Pick(space.SampleRows(size, request.Seed));

        // Fits are comparable only at one fuzzifier. They only have to be ranked, so they need not be as thorough as the last.
        if (plan.Algorithm == Algorithm.Fcm && plan[Fuzzifier] is null && plan["Distance"] is null or DistanceMetric.Euclidean)
        {
            var missing = plan["MissingValues"] as MissingValueHandling? ?? default;
            plan = plan.With(
                Fuzzifier, _ml.Clustering.AdviseFuzzifier(rows, space.VectorNames[0], space.Extras.WeightName, missing).Recommended);
        }

        var trial = plan.With("NumberOfThreads", 1)
            .With("NumberOfRestarts", plan["NumberOfRestarts"] ?? TrialRestarts)
            .With("OptimizationTolerance", plan["OptimizationTolerance"] ?? TrialTolerance);
        var options = new ClusterSweepOptions
        {
            MaximumNumberOfClusters = most is null ? null : Math.Max(fewest ?? 1, Math.Min(most.Value, rows.Count)),
            Criterion = criterion,
            ExampleWeightColumnName = space.Extras.WeightName,
            Indices = ValidityIndices.Inexpensive | ValidityIndices.FuzzySilhouette,
            SilhouetteSampleSize = 1000,
            NumberOfThreads = (int?)plan["NumberOfThreads"],
            Seed = request.Seed,
            Progress = job,
            CancellationToken = job.Token,
        };
        options.MinimumNumberOfClusters = fewest ?? options.MinimumNumberOfClusters;
        var sweep = _ml.Clustering.SweepClusterCount(rows, count => trial.With(Count, count).Create(_ml, null, job.Token), options);
        return (sweep, rows.Count);
    }
}
