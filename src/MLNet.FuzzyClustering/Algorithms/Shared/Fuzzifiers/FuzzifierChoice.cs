using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;

/// <summary>
/// Fits an algorithm with the user's fuzzifier m, or chooses m from the data. The usual m = 2 pulls every center to the mean when there are
/// many features.
/// </summary>
/// <param name="context">The fit in progress.</param>
/// <param name="given">The user's fuzzifier, which is never changed, or null to choose one.</param>
/// <param name="create">Creates the algorithm for a fuzzifier.</param>
/// <param name="getDefault">Returns the fuzzifier to try first. If it is null, the default of fuzzy c-means is used.</param>
internal sealed class FuzzifierChoice<T>(
    FitContext context, double? given, Func<double, IClusteringAlgorithm<T>> create, Func<double>? getDefault = null)
{
    private const int MaximumLowerings = 8;

    // Below this a float's rounding of the distances decides the memberships.
    private const double LowestFuzzifier = 1 + 1e-7;

    /// <summary>
    /// Takes the default fuzzifier with its algorithm, and returns a higher one to try first and a start for both. It is null if the
    /// default comes first.
    /// </summary>
    public Func<IClusteringAlgorithm<T>, double, (double Fuzzifier, T Start)>? Raise { get; init; }

    /// <summary>
    /// Fits with the given value, or else with the previous model's or the default, and then with lower values for as long as centers
    /// coincide.
    /// </summary>
    /// <returns>The first solution with distinct centers or, if lowering m does not give one, the solution for the default.</returns>
    public (Solution<T> Solution, double Fuzzifier) Fit(TrainingLog log)
    {
        if (given is not null)
            return (context.Fit(create(given.Value)), given.Value);

        var previous = context.Settings.Previous;
        double fuzzifier = previous?.Fuzzifier ?? Default();
        var raised = Raise?.Invoke(create(fuzzifier), fuzzifier);
        Solution<T> FitWith(double m) => raised is var (_, start) ? context.FitFrom(create(m), start) : context.Fit(create(m));
        for (double higher = raised?.Fuzzifier ?? fuzzifier; higher > fuzzifier; higher = Lower(Lower(higher)))
        {
            log.Info($"Trying a fuzzifier of {MessageFormat.Number(higher, digits: 4)}, for soft memberships.");
            if (FitWith(higher) is var solution && KeepsClusters(solution))
                return (solution, higher);
        }

        if (previous is null)
            log.Info($"Chose a fuzzifier of {MessageFormat.Number(fuzzifier, digits: 4)} from the data.");
        var first = FitWith(fuzzifier);
        if (context.Settings.IsUpdate || KeepsClusters(first) || context.Settings.HasEqualInitialCenters)
            return (first, fuzzifier);

        // A start that was found with the default may have collapsed too, so each of these fits searches again.
        foreach (double lower in DecreasingFrom(Lower(fuzzifier)))
        {
            log.Info($"Centers coincide. Trying a fuzzifier of {MessageFormat.Number(lower, digits: 4)}.");
            if (context.Fit(create(lower)) is var solution && KeepsClusters(solution))
                return (solution, lower);
        }

        return (first, fuzzifier);
    }

    /// <summary>Returns the advice for the warning that centers coincide.</summary>
    public string Advise() => given is { } fuzzifier && Suggest(fuzzifier) is { } better
        ? $"Fuzzifier is {MessageFormat.Number(fuzzifier)}, which is too high for this data or this many clusters. "
            + $"Try {MessageFormat.Number(better, digits: 15)}, or leave it null to have it chosen from the data."
        : "A lower fuzzifier did not separate them: ask for fewer clusters.";

    /// <summary>Returns the fuzzifiers to try, in decreasing order from the given one.</summary>
    private IEnumerable<double> DecreasingFrom(double first)
    {
        // Text needs a fuzzifier very near 1, and yet has a default of 2 if many of its rows are empty or the same.
        int lowerings = context.Data.Rows.IsSparse ? 2 * MaximumLowerings : MaximumLowerings;
        for (int i = 0; i < lowerings && first > LowestFuzzifier; i++, first = Lower(first))
            yield return first;
    }

    /// <summary>Returns the next fuzzifier to try, which is 30% closer to 1.</summary>
    private static double Lower(double fuzzifier) => 1 + (0.7 * (fuzzifier - 1));

    /// <summary>
    /// Returns whether no centers coincide and, if the fit started from centers found earlier, each has stayed near its start. A high
    /// fuzzifier merges centers, and also lets the many rows of large clusters pull the center of a small cluster away.
    /// </summary>
    private bool KeepsClusters(Solution<T> solution) =>
        solution.Health.Coincident is [] && (context.Settings.WarmStartCenters is not { } start || solution.StaysNear(start));

    private double Default() => getDefault?.Invoke() ?? CollapseBound.DefaultFuzzifier(context.Sample, context.Runner);

    /// <summary>
    /// Returns a lower fuzzifier that keeps the centers apart on the sample, or null if none is found. With initial centers the user is
    /// promised a single run, so the first candidate is returned without being tested.
    /// </summary>
    private double? Suggest(double fuzzifier)
    {
        foreach (double lower in DecreasingFrom(Math.Min(Default(), Lower(fuzzifier))))
        {
            // The suggestion is rounded to two significant digits of m − 1, which is the part that matters.
            double rounded = Math.Round(lower, 1 - (int)Math.Floor(Math.Log10(lower - 1)));
            if (context.Settings.InitialCenters is not null)
                return rounded;
            var algorithm = create(rounded);
            if (Solution.Of(context, algorithm, context.FitOnSample(algorithm)).Health.Coincident is [])
                return rounded;
        }

        return null;
    }
}
