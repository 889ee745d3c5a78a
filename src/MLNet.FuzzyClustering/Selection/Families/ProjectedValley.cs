using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>The dip in the density between two clusters that have been projected on a line.</summary>
internal sealed class ProjectedValley
{
    // The line is scaled so that the clusters' medians are 0 and 1. Windows of this half width at those are compared with the emptiest of
    // the windows between.
    private const double HalfWidth = 1.0 / 6;
    private static readonly double[] ValleyPlaces = [0.35, 0.5, 0.65];

    // A clear valley has at most this share of the lower peak, and lies this many standard deviations of a count below it.
    private const double ClearRatio = 0.5, ClearEvidence = 2;

    // A shallower valley still separates up to this share, at which a border earns as much as it costs in the score.
    private const double SeparatingRatio = 2.0 / 3;

    public ProjectedValley((double Place, double Count)[] lower, (double Place, double Count)[] upper)
    {
        double start = new WeightedValues(lower).Median, length = new WeightedValues(upper).Median - start;
        double CountAt(double place) => lower.Concat(upper)
            .Where(row => Math.Abs(row.Place - start - (place * length)) <= HalfWidth * Math.Abs(length)).Sum(row => row.Count);
        double[] between = Array.ConvertAll(ValleyPlaces, CountAt);
        double peak = Math.Min(CountAt(0), CountAt(1)), valley = between.Min();
        double evidence = Math.Sqrt(2) * (Math.Sqrt(peak) - Math.Sqrt(valley));
        (Ratio, HasGap, IsWideGap) = ((valley + 1) / (peak + 1), valley == 0, between.Max() == 0);
        Support = Math.Clamp(Math.Min((1 - Ratio) / (1 - ClearRatio), evidence / ClearEvidence), 0, 1);
        WindowWidth = 2 * HalfWidth * Math.Abs(length);
        Separates = Ratio <= SeparatingRatio && evidence >= ClearEvidence;
    }

    /// <summary>The width of a window, in the units of the projection.</summary>
    public double WindowWidth { get; }

    /// <summary>The density in the valley over that at the lower peak.</summary>
    public double Ratio { get; }

    /// <summary>Whether one of the windows between the peaks is empty.</summary>
    public bool HasGap { get; }

    /// <summary>Whether all the windows between the peaks are empty.</summary>
    public bool IsWideGap { get; }

    /// <summary>How well the valley supports a border, from 0 if there is no dip to 1 if it is both deep and significant.</summary>
    public double Support { get; }

    /// <summary>Whether the valley is significant, and deep enough to call the clusters separate.</summary>
    public bool Separates { get; }
}
