using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>
/// Sets a trainer's number of clusters or its range of counts for <see cref="Fit"/>, with a sweep if necessary, and afterward explains
/// the count that was chosen.
/// </summary>
internal sealed class CountChooser(FeatureSpace space, FitRequest request, Job job)
{
    // A sweep works on a sample of at least MinSampleRows rows, or more for large counts. Its trials use the restarts and the tolerance
    // below unless the user has set those.
    private const int MinSampleRows = 3000, SampleRowsPerCluster = 30, TrialRestarts = 3;
    private const double TrialTolerance = 1e-3;
    private const string CountOption = nameof(FixedCountClusteringOptions.NumberOfClusters), FuzzifierOption = "Fuzzifier";

    /// <summary>The criteria whose curves the report shows beside the one that decided.</summary>
    private static readonly ClusterCountCriterion[] OtherCriteria = [FuzzySilhouette, XieBeni, ModifiedPartitionCoefficient];

    private readonly MLContext _ml = new(request.Seed);
    private CountEvidence? _sweepEvidence;

    /// <summary>The library's warnings about the count that a sweep chose.</summary>
    public List<ClusteringDiagnostic> SweepWarnings { get; } = [];

    /// <summary>The tool's own warnings about the count, which are already worded for the command line.</summary>
    public List<string> ToolWarnings { get; } = [];

    /// <summary>The rows that the trainer will not skip.</summary>
    private int[] UsableRows => field ??= space.FindUsableRows(request.AllowsMissing);

    /// <summary>
    /// The end of the requested range. If it exceeds the number of usable rows, it is lowered so that each cluster could still have two
    /// rows, but not below the start of the range.
    /// </summary>
    private int? MaxCount =>
        request.MaxCount > UsableRows.Length ? Math.Max(request.MinCount ?? 2, UsableRows.Length / 2) : request.MaxCount;

    /// <summary>
    /// Returns the plan with its count or its range set. It sweeps the counts unless the count is given or the trainer can choose it.
    /// </summary>
    public TrainerPlan WithCount(TrainerPlan plan)
    {
        var algorithm = plan.Algorithm;
        if (algorithm.FindsCount && algorithm.HasOption(CountOption))
            return request.Count is null ? WithRange(plan, MaxCount) : plan.With(CountOption, request.Count);
        if (algorithm.FindsCount)
            return WithRange(plan, MaxCount ?? (request.MinCount > 10 ? 2 * Math.Min(request.MinCount.Value, UsableRows.Length) : null));
        if (request.Count is { } count)
            return plan.With(CountOption, count);
        if (space.Table.Known is { } known && request is { MinCount: null, MaxCount: null })
        {
            _sweepEvidence = new($"There is one cluster for each class in {Words.Quote(known.Column.Name)}.", () => []);
            return plan;
        }

        if (algorithm == Algorithm.Fcm && plan.Settings.Keys.All(Algorithm.AutoFcm.HasOption))
        {
            return WithRange(plan.For(Algorithm.AutoFcm), MaxCount)
                .With(nameof(AutoFuzzyCMeansTrainer.Options.Criterion), request.Criterion);
        }

        var advice = algorithm.SweepAdvice!;
        bool sweepsItself = advice.TrainerName == algorithm.Method || request.Criterion is not (null or Bic or Aic);
        var swept = sweepsItself ? plan : plan.With(FuzzifierOption, null).For(Algorithm.Find(advice.TrainerName)!);
        // Each known class needs a cluster, so no smaller count is tried, unless the whole range is too small and has to be refused.
        int? minCount = space.Table.Known?.Names.Count is { } classes
            ? Math.Max(request.MinCount ?? 1, Math.Min(classes, MaxCount ?? classes))
            : request.MinCount;
        var sweep = Sweep(swept, request.Criterion ?? advice.Criterion, minCount, MaxCount);

        CollectWarnings(sweep);
        _sweepEvidence = new(
            sweep.Reason + (sweepsItself ? "" : $" The fits that were compared are of {swept.Algorithm.Name} ({swept.Algorithm.Title}).")
                + (sweep.SampledRows is null ? "" : $" The choice was made on a sample of {sweep.SampledRows:N0} rows."),
            () => OtherCriteria.Prepend(sweep.Criterion).Distinct().Select(criterion => Curve.Of(criterion, sweep.GetValues(criterion))));
        return plan.With(CountOption, sweep.Best.NumberOfClusters);
    }

    /// <summary>Returns the reason and the curves behind the model's count, or null if the user left nothing to choose.</summary>
    public CountEvidence? Explain(TrainerPlan plan, FuzzyClusteringModel model) => model switch
    {
        AutoClusteringModel auto => new(auto.Reason, () => []),
        _ when request.Count is not null => null,
        AutoFuzzyCMeansModel auto => new(auto.Reason, () => [Curve.Of(auto.Criterion, auto.CriterionValues), .. OtherCurves(plan, auto)]),
        InfiniteBayesianFuzzyClusteringModel infinite => new(
            $"Chose {Words.Count(model.NumberOfClusters, "cluster")}, where the posterior score is best.",
            () => [new("Posterior score", infinite.CountScores, IsLargerBetter: true)]),
        CompetitiveAgglomerationModel { CountHistory: [var first, ..] } =>
            new($"The competition began with {Words.Count(first, "cluster")} and left {model.NumberOfClusters}.", () => []),
        FuzzyGraphClusteringModel => new("The count is that of the gaps, dips and necks among the rows, within any range.", () => []),
        _ => _sweepEvidence,
    };

    /// <summary>Adds the sweep's warnings to <see cref="SweepWarnings"/> and <see cref="ToolWarnings"/>.</summary>
    private void CollectWarnings(ClusterSweepResult sweep)
    {
        // The best trial's own warnings are dropped, because the final fit on all rows makes the same checks of the data.
        SweepWarnings.AddRange(sweep.Diagnostics.Except(sweep.Best.ClusteringModel?.Summary.Diagnostics ?? []));

        // The user did not ask for the counts that failed for lack of distinct rows, so those are reported as the end of the range, not
        // as failures.
        if (sweep.Trials.FirstOrDefault(trial => trial.Error is not null) is { Error: { } error } failed
            && ClusteringDiagnostic.Of(error)?.Code == DiagnosticCode.TooFewRows)
        {
            SweepWarnings.RemoveAll(warning => warning.Code == DiagnosticCode.TrialsFailed);
            ToolWarnings.Add(
                $"The data has only {Words.Count(failed.NumberOfClusters - 1, "distinct row")}, so no larger count could be tried.");
        }
    }

    private TrainerPlan WithRange(TrainerPlan plan, int? maxCount) => plan
        .With(nameof(VariableCountClusteringOptions.MinimumNumberOfClusters), request.MinCount)
        .With(nameof(VariableCountClusteringOptions.MaximumNumberOfClusters), maxCount < request.MinCount ? request.MinCount : maxCount);

    /// <summary>Runs an extra sweep for the curves of the other criteria, because the model keeps only the curve that decided.</summary>
    private Curve[] OtherCurves(TrainerPlan plan, AutoFuzzyCMeansModel model)
    {
        try
        {
            var counts = model.CriterionValues.Keys;
            var sweep = Sweep(plan.For(Algorithm.Fcm).With(FuzzifierOption, model.Fuzzifier), Consensus, counts.Min(), counts.Max());
            return [.. OtherCriteria.Except([model.Criterion]).Select(criterion => Curve.Of(criterion, sweep.GetValues(criterion)))];
        }
        catch (InvalidOperationException)
        {
            // If the sweep on the sample fails, the fit is still valid, and the report is written without the other curves.
            return [];
        }
    }

    /// <summary>
    /// Sweeps the counts on a sample of the usable rows, or on a whole matrix of distances, with quicker fits than the final one. A null
    /// end of the range takes the library's default.
    /// </summary>
    private ClusterSweepResult Sweep(TrainerPlan plan, ClusterCountCriterion criterion, int? minCount, int? maxCount)
    {
        job.ShowStatus("Choosing the count");
        if (UsableRows.Length == 0)
            throw new ToolException($"{space.Table.Name}: every row has a missing value. Fill them in, or use fcm with --missing use.");
        var (rows, weight) = (request.IsPrecomputed ? space.View : space.View.Pick(UsableRows), space.Extras.WeightName);

        // Trials are comparable only if they share one fuzzifier. They only have to be ranked, so they need not be as thorough as the
        // final fit.
        if (plan.Algorithm == Algorithm.Fcm && plan[FuzzifierOption] is null && plan["Distance"] is null)
        {
            var missing = plan["MissingValues"] as MissingValueHandling? ?? default;
            plan = plan.With(FuzzifierOption, _ml.Clustering.AdviseFuzzifier(rows, space.VectorNames[0], weight, missing).Recommended);
        }

        var trial = plan.With("NumberOfThreads", 1)
            .With("ExampleWeightColumnName", weight)
            .With("NumberOfRestarts", plan["NumberOfRestarts"] ?? TrialRestarts)
            .With("OptimizationTolerance", plan["OptimizationTolerance"] ?? TrialTolerance);
        var options = new ClusterSweepOptions
        {
            MaximumNumberOfClusters = maxCount,
            SampleSize = request.IsPrecomputed ? null
                : (int)Math.Clamp((long)SampleRowsPerCluster * (maxCount ?? minCount ?? 0), MinSampleRows, int.MaxValue),
            FeatureColumnName = space.FeatureColumnName,
            Criterion = criterion,
            ExampleWeightColumnName = weight,
            Indices = ValidityIndices.Inexpensive | ValidityIndices.FuzzySilhouette,
            SilhouetteSampleSize = 1000,
            NumberOfThreads = (int?)plan["NumberOfThreads"],
            Seed = request.Seed,
            Progress = job,
            CancellationToken = job.Token,
        };
        options.MinimumNumberOfClusters = minCount ?? options.MinimumNumberOfClusters;
        return _ml.Clustering.SweepClusterCount(rows, count => trial.With(CountOption, count).Create(_ml, null, job.Token), options);
    }
}
