using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Medoids;

/// <summary>
/// Finds the medoids and settles the fuzzifier. It first finds the medoids of a hard partition, which cannot collapse. They are the start
/// of the fuzzy ones, and the standard by which a collapse is told: a fuzzifier that is too high draws the medoids toward the middle of the
/// data, where they are still different rows, but serve the rows worse.
/// </summary>
internal sealed class MedoidSearch
{
    // The usual value since Krishnapuram et al. (2001), and one at which the memberships are as good as hard.
    private const double UsualFuzzifier = 1.5, HardFuzzifier = 1.001;

    // Limits on the result of MeasureLoss. Above the first the medoids count as collapsed. The default fuzzifier stays within the second.
    private const double LossOfCollapse = 0.5, LargestLossByDefault = 0.1;

    private readonly FitContext _context;
    private readonly MedoidSpace _space;
    private readonly Geometry? _geometry;

    // The rows on which the fuzzifier is settled. From given centers no sample is drawn.
    private readonly RowSet _rows;

    public MedoidSearch(FitContext context, DistanceMetric distance)
    {
        (_context, _rows) = (context, context.Settings.InitialCenters is null ? context.Sample : context.Data.Rows);
        _geometry = distance == DistanceMetric.Precomputed ? null : FuzzyCMeansTrainer.CreateGeometry(distance, context);
        _space = _geometry is null ? new MatrixSpace(context.Data.Units) : new MedoidSpace(_geometry);
    }

    /// <summary>Fits with the given fuzzifier, or else with the previous model's or the highest up to 1.5 that does not collapse.</summary>
    public (Solution<MedoidSet> Solution, double Fuzzifier) Fit(double? given, TrainingLog log)
    {
        given ??= _context.Settings.Previous?.Fuzzifier;
        var start = _context.Settings.InitialCenters is { } centers ? Create(HardFuzzifier).FindNearest(centers, _rows) : null;
        if (start is not null && given is not null)
            return (_context.FitFrom(Create(given.Value), start), given.Value);

        var hard = Run(HardFuzzifier, start ?? FindStart()).Parameters;
        var ofHard = MeasureNearest(hard);
        var (fuzzifier, best) = given is null ? ChooseFuzzifier(hard, ofHard) : (given.Value, Run(given.Value, hard));
        if (start is null && Restart(fuzzifier) is { } other && other.Objective < best.Objective
            && (given is not null || MeasureLoss(other.Parameters, ofHard) <= LargestLossByDefault))
        {
            best = other;
        }

        if (given is null)
            log.Info($"Chose a fuzzifier of {MessageFormat.Number(fuzzifier, digits: 4)} from the data.");
        else if (MeasureLoss(best.Parameters, ofHard) > LossOfCollapse)
            WarnOfCollapse(fuzzifier, ChooseFuzzifier(hard, ofHard, below: fuzzifier).Fuzzifier, log);

        return (_context.FitFrom(Create(fuzzifier), best.Parameters), fuzzifier);
    }

    private static void WarnOfCollapse(double fuzzifier, double better, TrainingLog log) => log.Warn(
        DiagnosticCode.CoincidentCenters,
        "The medoids have collapsed toward the middle of the data: they are different rows, but not those of different clusters.",
        $"Fuzzifier is {MessageFormat.Number(fuzzifier)}, which is too high for these distances. Try "
            + $"{MessageFormat.Number(better)}, or leave it null to have it chosen from the data.");

    private MedoidAlgorithm Create(double fuzzifier) => new(_context, _space, fuzzifier);

    /// <summary>
    /// With coordinates, the start is the rows nearest to the centers of hard c-means, whose search is cheaper. Precomputed distances are
    /// searched with medoids, from seeds among rows whose distances to the others differ most.
    /// </summary>
    private MedoidSet FindStart()
    {
        var quick = new MedoidAlgorithm(_context, _space, HardFuzzifier, isRestart: true);
        if (_geometry is null)
            return quick.CreateStarts(_rows).Search(_context, _rows).Parameters;

        var cMeans = CenterAlgorithm.Hard(_geometry.Approximation, _context.Settings.Clusters);
        return quick.FindNearest(cMeans.CreateStarts(_context.Data.Rows).Search(_context, _rows).Parameters, _rows);
    }

    /// <summary>
    /// Among few rows there are many solutions that no single swap improves, so small data is searched again from fresh seeds. The result
    /// is null for larger data, where such solutions hardly differ.
    /// </summary>
    private OptimizationRun<MedoidSet>? Restart(double fuzzifier)
    {
        var algorithm = new MedoidAlgorithm(_context, _space, fuzzifier, isRestart: true);
        return algorithm.IsCheapOn(_context.Data.Rows)
            ? Run(fuzzifier, algorithm.CreateStarts(_rows).Search(_context, _rows).Parameters)
            : null;
    }

    private OptimizationRun<MedoidSet> Run(double fuzzifier, MedoidSet start)
    {
        var algorithm = Create(fuzzifier);
        var run = new OptimizationRun<MedoidSet>(algorithm, start, _rows, _context.Runner);
        _context.RunBriefly(algorithm, run, _context.Settings.MaximumIterations);
        return run;
    }

    /// <summary>Tries 1.5, and then values that are each about 30% closer to 1.</summary>
    private (double Fuzzifier, OptimizationRun<MedoidSet> Run) ChooseFuzzifier(
        MedoidSet hard, NearestCenterStatistics ofHard, double below = double.PositiveInfinity)
    {
        double[] fuzzifiers = [UsualFuzzifier, 1.35, 1.25, 1.17, 1.12, 1.08, 1.05, 1.03, 1.02, 1.01];
        foreach (double fuzzifier in fuzzifiers.Where(fuzzifier => fuzzifier < below))
        {
            if (Run(fuzzifier, hard) is var run && MeasureLoss(run.Parameters, ofHard) <= LargestLossByDefault)
                return (fuzzifier, run);
        }

        return (HardFuzzifier, Run(HardFuzzifier, hard));
    }

    /// <summary>
    /// Returns how much farther the rows are from the nearest of some medoids than from the nearest of the hard ones. Its unit is the
    /// median cost of removing one of the hard medoids, so 1 is about as bad as having a cluster fewer.
    /// </summary>
    private double MeasureLoss(MedoidSet medoids, NearestCenterStatistics ofHard)
    {
        var clusters = Enumerable.Range(0, _context.Settings.Clusters);
        var ofFuzzy = MeasureNearest(medoids);
        double rise = clusters.Sum(ofFuzzy.Scatter) - clusters.Sum(ofHard.Scatter);
        return rise > 0 ? rise / clusters.Select(ofHard.RemovalCost).Order().ElementAt((_context.Settings.Clusters - 1) / 2) : 0;
    }

    private NearestCenterStatistics MeasureNearest(MedoidSet medoids) =>
        NearestCenterStatistics.Compute(_space.CreateDissimilarities(medoids), _rows, _context.Runner);
}
