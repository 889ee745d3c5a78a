using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Pipeline.Drift;

/// <summary>Chooses the <see cref="DriftScales"/> of a model from a sample of its training rows.</summary>
internal static class ScaleChoice
{
    // A slot's usual range leaves out this share at each end. It is found from at most RangeRows rows, since it need not be exact.
    private const double TailShare = 0.02;
    private const int RangeRows = 250;

    // Training rounds its rows to floats. A width or a distance counts as resolved above this share of the data's extent.
    private const double LeastShareOfExtent = 1e-4;

    // A cluster with fewer rows in the sample gets the radius of all the clusters together.
    private const int FewestRowsForRadius = 30;

    // No scale is smaller or larger than these, so that a division by it is defined.
    private const double Least = 1e-300, Most = 1e300;

    /// <param name="model">The model.</param>
    /// <param name="sample">Its training rows.</param>
    /// <param name="rows">Where the model puts them.</param>
    /// <param name="slots">The slots to watch.</param>
    public static DriftScales Choose(FuzzyClusteringModel model, UserSample sample, PlacedRows rows, int[] slots)
    {
        int[] scored = [.. Enumerable.Range(0, sample.Count).Where(i => rows.Placements[i].Cluster >= 0)];
        double resolution = FindResolution(model);

        // Rows that lie on their center say nothing of how far the others may be.
        (int Cluster, double Distance, double Weight)[] apart = [.. scored.Where(i => rows.Placements[i].Distance > resolution)
            .Select(i => (rows.Placements[i].Cluster, rows.Placements[i].Distance, sample.Weights[i]))];
        double Median(IEnumerable<(int Cluster, double Distance, double Weight)> some) =>
            Math.Min(new WeightedValues(some.Select(row => (row.Distance, row.Weight))).Quantile(0.5), Most);
        double unit = apart is [] ? resolution : Math.Max(Median(apart), Least);
        var members = apart.ToLookup(row => row.Cluster);
        double[] radii = [.. Enumerable.Range(0, model.NumberOfClusters)
            .Select(c => members[c].Count() < FewestRowsForRadius ? unit : Math.Max(Median(members[c]), Least))];

        var request = sample.Data.Source.Request;
        return new(
            request.WeightColumnName,
            request.Rules.IgnoresFillValues ? [.. request.FillValues?.Where(fill => fill.IsSafeToTreatAsMissing) ?? []] : [],
            radii, FindLimit([.. scored.Select(i => (rows.HeldOut[i].Distance / radii[rows.HeldOut[i].Cluster], sample.Weights[i]))]), unit,
            sample.Map([.. slots.Index()], slot => ChooseSlot(model, sample, rows, scored, slot.Item, slot.Index)));
    }

    /// <summary>Returns the distance that rounding may account for: a small share of that between two clusters.</summary>
    private static double FindResolution(FuzzyClusteringModel model)
    {
        var (placer, clusters) = (new RowPlacer(model), model.NumberOfClusters);
        double gap = Enumerable.Range(0, clusters).Select(c => placer.MeasureBetween((c + 1) % clusters, c))
            .Where(double.IsFinite).DefaultIfEmpty().Min();
        return Math.Clamp(LeastShareOfExtent * gap, Least, Most);
    }

    /// <summary>
    /// Returns a ratio of distance to radius a little beyond nearly all of the given ones. If the rows have outliers of their own, it stops
    /// short of those, so that a new cluster among them is still noticed.
    /// </summary>
    private static double FindLimit((double Ratio, double Weight)[] rows)
    {
        // The slack keeps rounding from deciding on which side equal ratios fall.
        const double Slack = 1.001;
        if (Array.FindAll(rows, row => double.IsFinite(row.Ratio)) is not [_, ..] finite)
            return Slack;
        var ratios = new WeightedValues(finite);
        double median = ratios.Quantile(0.5), nearlyAll = ratios.Quantile(0.995);
        double shortOfOutliers = Math.Max(median + (6 * (ratios.Quantile(0.9) - median)), 3 * Math.Max(median, 1));
        return Slack * Math.Clamp(Math.Min(nearlyAll + ((nearlyAll - median) / 4), shortOfOutliers), 1, Most);
    }

    /// <summary>For a slot that nearly always has one value, returns the range of that and of nearly all the others.</summary>
    private static (double Low, double High) FindRangeOfExceptions(Matrix values, int[] scored, int watched, double usual)
    {
        List<double> others = [];
        foreach (int i in scored)
        {
            if (values[i][watched] is var value && value != usual && double.IsFinite(value))
                others.Add(value);
        }

        others.Sort();
        int tail = (int)(TailShare * others.Count);
        return others is [] ? (usual, usual) : (Math.Min(others[tail], usual), Math.Max(others[^(tail + 1)], usual));
    }

    private static SlotScale ChooseSlot(FuzzyClusteringModel model, UserSample sample, PlacedRows rows, int[] scored, int slot, int watched)
    {
        int count = 0, wanted = Math.Min(scored.Length, RangeRows);
        Span<double> values = stackalloc double[wanted], offsets = stackalloc double[wanted];
        for (int k = 0; k < wanted; k++)
        {
            int i = scored[(int)((long)k * scored.Length / wanted)];
            if (rows.Values[i][watched] is var value && double.IsFinite(value))
                (values[count], offsets[count++]) = (value, Math.Abs(value - model.CenterMatrix[rows.Placements[i].Cluster][slot]));
        }

        double origin = sample.Data.Units.Origin[slot];
        if (count == 0)
            return new(slot, origin, Width: 1, Median: 0, OffsetWidth: 1);
        values[..count].Sort();
        offsets[..count].Sort();
        int tail = (int)(TailShare * count);
        double low = values[tail], high = values[count - 1 - tail], median = values[count / 2];
        if (low == high)
            (low, high) = FindRangeOfExceptions(rows.Values, scored, watched, median);

        // A range is wider than the rounding of its values. A constant has only its own size to go by, and 0 only that of the data.
        double least = Math.Max(
            LeastShareOfExtent * Math.Max(Math.Abs(low - origin), Math.Abs(high - origin)),
            low < high ? 1e-12 * Math.Abs(median)
            : median != 0 ? LeastShareOfExtent * Math.Abs(median)
            : Math.ScaleB(LeastShareOfExtent * LeastShareOfExtent, sample.Data.Units.LengthExponent + WorkingUnits.LargestExponent));
        double width = Math.Clamp(Math.Max(high - low, least), Least, Most);
        low = Math.Min(low, median + ((high - low - width) / 2));
        return new(
            slot, low, width, (float)Math.Clamp((median - low) / width, 0, 1),
            Math.Clamp(Math.Max(2 * offsets[count - 1 - (2 * tail)], Math.Max(least, LeastShareOfExtent * width)), Least, Most));
    }
}

/// <summary>A sample's rows as a model sees them.</summary>
/// <param name="Placements">Where the model puts each row.</param>
/// <param name="HeldOut">Where it might put each if it had not been fitted to it.</param>
/// <param name="Values">The rows' values in the watched slots (rows x watched).</param>
internal sealed record PlacedRows(Placement[] Placements, Placement[] HeldOut, Matrix Values);
