using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Sharding.Messages;

namespace MLNet.FuzzyClustering.Sharding.Caller;

/// <summary>Chooses, for <see cref="ShardedSource"/>, the layout (origin, and dense or sparse storage) that all shards use.</summary>
/// <remarks>
/// A fit on one machine takes its layout from the first block of rows. If the first shard has a whole block, this gives the same layout.
/// Otherwise it takes the median over the first shards that together fill a block, weighted by their rows, so that an outlier in a tiny
/// first shard cannot become the origin.
/// </remarks>
internal static class CommonLayout
{
    /// <param name="proposals">Each shard's proposal, in the order of the shards. The sequence is enumerated only as far as needed.</param>
    /// <param name="dimensions">The number of features.</param>
    public static RowLayout Of(IEnumerable<LayoutProposal> proposals, int dimensions)
    {
        List<LayoutProposal> taken = [];
        int[] rowsWithFeature = new int[dimensions];
        foreach (var proposal in proposals.Where(proposal => proposal.Rows > 0))
        {
            taken.Add(proposal);
            for (int j = 0; j < dimensions; j++)
                rowsWithFeature[j] += double.IsNaN(proposal.Layout.Origin[j]) ? 0 : proposal.Rows;
            if (rowsWithFeature.Min() >= Panel.Height)
                break;
        }

        return taken is [var only] ? only.Layout : new(
            [.. Enumerable.Range(0, dimensions).Select(j => Median(taken, layout => layout.Origin[j]))],
            IsSparse: Median(taken, layout => layout.IsSparse ? 1 : 0) == 1);
    }

    /// <summary>
    /// Returns the median of a value over the proposals, weighted by their rows. Only the first block's worth of rows whose value is not
    /// NaN counts. The result is NaN if there are none.
    /// </summary>
    private static double Median(List<LayoutProposal> proposals, Func<RowLayout, double> value)
    {
        var (counted, rows) = (new List<(double Value, int Rows)>(), 0);
        foreach (var proposal in proposals.Where(proposal => !double.IsNaN(value(proposal.Layout))).TakeWhile(_ => rows < Panel.Height))
        {
            counted.Add((value(proposal.Layout), Math.Min(proposal.Rows, Panel.Height - rows)));
            rows += counted[^1].Rows;
        }

        int cumulativeRows = 0;
        return counted.Order().FirstOrDefault(proposal => 2 * (cumulativeRows += proposal.Rows) > rows, (Value: double.NaN, Rows: 0)).Value;
    }
}
