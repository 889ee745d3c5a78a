using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Possibilistic;

/// <summary>
/// The training procedure that both possibilistic trainers share, and its result. It starts from a fit of fuzzy c-means, because the
/// possibilistic objective favors centers that coincide.
/// </summary>
/// <param name="Centers">The centers (clusters x features) in the order of their labels, in the user's units.</param>
/// <param name="Summary">The summary of the training.</param>
/// <param name="Fuzzifier">The exponent m, as it was given or as fuzzy c-means chose it.</param>
/// <param name="Scales">The scale of each cluster, in the order of the labels.</param>
/// <param name="Weighting">The weights a and b and the exponent η that the centers were fitted with.</param>
internal sealed record PossibilisticFit(
    Matrix Centers, TrainingSummary Summary, double Fuzzifier, SquaredLengths Scales, PossibilisticWeighting Weighting)
{
    // Two centers have merged if their final distance is below this share of both the smaller cluster's radius (the root of its scale) and
    // their distance at the start.
    private const double MergedShare = 0.5;

    /// <summary>Fits fuzzy c-means, unless both the centers and the scales are given, and then the possibilistic clusters.</summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="options">The trainer's options.</param>
    /// <param name="weightings">
    /// The candidates for a, b and η, in the order in which they are tried. The first that keeps the centers apart is used or, if none
    /// does, the first in the list.
    /// </param>
    /// <param name="mergingAdvice">The advice to give if centers that fuzzy c-means kept apart merge.</param>
    /// <param name="log">Receives the warnings.</param>
    public static PossibilisticFit Run(
        FitContext context, PossibilisticOptions options, PossibilisticWeighting[] weightings, string mergingAdvice, TrainingLog log)
    {
        var (units, rows, clusters) = (context.Data.Units, context.Data.Rows, options.NumberOfClusters);
        var choice = new FuzzifierChoice<Matrix>(context, options.Fuzzifier, m => CenterAlgorithm.Fuzzy(Geometry.Euclidean, clusters, m));
        var knownScales = options.Scales is { } given
            ? new(options.ExpandPerCluster(given), LengthExponent: 0)
            : ((PossibilisticModel?)options.Previous?.Model)?.ExactScales;
        var (fuzzy, fuzzifier) = context.Settings.InitialCenters is not null && knownScales is not null
            ? (null, options.Fuzzifier ?? CollapseBound.DefaultFuzzifier(context.Sample, context.Runner))
            : choice.Fit(log);
        var start = fuzzy?.Parameters ?? context.Settings.InitialCenters!;

        var scales = knownScales ?? new(
            [.. ClusterScales.Of(start, fuzzifier, rows, context.Runner).Select(scale => scale * options.ScaleFactor)],
            units.LengthExponent);
        var (solution, weighting) = (Fit(weightings[0]), weightings[0]);

        // Lower exponents are tried only if centers coincide now and did not already coincide in fuzzy c-means.
        if (solution.Health.Coincident.Length > 0 && fuzzy?.Health.Coincident is not { Length: > 0 })
        {
            (solution, weighting) = weightings.Skip(1)
                .Where(next => next.TypicalityExponent < (weighting.TypicalityExponent ?? fuzzifier))
                .Select(next => (solution: Fit(next), weighting: next))
                .FirstOrDefault(tried => tried.solution.Health.Coincident is [], (solution, weighting));
        }

        if (knownScales is null)
            WarnOfSingleRowClusters(solution, fuzzy!.NearestRows, context, log);
        var summary = FitReport.Summarize(
            context, solution, log, () => fuzzy is { Health.Coincident: not [] } ? choice.Advise() : mergingAdvice);
        return new(solution.GetCenters(units), summary, fuzzifier, scales.Select(solution.Order), weighting);

        Solution<Matrix> Fit(PossibilisticWeighting next) => FitFrom(start, context, scales.ToWorking(units), fuzzifier, next);
    }

    /// <summary>Fits from the given centers and scales, both in working units, and marks merged centers as coincident.</summary>
    private static Solution<Matrix> FitFrom(
        Matrix start, FitContext context, double[] scales, double fuzzifier, PossibilisticWeighting weighting)
    {
        var algorithm = new CenterAlgorithm(
            new PossibilisticRule(scales, fuzzifier, weighting), Geometry.Euclidean, start.Rows,
            FuzzyMemberships.LeastContrast(fuzzifier))
        {
            Previous = context.Settings.Previous,
        };
        var solution = context.FitFrom(algorithm, start);
        int[] coincident = [.. solution.Health.Coincident.Union(FindMerged(start, solution.Parameters, scales))];

        // Without fuzzy memberships, a row's label is the cluster of its largest typicality, which need not have the nearest center.
        if (weighting.MembershipWeight == 0)
            solution = Solution.Of(context, algorithm, solution.Run, new ScaledDistances(solution.Parameters, scales));
        var health = solution.Health with { Coincident = coincident, Empty = [.. solution.Health.Empty.Except(coincident)] };
        return solution with { Health = health };
    }

    /// <summary>
    /// Warns of the clusters whose center in fuzzy c-means was the nearest to only one row, which is too few for a scale.
    /// </summary>
    private static void WarnOfSingleRowClusters(
        Solution<Matrix> solution, NearestCenterStatistics start, FitContext context, TrainingLog log)
    {
        double total = solution.Order.Sum(start.Weight), rows = context.Data.EffectiveRowCount(total);
        int[] single = [.. solution.Order.Where(c => Math.Round(rows * start.Weight(c) / total) == 1)];
        if (single.Length > 0)
        {
            log.Warn(
                DiagnosticCode.TooFewRowsInCluster,
                $"There are too few rows for a scale in {solution.MentionClusters(single)}: 1 row, which is often an outlier, "
                + $"and is now fully typical.",
                "Ask for fewer clusters, or use FuzzyCMeans with a NoiseCluster, which gives outliers no center.");
        }
    }

    /// <summary>Returns the clusters whose center has merged with another between the start and the end of the fit.</summary>
    private static IEnumerable<int> FindMerged(Matrix start, Matrix end, double[] scales)
    {
        var all = Enumerable.Range(0, end.Rows);
        return all.Where(c => all.Any(other =>
            end.Distance(c, other) < MergedShare * Math.Min(start.Distance(c, other), Math.Sqrt(Math.Min(scales[c], scales[other])))));
    }
}
