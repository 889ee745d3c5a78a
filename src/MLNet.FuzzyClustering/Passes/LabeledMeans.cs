using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Computes the means of a sample's rows by labels that were found in other coordinates.</summary>
internal static class LabeledMeans
{
    /// <summary>Returns the mean of each label's rows (labels x features). A label without rows gets the mean of all.</summary>
    public static Matrix Of(HeldRows sample, int[] labels, int count, PassRunner runner)
    {
        var fallback = RowMean.Of(sample, runner).SelectRows(new int[count]);
        var (means, next) = (new WeightedMeans(count, sample), 0);
        var labelsOfBlocks = sample.Blocks.ToDictionary(block => block, block => labels[next..(next += block.Count)]);
        return means.ComputeMeans(sample.RunPass(new MeansPass(labelsOfBlocks, count, means), runner), fallback);
    }

    private sealed class MeansPass(Dictionary<RowBlock, int[]> labels, int count, WeightedMeans means) : Pass
    {
        public override int StatisticsLength => means.Length;

        public override int ScratchColumns => count;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var shares = scratch.Slice(0, count);
            shares.Values.Clear();
            foreach (var (i, label) in labels[block].Index())
                shares[i, label] = block.Weights[i, 0];
            means.Add<T>(block, shares, statistics);
        }
    }
}
