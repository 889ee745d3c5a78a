using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Possibilistic;

/// <summary>
/// What both possibilistic trainers find. They start from fuzzy c-means, since their own objective favors centers that coincide.
/// </summary>
/// <param name="Centers">By label, in the user's units.</param>
/// <param name="Summary">How training went.</param>
/// <param name="Fuzzifier">Given, or chosen by fuzzy c-means.</param>
/// <param name="Scales">By label.</param>
/// <param name="Blend">The one that was used.</param>
internal sealed record PossibilisticFit(Matrix Centers, TrainingSummary Summary, double Fuzzifier, SquaredLengths Scales, Blend Blend)
{
    // Two centers have merged if they end less than this share of the smaller cluster's radius apart, and of their distance at the start.
    private const double MergedShare = 0.5;

    /// <param name="context">The fit in progress.</param>
    /// <param name="options">The options.</param>
    /// <param name="blends">What weighs the rows. The first that keeps the centers apart is used, or else the first of all.</param>
    /// <param name="cureForMerging">What to do if centers that fuzzy c-means kept apart draw together.</param>
    /// <param name="log">Takes the warnings.</param>
    public static PossibilisticFit Run(FitContext context, PossibilisticOptions options, Blend[] blends, string cureForMerging, TrainingLog log)
    {
        var (units, rows, clusters) = (context.Data.Units, context.Data.Rows, options.NumberOfClusters);
        var choice = new FuzzifierChoice<Matrix>(context, options.Fuzzifier, m => CenterAlgorithm.Fuzzy(Geometry.Euclidean, clusters, m));
        var (fuzzy, fuzzifier) = options is { InitialCenters: not null, Scales: not null }
            ? (null, options.Fuzzifier ?? CollapseBound.DefaultFuzzifier(context.Sample, context.Runner))
            : choice.Fit(log);
        var start = fuzzy?.Parameters ?? context.Settings.InitialCenters!;

        SquaredLengths scales = options.Scales is { } given
            ? new(options.PerCluster(given), LengthExponent: 0)
            : new([.. ClusterScales.Of(start, fuzzifier, rows, context.Runner).Select(scale => scale * options.ScaleFactor)],
                units.LengthExponent);
        var (solution, blend) = (Fit(blends[0]), blends[0]);
        if (solution.Health.Coincident.Length > 0 && fuzzy?.Health.Coincident is not { Length: > 0 })
        {
            (solution, blend) = blends.Skip(1).Where(next => next.TypicalityExponent < (blend.TypicalityExponent ?? fuzzifier))
                .Select(next => (solution: Fit(next), blend: next))
                .FirstOrDefault(tried => tried.solution.Health.Coincident is [], (solution, blend));
        }

        if (options.Scales is null)
            WarnOfPoints(solution, fuzzy!.NearestRows, context, log);
        var summary = FitReport.Summarize(
            context, solution, log, () => fuzzy is { Health.Coincident: not [] } ? choice.Advise() : cureForMerging);
        return new(solution.GetCenters(units), summary, fuzzifier, scales.Select(solution.Order), blend);

        Solution<Matrix> Fit(Blend next) => FitFrom(start, context, scales.ToWorking(units), fuzzifier, next);
    }

    private static Solution<Matrix> FitFrom(Matrix start, FitContext context, double[] scales, double fuzzifier, Blend blend)
    {
        var algorithm = new CenterAlgorithm(
            new PossibilisticRule(scales, fuzzifier, blend), Geometry.Euclidean, start.Rows, FuzzyMemberships.LeastContrast(fuzzifier));
        var solution = context.FitFrom(algorithm, start);
        int[] coincident = [.. solution.Health.Coincident.Union(Merged(start, solution.Parameters, scales))];

        // Without memberships, a row's label goes by its typicalities.
        if (blend.MembershipWeight == 0)
            solution = Solution.Of(context, algorithm, solution.Run, new ScaledDistances(solution.Parameters, scales));
        var health = solution.Health with { Coincident = coincident, Empty = [.. solution.Health.Empty.Except(coincident)] };
        return solution with { Health = health };
    }

    private static void WarnOfPoints(Solution<Matrix> solution, NearestCenterStatistics start, FitContext context, TrainingLog log)
    {
        double total = solution.Order.Sum(start.Weight), rows = context.Data.CountRows(total);
        int[] single = [.. solution.Order.Where(c => Math.Round(rows * start.Weight(c) / total) == 1)];
        if (single.Length > 0)
        {
            log.Warn(
                DiagnosticCode.TooFewRowsInCluster,
                $"There are too few rows for a scale in {solution.Name(single)}: 1 row, which is often an outlier, and is now fully typical.",
                "Ask for fewer clusters, or use FuzzyCMeans with a NoiseCluster, which gives outliers no center.");
        }
    }

    private static IEnumerable<int> Merged(Matrix start, Matrix end, double[] scales)
    {
        var all = Enumerable.Range(0, end.Rows);
        return all.Where(c => all.Any(other =>
            end.Distance(c, other) < MergedShare * Math.Min(start.Distance(c, other), Math.Sqrt(Math.Min(scales[c], scales[other])))));
    }
}
