using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>
/// One machine takes its layout from its first block of rows. If the first shard has a whole block, this is the same layout. Otherwise
/// the shards that together have one vote, so that an outlier in a tiny first shard cannot become the origin.
/// </summary>
internal static class CommonLayout
{
    /// <param name="votes">In the order of the shards. It is read only as far as needed.</param>
    /// <param name="dimensions">The number of features.</param>
    public static RowLayout Of(IEnumerable<LayoutVote> votes, int dimensions)
    {
        List<LayoutVote> taken = [];
        int[] rowsWithFeature = new int[dimensions];
        foreach (var vote in votes.Where(vote => vote.Rows > 0))
        {
            taken.Add(vote);
            for (int j = 0; j < dimensions; j++)
                rowsWithFeature[j] += double.IsNaN(vote.Layout.Origin[j]) ? 0 : vote.Rows;
            if (rowsWithFeature.Min() >= Panel.Height)
                break;
        }

        return taken is [var only] ? only.Layout : new(
            [.. Enumerable.Range(0, dimensions).Select(j => Median(taken, layout => layout.Origin[j]))],
            IsSparse: Median(taken, layout => layout.IsSparse ? 1 : 0) == 1);
    }

    /// <summary>Over the first block's worth of rows that have a value; NaN if none has.</summary>
    private static double Median(List<LayoutVote> votes, Func<RowLayout, double> value)
    {
        var (counted, rows) = (new List<(double Value, int Rows)>(), 0);
        foreach (var vote in votes.Where(vote => !double.IsNaN(value(vote.Layout))).TakeWhile(_ => rows < Panel.Height))
        {
            counted.Add((value(vote.Layout), Math.Min(vote.Rows, Panel.Height - rows)));
            rows += counted[^1].Rows;
        }

        int passed = 0;
        return counted.Order().FirstOrDefault(vote => 2 * (passed += vote.Rows) > rows, (Value: double.NaN, Rows: 0)).Value;
    }
}
