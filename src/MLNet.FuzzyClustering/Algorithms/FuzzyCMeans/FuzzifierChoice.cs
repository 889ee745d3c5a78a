using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;
using MLNet.FuzzyClustering.Pipeline;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>Chooses m from the data. The usual m = 2 pulls every center to the mean when there are many features.</summary>
internal static class FuzzifierChoice
{
    private const int MaximumLowerings = 8;

    // Below this a float's rounding of the distances decides the memberships.
    private const double LowestFuzzifier = 1 + 1e-7;

    /// <summary>Centers begin to merge well below the <see cref="CollapseBound"/>, so this keeps to a third of the way to it.</summary>
    public static double Default(double bound) => Math.Min(2, 1 + ((bound - 1) / 3));

    public static double Default(RowSet rows, PassRunner runner) => Default(CollapseBound.Of(CollapseBound.TopEigenvalue(rows, runner)));

    /// <summary>Fits with the default, and then with lower values for as long as centers coincide.</summary>
    /// <returns>The first solution with distinct centers or, if lowering m does not give one, the solution for the default.</returns>
    public static Solution<Matrix> Fit(Fitter fitter, TrainingLog log)
    {
        double fuzzifier = Default(fitter.Sample, fitter.Runner);
        log.Info($"Chose a fuzzifier of {Text.Of(fuzzifier, digits: 4)} from the data.");
        var first = Fit(fitter, fuzzifier);
        if (first.Health.Coincident.Length == 0 || HasEqualCenters(fitter.Settings.InitialCenters))
            return first;

        foreach (double lower in Falling(Lower(fuzzifier)))
        {
            log.Info($"Centers coincide. Trying a fuzzifier of {Text.Of(lower, digits: 4)}.");
            if (Fit(fitter, lower) is { Health.Coincident: [] } solution)
                return solution;
        }

        return first;
    }

    public static Solution<Matrix> Fit(Fitter fitter, double fuzzifier) =>
        fitter.Fit(new FuzzyCMeansAlgorithm(fuzzifier, fitter.Settings.Clusters));

    /// <summary>What to do about coincident centers, given the fuzzifier that the user set, if any.</summary>
    public static string Advise(Fitter fitter, double? given)
    {
        if (HasEqualCenters(fitter.Settings.InitialCenters))
            return "Centers that start equal stay equal: make InitialCenters all different.";
        if (given is not { } fuzzifier || Suggest(fitter, fuzzifier) is not { } better)
            return "A lower fuzzifier did not separate them: ask for fewer clusters.";
        return $"Fuzzifier is {Text.Of(fuzzifier)}, which is too high for this data or this many clusters. "
            + $"Try {Text.Of(better, digits: 15)}, or leave it null to have it chosen from the data.";
    }

    /// <summary>
    /// A lower value that keeps the centers apart on the sample. Initial centers promise a single run, so with them it is untried.
    /// </summary>
    private static double? Suggest(Fitter fitter, double fuzzifier)
    {
        foreach (double lower in Falling(Math.Min(Default(fitter.Sample, fitter.Runner), Lower(fuzzifier))))
        {
            // Two digits of m − 1, which is the part that matters.
            double rounded = Math.Round(lower, 1 - (int)Math.Floor(Math.Log10(lower - 1)));
            if (fitter.Settings.InitialCenters is not null
                || fitter.Rehearse(new FuzzyCMeansAlgorithm(rounded, fitter.Settings.Clusters)).Coincident is [])
            {
                return rounded;
            }
        }

        return null;
    }

    private static IEnumerable<double> Falling(double first)
    {
        for (int i = 0; i < MaximumLowerings && first > LowestFuzzifier; i++, first = Lower(first))
            yield return first;
    }

    private static double Lower(double fuzzifier) => 1 + (0.7 * (fuzzifier - 1));

    private static bool HasEqualCenters(Matrix? centers) => centers is not null
        && Enumerable.Range(0, centers.Rows).Any(c => Enumerable.Range(0, c).Any(other => centers[c].SequenceEqual(centers[other])));
}
