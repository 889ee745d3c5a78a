using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>Gives a trainer its count or its range, and explains the count that it ends with.</summary>
internal sealed class CountChooser(FeatureSpace space, FitRequest request, Job job)
{
    private const int SampleRows = 3000, SampleRowsPerCluster = 30, TrialRestarts = 3;
    private const double TrialTolerance = 1e-3;
    private const string Count = nameof(FixedCountClusteringOptions.NumberOfClusters), Fuzzifier = "Fuzzifier";

    private static readonly ClusterCountCriterion[] SecondOpinions = [FuzzySilhouette, XieBeni, ModifiedPartitionCoefficient];

    private readonly MLContext _ml = new(request.Seed);
    private CountEvidence? _swept;

    /// <summary>The library's doubts about the count that a sweep chose.</summary>
    public List<ClusteringDiagnostic> SweepWarnings { get; } = [];

    /// <summary>Further doubts, already in the command line's words.</summary>
    public List<string> OwnWarnings { get; } = [];

    /// <summary>The rows that the trainer will not skip.</summary>
    private int[] Usable => field ??= FindUsable();

    /// <summary>A range that goes beyond the rows ends where clusters would still have two each.</summary>
    private int? Most => request.Most > Usable.Length ? Math.Max(request.Fewest ?? 2, Usable.Length / 2) : request.Most;

    /// <summary>Sweeps the counts, unless the count is given or the trainer can choose it.</summary>
    public TrainerPlan Complete(TrainerPlan plan)
    {
        var algorithm = plan.Algorithm;
        if (algorithm.FindsCount)
            return WithRange(plan, Most ?? (request.Fewest > 10 ? 2 * Math.Min(request.Fewest.Value, Usable.Length) : null));
        if (request.Count is { } count)
            return plan.With(Count, count);
        if (algorithm == Algorithm.Fcm && plan.Settings.Keys.All(Algorithm.AutoFcm.Has))
            return WithRange(plan.For(Algorithm.AutoFcm), Most).With(nameof(AutoFuzzyCMeansTrainer.Options.Criterion), request.Criterion);

        bool judgesItself = algorithm.Judge is null || request.Criterion is not (null or Bic or Aic);
        var judge = judgesItself ? plan : plan.With(Fuzzifier, null).For(algorithm.Judge!);
        var sweep = Sweep(judge, request.Criterion ?? (judge.Algorithm.HasLikelihood ? Bic : Consensus), request.Fewest, Most);

        TakeWarnings(sweep);
        _swept = new(
            sweep.Reason + (judgesItself ? "" : $" The fits that were compared are of {judge.Algorithm.Name} ({judge.Algorithm.Title}).")
                + (sweep.SampledRows is null ? "" : $" The choice was made on a sample of {sweep.SampledRows:N0} rows."),
            () => SecondOpinions.Prepend(sweep.Criterion).Distinct().Select(criterion => Curve.Of(criterion, sweep.GetValues(criterion))));
        return plan.With(Count, sweep.Best.NumberOfClusters);
    }

    /// <summary>Null if the count was given.</summary>
    public CountEvidence? Explain(TrainerPlan plan, FuzzyClusteringModel model) => request.Count is not null ? null : model switch
    {
        AutoFuzzyCMeansModel auto => new(auto.Reason, () => [Curve.Of(auto.Criterion, auto.CriterionValues), .. OtherCurves(plan, auto)]),
        InfiniteBayesianFuzzyClusteringModel infinite => new(
            $"Chose {Words.Count(model.NumberOfClusters, "cluster")}, where the posterior score is best.",
            () => [new("Posterior score", infinite.CountScores, IsLargerBetter: true)]),
        CompetitiveAgglomerationModel { CountHistory: [var first, ..] } =>
            new($"The competition began with {Words.Count(first, "cluster")} and left {model.NumberOfClusters}.", () => []),
        _ => _swept,
    };

    private void TakeWarnings(ClusterSweepResult sweep)
    {
        // The fit of all the rows makes its own checks of the data.
        SweepWarnings.AddRange(sweep.Diagnostics.Except(sweep.Best.ClusteringModel?.Summary.Diagnostics ?? []));

        // The user did not ask for the counts that failed here, so their failure is reported as the end of the range.
        if (sweep.Trials.FirstOrDefault(trial => trial.Error is not null) is { Error: { } error } failed
            && ClusteringDiagnostic.Of(error)?.Code == DiagnosticCode.TooFewRows)
        {
            SweepWarnings.RemoveAll(warning => warning.Code == DiagnosticCode.TrialsFailed);
            OwnWarnings.Add(
                $"The data has only {Words.Count(failed.NumberOfClusters - 1, "distinct row")}, so no larger count could be tried.");
        }
    }

    private TrainerPlan WithRange(TrainerPlan plan, int? most) => plan
        .With(nameof(VariableCountClusteringOptions.MinimumNumberOfClusters), request.Fewest)
        .With(nameof(VariableCountClusteringOptions.MaximumNumberOfClusters), most < request.Fewest ? request.Fewest : most);

    private int[] FindUsable()
    {
        var gappy = space.Features.Where(feature => feature.Columns.Any(column => column.Numbers < space.Table.RowCount)).ToList();
        bool takesGaps = request.Trainer.Algorithm == Algorithm.FuzzyEM
            || request.Trainer["MissingValues"] is MissingValueHandling.UseAvailable;
        int mostGaps = takesGaps ? space.Features.Count - 1 : 0;
        return [.. Enumerable.Range(0, space.Table.RowCount).Where(space.Choice.Counts)
            .Where(row => gappy.Count <= mostGaps || gappy.Count(feature => double.IsNaN(feature.Columns[0][row])) <= mostGaps)];
    }

    /// <summary>The model keeps only the curve that decided, so the others take a sweep of their own.</summary>
    private Curve[] OtherCurves(TrainerPlan plan, AutoFuzzyCMeansModel model)
    {
        try
        {
            var counts = model.CriterionValues.Keys;
            var sweep = Sweep(plan.For(Algorithm.Fcm).With(Fuzzifier, model.Fuzzifier), Consensus, counts.Min(), counts.Max());
            return [.. SecondOpinions.Except([model.Criterion]).Select(criterion => Curve.Of(criterion, sweep.GetValues(criterion)))];
        }
        catch (InvalidOperationException)
        {
            // The fit stands, and so does its report, where a sample gives no second opinion.
            return [];
        }
    }

    private ClusterSweepResult Sweep(TrainerPlan plan, ClusterCountCriterion criterion, int? fewest, int? most)
    {
        job.Show("Choosing the count");
        if (Usable.Length == 0)
            throw new ToolException($"{space.Table.Name}: every row has a missing value. Fill them in, or use fcm with --missing use.");
        var (rows, weight) = (space.View.Pick(Usable), space.Extras.WeightName);

        // Fits are comparable only at one fuzzifier. They only have to be ranked, so they need not be as thorough as the last.
        if (plan.Algorithm == Algorithm.Fcm && plan[Fuzzifier] is null && plan["Distance"] is null)
        {
            var missing = plan["MissingValues"] as MissingValueHandling? ?? default;
            plan = plan.With(Fuzzifier, _ml.Clustering.AdviseFuzzifier(rows, space.VectorNames[0], weight, missing).Recommended);
        }

        var trial = plan.With("NumberOfThreads", 1)
            .With("ExampleWeightColumnName", weight)
            .With("NumberOfRestarts", plan["NumberOfRestarts"] ?? TrialRestarts)
            .With("OptimizationTolerance", plan["OptimizationTolerance"] ?? TrialTolerance);
        var options = new ClusterSweepOptions
        {
            MaximumNumberOfClusters = most,
            SampleSize = (int)Math.Clamp((long)SampleRowsPerCluster * (most ?? fewest ?? 0), SampleRows, int.MaxValue),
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
        options.MinimumNumberOfClusters = fewest ?? options.MinimumNumberOfClusters;
        return _ml.Clustering.SweepClusterCount(rows, count => trial.With(Count, count).Create(_ml, null, job.Token), options);
    }
}
