using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Evaluation.Drift;

/// <summary>Tests the measures of new rows against a model's baseline, and words the verdict.</summary>
/// <param name="baseline">The summary of the training rows.</param>
/// <param name="fresh">The summary of the new rows.</param>
/// <param name="features">The number of features, watched or not.</param>
internal sealed class DriftJudge(DriftBaseline baseline, MeasureSummary[] fresh, int features)
{
    // Each group of tests has a part of the 1% chance of a false alarm, which its tests share equally (Bonferroni). The tests of
    // unfamiliar and unscored rows raise an alarm in one direction only, and so use half of their level.
    private const double UnfamiliarLevel = 0.009, UnscoredLevel = 0.0005, DistanceLevel = 0.0005, SharesLevel = 0.0007;
    private const double SlotLevelLevel = 0.002, SlotOffsetLevel = 0.001, SlotOtherLevel = 0.0003;

    // On data without clusters, a fit can turn its centers to suit its own rows, which holding out one row does not show. That gains up to
    // about this many deviations.
    private const double LeastDistanceEffect = 0.25;

    // A slot whose variance, in squared widths of its range, is below this was constant but for rounding.
    private const double ConstantVariance = 1e-12;

    private readonly MeasureSummary[] _training = baseline.Measures;
    private readonly MeasureLayout _layout = baseline.Scales.Layout;

    /// <param name="rows">The number of new rows.</param>
    /// <param name="getName">Returns the name of a slot.</param>
    public DriftMetrics Judge(long rows, Func<int, string> getName)
    {
        var slots = JudgeSlots(getName);
        var clusters = Enumerable.Range(0, _layout.Clusters).Select(MeasureLayout.InCluster).ToList();
        int[] resized = [.. clusters.Where(at => Differs(at, SharesLevel / clusters.Count)).OrderByDescending(Effect)];
        double unit = baseline.Scales.DistanceUnit;
        (DriftKinds Kind, bool IsFound, Func<string> Describe)[] findings =
        [
            (DriftKinds.Slots, slots[0].HasDrifted, () => DescribeSlots([.. slots.Where(slot => slot.HasDrifted)])),
            (DriftKinds.UnfamiliarRows, HasRisen(MeasureLayout.Unfamiliar, UnfamiliarLevel),
                () => $"{Percent(fresh, MeasureLayout.Unfamiliar)} of the rows are unlike those seen in training"),
            (DriftKinds.Distances,
                Effect(MeasureLayout.Remoteness) >= LeastDistanceEffect && Differs(MeasureLayout.Remoteness, DistanceLevel),
                () => $"the rows lie {(IsHigher(MeasureLayout.Remoteness) ? "farther from" : "nearer to")} their clusters"),
            (DriftKinds.ClusterShares, resized is not [],
                () => $"cluster {clusters.IndexOf(resized[0]) + 1} has {Percent(fresh, resized[0])} of the rows, where it had "
                    + Percent(_training, resized[0])),
            (DriftKinds.UnscoredRows, HasRisen(MeasureLayout.Unscored, UnscoredLevel),
                () => $"{Percent(fresh, MeasureLayout.Unscored)} of the rows cannot be scored"),
        ];
        var found = Array.FindAll(findings, finding => finding.IsFound);
        return new()
        {
            Kinds = found.Aggregate(DriftKinds.None, (kinds, finding) => kinds | finding.Kind),
            Verdict = found is []
                ? $"No drift was found in {MessageFormat.Count(rows, "row")}."
                : $"The rows have drifted: {string.Join("; ", found.Select(finding => finding.Describe()))}.",
            NumberOfRows = rows,
            ClusterShares = clusters.ConvertAll(at => Mean(fresh, at)).AsReadOnly(),
            TrainingClusterShares = clusters.ConvertAll(at => Mean(_training, at)).AsReadOnly(),
            MeanDistance = unit * Mean(fresh, MeasureLayout.Distance),
            TrainingMeanDistance = unit * Mean(_training, MeasureLayout.Distance),
            UnfamiliarShare = Mean(fresh, MeasureLayout.Unfamiliar),
            TrainingUnfamiliarShare = Mean(_training, MeasureLayout.Unfamiliar),
            UnscoredShare = Mean(fresh, MeasureLayout.Unscored),
            TrainingUnscoredShare = Mean(_training, MeasureLayout.Unscored),
            Slots = Array.AsReadOnly(slots),
        };
    }

    private static double Mean(MeasureSummary[] side, int at) => side[at].Rows > 0 ? side[at].Mean : double.NaN;

    private static string Percent(MeasureSummary[] side, int at) => MessageFormat.Percent(side[at].Mean);

    private static string DescribeSlots(SlotDrift[] drifted) =>
        $"{MessageFormat.List([.. drifted.Select(slot => $"'{MessageFormat.Shorten(slot.Name)}'")])} "
        + $"{(drifted.Length == 1 ? "has" : "have")} changed";

    private bool Differs(int at, double level) => MeasureTest.Differs(_training[at], fresh[at], level);

    private bool IsHigher(int at) => fresh[at].Mean > _training[at].Mean;

    private bool HasRisen(int at, double level) => IsHigher(at) && Differs(at, level);

    private double Effect(int at) => MeasureTest.Effect(_training[at], fresh[at]);

    /// <summary>
    /// Returns the slots in the order of <see cref="DriftMetrics.Slots"/>. Offsets from the centers show a shift that is small beside the
    /// gaps between clusters. But when one feature sends rows to other clusters, the offsets of all change. So they name a slot only if no
    /// slot's own values have changed.
    /// </summary>
    private SlotDrift[] JudgeSlots(Func<int, string> getName)
    {
        // The watched slots were picked from all the features by their training values, so all count in the number of tests.
        bool Changed(int s, SlotMeasure measure, double level) => Differs(_layout.Of(s, measure), level / features);
        var watched = Enumerable.Range(0, _layout.Slots);
        HashSet<int> drifted = [.. watched.Where(s => Changed(s, SlotMeasure.Level, SlotLevelLevel)
            || Changed(s, SlotMeasure.Spread, SlotOtherLevel) || Changed(s, SlotMeasure.Missing, SlotOtherLevel)
            || (_layout.Of(s, SlotMeasure.Outlying) is var at
                && MeasureTest.HasMoreDepartures(_training[at], fresh[at], SlotOtherLevel / features)))];
        SlotMeasure[] ranked = [SlotMeasure.Level, SlotMeasure.Spread, SlotMeasure.Outlying, SlotMeasure.Missing];
        if (drifted.Count == 0)
            (drifted, ranked) = ([.. watched.Where(s => Changed(s, SlotMeasure.Offset, SlotOffsetLevel))], [.. ranked, SlotMeasure.Offset]);

        return [.. watched.OrderByDescending(drifted.Contains).ThenByDescending(s => ranked.Max(measure => Effect(_layout.Of(s, measure))))
            .Select(s =>
            {
                var (scale, at) = (baseline.Scales.Slots[s], _layout.Of(s, SlotMeasure.Value));
                return new SlotDrift(scale.Slot, getName(scale.Slot))
                {
                    HasDrifted = drifted.Contains(s),
                    TrainingMean = scale.Low + (scale.Width * Mean(_training, at)),
                    Mean = scale.Low + (scale.Width * Mean(fresh, at)),
                    TrainingStandardDeviation = scale.Width * Math.Sqrt(_training[at].Variance),
                    StandardDeviation = fresh[at].Rows > 0 ? scale.Width * Math.Sqrt(fresh[at].Variance) : double.NaN,
                    Resolution = _training[at].Variance < ConstantVariance ? scale.Width / 100 : 0,
                    MissingShare = fresh[_layout.Of(s, SlotMeasure.Missing)].Mean,
                };
            })];
    }
}
