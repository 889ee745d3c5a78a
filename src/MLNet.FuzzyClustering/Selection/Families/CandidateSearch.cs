using System.Diagnostics;
using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Graph;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Auto;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>
/// Fits and judges the candidates of <see cref="AutoClusteringTrainer"/>. It always starts with a sweep of round clusters, which draws the
/// shared sample and tells whether the data has clusters at all.
/// </summary>
internal sealed class CandidateSearch
{
    /// <summary>A graph takes up to this many landmarks from all the rows, because thin shapes fall apart in a small sample.</summary>
    public const int MostLandmarks = 5000;

    private const int MostGraphRestarts = 3;

    // Mixtures are fitted to at most about this many rows of the sample.
    private const int MixtureRows = 2000;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly TrainingData _data;
    private readonly AutoClusteringTrainer.Options _options;
    private readonly RoundSweep _round;
    private readonly SeparationJudge _judge;
    private readonly FamilyEligibility _eligibility;
    private readonly List<Candidate> _candidates = [];

    // The numbers of substantial clusters that the families have found so far.
    private readonly SortedSet<int> _counts = [];

    private int _reports;

    public CandidateSearch(TrainingData data, AutoClusteringTrainer.Options options)
    {
        (_data, _options) = (data, options);
        _round = new(data, options.ForRoundSweep(), TrainingLog.Silent(), options.TimeLimit, keepsDenseFeatures: true);
        (_reports, WasCutShort) = (Sweep.Trials.Count, Sweep.Diagnostics.Any(warning => warning.Code == DiagnosticCode.TimeLimitReached));

        // Copies and weights add no evidence, unless the rows are so few that each must be a value which was observed many times.
        var (points, weights) = MatrixRows.FromBlocks(_round.Sample.Rows);
        int distinct = _round.Sample.Rows.FindDistinct(points.Rows, options.CancellationToken).Count;
        double total = weights.Sum(), observations = distinct > LandmarkWeights.MostDiscreteRows ? distinct : data.EffectiveRowCount(total);
        double[] counts = Array.ConvertAll(weights, weight => weight / total * observations);
        var rows = new JudgedRows(_round.Sample.Units.ToUserUnits(points), points, counts);
        (_judge, _eligibility) = (new(rows, options.CancellationToken), FamilyEligibility.Of(data, rows, options));
        Remarks = [.. _eligibility.Remarks];
    }

    /// <summary>The sweep of round clusters.</summary>
    public ClusterSweepResult Sweep => _round.Result;

    /// <summary>A sentence for each reason that has kept an allowed family, or its larger counts, from being tried.</summary>
    public List<string> Remarks { get; }

    /// <summary>Whether the time limit has left a candidate untried.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>Returns one or more candidates, in the order of their families and then of their counts.</summary>
    public Candidate[] Run()
    {
        bool hasRound = _eligibility.Families.HasFlag(ClusterFamilies.Round);

        // The graph comes first, because the other models are held to its valleys.
        if (_eligibility.Families.HasFlag(ClusterFamilies.Graph) && (!hasRound || HasTime()))
            TryGraph();
        var round = _judge.JudgeConvex(ClusterFamilies.Round, Sweep.Best.ClusteringModel!, Sweep.HasRoundGaussians);
        _counts.Add(round.SubstantialClusters);
        if (hasRound)
            _candidates.Add(new(round, _round.Finish));
        if (MayTry(ClusterFamilies.Elliptical))
            TryMixtures();
        foreach (int count in _counts.Select(ToRange).Distinct().Where(IsOfInterest).TakeWhile(_ => MayTry(ClusterFamilies.NoiseAware)))
            TryNoise(count);
        return [.. _candidates.OrderBy(each => each.Description.Family)];
    }

    private bool MayTry(ClusterFamilies family) => _eligibility.Families.HasFlag(family) && (_candidates is [] || HasTime());

    /// <summary>A single cluster divides nothing whatever its family, so it is no rival to an earlier candidate.</summary>
    private bool IsOfInterest(int count) => count > 1 || _candidates is [];

    private bool HasTime()
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        WasCutShort |= Stopwatch.GetElapsedTime(_start) > _options.TimeLimit;
        return !WasCutShort;
    }

    private int ToRange(int count) => Math.Clamp(count, _options.FewestClusters, Math.Max(_round.MostClusters, _options.FewestClusters));

    /// <summary>Adds a candidate, and reports it as one run.</summary>
    private void Add(Verdict verdict, FuzzyClusteringModel trial, Func<TrainingLog, FuzzyClusteringModel> finish)
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        _candidates.Add(new(verdict, finish));
        _options.Progress?.Report(
            new(TrainingStage.ChoosingCount, trial.NumberOfClusters, ++_reports, trial.Summary.Iterations, trial.Summary.Objective));
    }

    private void TryGraph()
    {
        var final = _options.CopyTo(new FuzzyGraphClusteringTrainer.Options
        {
            NumberOfClusters = _options.FewestClusters == _options.MostClusters ? _options.FewestClusters : null,
            MinimumNumberOfClusters = _options.FewestClusters,
            MaximumNumberOfClusters = _options.MostClusters,
            Distance = _options.Distance,
        });
        final.MaximumNumberOfLandmarks = Math.Min(final.GetLandmarkLimit(_data.Rows.Dimensions), MostLandmarks);
        final.NumberOfRestarts = Math.Min(final.NumberOfRestarts, MostGraphRestarts);
        var trial = (FuzzyGraphClusteringTrainer.Options)final.Copy();
        trial.Progress = null;
        var model = FuzzyGraphClusteringTrainer.Train(_data, trial, TrainingLog.Silent());
        var verdict = _judge.JudgeGraph(model);
        _counts.Add(verdict.SubstantialClusters);

        // The fit is made again if it wins, with the same result, so that the user gets its progress and all the warnings in its summary.
        Add(verdict, model, log => FuzzyGraphClusteringTrainer.Train(_data, final, log));
    }

    private void TryMixtures()
    {
        var (rows, runner) = (_round.Sample.Rows, FitPreparation.CreateRunner(_options));
        var required = rows.FindDistinct(_options.FewestClusters, runner.Cancellation);
        if (rows.Count > MixtureRows)
            rows = CoresetSampler.Draw(rows, MixtureRows, required, new(_options.Seed!.Value), runner);

        // Large weights, such as those of a drawn sample, would let the BIC afford any number of parameters.
        var trials = new MixtureTrials(new(rows, _round.Sample.Units, hasMeanWeightOfOne: true), _options);
        int distinct = rows.FindDistinct(_round.MostClusters + BicCurve.CountsAhead, runner.Cancellation).Count;
        int last = Math.Min(_round.MostClusters, distinct);

        // A partition scores at most the logarithm of its count, so smaller counts than this cannot win.
        double bestScore = _candidates.Select(each => each.Description.Score).DefaultIfEmpty().Max();
        int first = Math.Clamp((int)Math.Exp(bestScore - CandidateChoice.Margin), _options.FewestClusters, last);
        if (_candidates is not [] && last > MixtureTrials.MostClusters)
        {
            last = MixtureTrials.MostClusters;
            if (Math.Max(first, _counts.Max) > last)
                Remarks.Add($"Elliptical models were not tried with more than {last} clusters.");
        }

        var fits = first > last ? [] : trials.Run(first, last, distinct, _counts, HasTime);
        foreach (var (model, isElbow) in fits.Where(fit => IsOfInterest(fit.Model.NumberOfClusters)))
            Add(_judge.JudgeConvex(ClusterFamilies.Elliptical, model, isElbow), model, log => trials.Finish(model, _data, log));
    }

    private void TryNoise(int count)
    {
        var trial = _round.CreateTrialOptions(count);
        (trial.NoiseCluster, trial.NumberOfThreads) = (true, _options.NumberOfThreads);
        var model = new MLContext(seed: 0).Clustering.Trainers.FuzzyCMeans(trial).Fit(_round.View).Model;
        var final = _options.ForRoundSweep().ForCount(count);
        final.NoiseCluster = true;
        Add(
            _judge.JudgeConvex(ClusterFamilies.NoiseAware, model), model,
            log => FuzzyCMeansTrainer.Train(FitPreparation.CreateContext(_data, final), final, log));
    }
}
