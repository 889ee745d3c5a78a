using System.Runtime.ExceptionServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Shapes;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>
/// One sweep over the number of clusters. It decides which counts to try, runs their trials, and chooses the best. Both
/// <c>SweepClusterCount</c> and <see cref="AutoFuzzyCMeansTrainer"/> use it.
/// </summary>
/// <param name="sample">The rows on which the trials are fitted and evaluated.</param>
/// <param name="range">The counts that may be tried.</param>
/// <param name="options">The options, which have already been checked.</param>
/// <param name="survey">
/// A survey of large counts that the caller has already made, or null to make one, if needed, from the first trial's features.
/// </param>
internal sealed class Sweep(SweepSample sample, CountRange range, ClusterSweepOptions options, CountSurvey? survey = null)
{
    private readonly TrialRunner _runner = new(sample, new ShapeSampler(range.Limit, range.Last, options.Seed), options);

    /// <summary>
    /// An optional callback that receives the completed trials and the best count. It returns the counts for which the caller's estimators
    /// will now have a better start, and the sweep runs trials for those.
    /// </summary>
    public Func<IEnumerable<CompletedClusterTrial>, int, IEnumerable<int>>? FindCountsToRepeat { get; init; }

    /// <summary>
    /// Runs the sweep. It tries every count up to <see cref="CountRange.Last"/>, then those around a count that the survey suggests, then
    /// the untried neighbors of the best, and then any that <see cref="FindCountsToRepeat"/> names. It logs the reason and the warnings,
    /// and throws if the criterion can choose no count.
    /// </summary>
    public ClusterSweepResult Run(Func<int, IEstimator<ITransformer>> createEstimator, TrainingLog log)
    {
        using var schedule = new TrialSchedule(sample.Rows, _runner, createEstimator, options, log);
        schedule.Run(Enumerable.Range(range.First, range.Last - range.First + 1));
        ThrowIfAllFailed(schedule.Trials);
        if (range.Limit > range.Last && schedule.MayGoOn() && (survey ?? CreateSurvey(schedule.Trials))?.PromisingCount is { } promising)
            schedule.Run(range.Around(promising));

        var checks = new SweepStructureChecks(_runner, options);
        var criteria = checks.ComputeCriteria(schedule.Trials);
        while (NextCounts(criteria, schedule.Trials) is [_, ..] counts && schedule.MayGoOn())
        {
            schedule.Run(counts);
            criteria = checks.ComputeCriteria(schedule.Trials);
        }

        if (criteria.Choices.TryGetValue(options.Criterion, out int best)
            && FindCountsToRepeat?.Invoke(schedule.Trials.OfType<CompletedClusterTrial>(), best).ToArray() is [_, ..] repeated)
        {
            schedule.Run(repeated);
            criteria = checks.ComputeCriteria(schedule.Trials);
        }

        var trials = schedule.Trials;
        bool hasNoClusters = checks.HasNoClusters(criteria);
        criteria = hasNoClusters ? new(trials, hasNoClusters: true) : criteria;
        if (!criteria.Choices.TryGetValue(options.Criterion, out int count))
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.CriterionUndefined,
                $"Criterion is {options.Criterion}, which has no value for any count tried. {criteria.WhyNoChoice(options.Criterion)}");
        }

        string reason = new SweepReason(criteria, options.Criterion).Format();
        ClusteringDiagnostic[] warnings =
        [
            .. new SweepWarnings(
                trials, criteria, options.Criterion, range, sample, hasNoClusters, schedule.WasCutShort, options.WarnsOfOutliers).Find(),
        ];
        log.Info(reason);
        Array.ForEach(warnings, log.Warn);
        return new(trials, criteria[count], criteria, reason, warnings)
        {
            Criterion = options.Criterion,
            ShowsNoClusters = hasNoClusters,
            SampledRows = sample.IsWhole ? null : (int)sample.Count,
        };
    }

    /// <summary>Throws the first trial's error, or an error that quotes it, if no trial has completed.</summary>
    private void ThrowIfAllFailed(ClusterTrial[] trials)
    {
        if (trials.Any(trial => trial.Error is null))
            return;

        // A missing column or a bad option is the caller's mistake and fails every trial alike, so it is rethrown unchanged.
        var first = trials[0].Error!;
        if (first is ArgumentException)
            ExceptionDispatchInfo.Throw(first);
        throw Errors.InvalidOperation(
            DiagnosticCode.AllTrialsFailed,
            $"Every trial failed. For {trials[0].NumberOfClusters} clusters: {sample.Describe(first)}", first);
    }

    /// <summary>Surveys the large counts on the sample of the first trial that has a shape. Returns null if no trial has one.</summary>
    private CountSurvey? CreateSurvey(ClusterTrial[] trials)
    {
        var first = trials.OfType<CompletedClusterTrial>().FirstOrDefault(trial => trial.Shape is not null);
        var passes = new PassRunner(options.NumberOfThreads ?? Environment.ProcessorCount, options.CancellationToken);
        return first is null ? null : new(_runner.ReadSample(first).Sample, range.Last, range.Limit, options.Seed, passes);
    }

    /// <summary>
    /// Returns the counts to try next, which lie on either side of the consensus's choice and of the user's criterion's choice. Only the
    /// consensus may lead above the largest count tried, since several other criteria drift to the end of any range.
    /// </summary>
    private int[] NextCounts(Criteria criteria, ClusterTrial[] trials)
    {
        int[] tried = Array.ConvertAll(trials, trial => trial.NumberOfClusters);
        IEnumerable<int> Neighbors(ClusterCountCriterion criterion, bool mayGrow) => criteria.Choices.TryGetValue(criterion, out int best)
            ? range.NeighborsToTry(best, tried, mayGrow && criteria[best].Shape is { HasRowsForMoreClusters: true })
            : [];
        return [.. Neighbors(ClusterCountCriterion.Consensus, mayGrow: true).Union(Neighbors(options.Criterion, mayGrow: false)).Order()];
    }
}
