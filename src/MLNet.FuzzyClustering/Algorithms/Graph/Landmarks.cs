using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Graph;

/// <summary>
/// The nodes of the neighbor graph: the distinct rows of small data, or those of a weighted sample of large data. Equal rows become one
/// landmark, because they would otherwise be each other's only neighbors.
/// </summary>
/// <param name="Points">The landmarks (landmarks x features) in working units, in the order of their first rows.</param>
/// <param name="Weights">The weight of the rows that each stands for.</param>
/// <param name="RowWeight">The average weight of one of the rows that were drawn, or of a row of weight 1 if none were left out.</param>
internal sealed record Landmarks(Matrix Points, double[] Weights, double RowWeight)
{
    // Training holds the landmarks in this many copies at most: the sample, this matrix and the model's, and two for each search.
    private const int Copies = 7;

    // The size of a Poisson sample varies, so it aims at this many deviations below the limit.
    private const double Deviations = 3;

    public int Count => Points.Rows;

    /// <param name="data">The rows.</param>
    /// <param name="limit">The most landmarks.</param>
    /// <param name="required">The positions of distinct rows that a sample has to contain.</param>
    /// <param name="random">Supplies the seed of the sample.</param>
    /// <param name="runner">Runs the passes.</param>
    public static Landmarks Choose(TrainingData data, int limit, IEnumerable<long> required, Random random, PassRunner runner)
    {
        long count = Math.Min(data.Rows.Count, limit);
        MemoryBudget.Require(
            (double)Copies * sizeof(double) * count * data.Rows.Dimensions,
            MessageText.Join(
                $"It has to hold {MessageFormat.Count(count, "row")} of {Mention.FeatureColumn(data.FeatureColumnName)} as dense vectors.",
                "Reduce the features, or lower MaximumNumberOfLandmarks."));

        bool isSampled = data.Rows.Count > limit;
        int size = (int)Math.Max(limit - (Deviations * Math.Sqrt(limit)), limit / 2);
        var (rows, weights) =
            MatrixRows.FromBlocks(isSampled ? CoresetSampler.Draw(data.Rows, size, required, random, runner) : data.Rows.HoldAll());

        // Adding 0 turns a negative zero into 0, so that equal rows have equal bits.
        foreach (ref double value in rows.Values.AsSpan())
            value += 0;
        var groups = Enumerable.Range(0, rows.Rows).GroupBy(row => row, CompareRows(rows)).ToList();
        int kept = Math.Min(groups.Count, limit);
        groups = [.. Enumerable.Range(0, kept).Select(i => groups[(int)((long)i * groups.Count / kept)])];

        double total = weights.Sum();
        return new(
            rows.SelectRows(groups.ConvertAll(same => same.Key)), [.. groups.Select(same => same.Sum(row => weights[row]))],
            total / (isSampled ? rows.Rows : data.EffectiveRowCount(total)));
    }

    private static EqualityComparer<int> CompareRows(Matrix rows) => EqualityComparer<int>.Create(
        (first, second) => rows[first].SequenceEqual(rows[second]),
        row =>
        {
            HashCode hash = default;
            hash.AddBytes(MemoryMarshal.AsBytes(rows[row]));
            return hash.ToHashCode();
        });
}
