using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>The weighted rows that partitions are judged on. They are dense, and lack no value.</summary>
internal sealed class ShapeSample
{
    /// <summary>Up to this many distinct rows, each that repeats can be a cluster. More are taken for rounded measurements.</summary>
    public const int FewRows = 20;

    // Rounding matters once fewer than this share of the rows differ.
    private const double RoundedShare = 0.9;

    private const int RowsPerCluster = 60, FewestRows = 200, MostRows = 12_000, MostValues = 1 << 23;
    private const int UsualRows = 3000, MostDonors = 1000, FewestDonors = 20;

    /// <param name="rows">In any units. A missing value is NaN.</param>
    /// <param name="weights">The weight of the data that each row stands for.</param>
    /// <param name="seed">Decides how rounded values are spread.</param>
    /// <param name="lengthExponent">The rows' unit is 2 to this power, in the user's units.</param>
    public ShapeSample(Matrix rows, double[] weights, int seed, int lengthExponent = 0)
    {
        Rows = MatrixRows.Normalize(rows, out var units);
        Fill(Rows);
        DistinctRows = Enumerable.Range(0, Rows.Rows).DistinctBy(i => Rows[i].ToArray(), new RowValueComparer()).Count();
        if (DistinctRows > FewRows && DistinctRows < RoundedShare * Rows.Rows)
            Unround(Rows, new Random(seed));
        (Weights, Units, LengthExponent) = (CountAsRows(weights), units, units.LengthExponent + lengthExponent);
        var whole = Cluster.OfAll(Rows, Weights);
        (TotalWeight, Scatter) = (whole.Weight, whole.Scatter);
    }

    /// <summary>In working units.</summary>
    public Matrix Rows { get; }

    /// <summary>They add up to the number of unweighted rows that would be as much evidence.</summary>
    public double[] Weights { get; }

    public double TotalWeight { get; }

    /// <summary>The weighted sum of the squared distances to the mean.</summary>
    public double Scatter { get; }

    /// <summary>The way back to the rows as they were given.</summary>
    public WorkingUnits Units { get; }

    /// <summary>A working unit of length is 2 to this power, in the user's units.</summary>
    public int LengthExponent { get; }

    /// <summary>How many of the rows differed in the data.</summary>
    public int DistinctRows { get; }

    /// <summary>The rows that it takes to show so many clusters, or as many as there is room for at this width.</summary>
    public static int Size(int clusters, double valuesPerRow) =>
        (int)Math.Clamp(MostValues / valuesPerRow, FewestRows, Math.Clamp((long)RowsPerCluster * clusters, UsualRows, MostRows));

    /// <summary>
    /// Rows at even steps of the running weight, for a test that takes no weights. They are as many as the weights are worth, so that
    /// heavy rows seldom repeat and pass for clusters.
    /// </summary>
    public int[] DrawUnweighted()
    {
        var (drawn, sum) = (new int[(int)Math.Round(TotalWeight)], 0.0);
        for (int k = 0, next = 0; k < drawn.Length; k++)
        {
            while (next < Weights.Length && sum < (k + 0.5) * TotalWeight / drawn.Length)
                sum += Weights[next++];
            drawn[k] = next - 1;
        }

        return drawn;
    }

    /// <summary>Scales weights to their worth in rows, which is (Σw)²/Σw². A few heavy rows count as their repeats.</summary>
    private static double[] CountAsRows(double[] weights)
    {
        double rows = weights.Length <= FewRows ? Math.Max(weights.Length, weights.Sum()) : weights.Length;
        double largest = weights.Length <= FewRows ? weights.Max() : FindCap(weights);

        // The floor keeps a cluster of very light rows from having no weight at all.
        double[] shares = Array.ConvertAll(weights, weight => Math.Clamp(weight / largest, 1e-30, 1));
        double total = shares.Sum(), worth = Math.Max(total * total / RowMath.Dot(shares, shares), Math.Min(rows, FewestRows));
        return Array.ConvertAll(shares, share => share * (worth / total));
    }

    /// <summary>
    /// The largest weight that leaves no row more than one part in <see cref="FewRows"/>. A row that outweighs all others would make
    /// every partition look alike.
    /// </summary>
    private static double FindCap(double[] weights)
    {
        double[] sorted = [.. weights.OrderDescending()];
        return Enumerable.Range(0, FewRows)
            .Min(capped => Math.Min(sorted.Skip(capped).Sum(weight => weight / (FewRows - capped)), sorted[0]));
    }

    /// <summary>Spreads each value evenly over its feature's smallest step. Otherwise the copies of a rounded row make a cluster.</summary>
    private static void Unround(Matrix rows, Random random)
    {
        for (int j = 0; j < rows.Columns; j++)
        {
            double[] values = [.. Enumerable.Range(0, rows.Rows).Select(i => rows[i][j]).Distinct().Order()];
            double step = values.Zip(values.Skip(1), (lower, upper) => upper - lower).DefaultIfEmpty().Min();
            for (int i = 0; i < rows.Rows; i++)
                rows[i][j] += step * (random.NextDouble() - 0.5);
        }
    }

    /// <summary>Missing values come from similar rows. A mean would make clusters of its own, and a center would flatter a fit.</summary>
    private static void Fill(Matrix rows)
    {
        if (!rows.Values.Contains(double.NaN))
            return;
        int count = Math.Min(rows.Rows, MostDonors);
        int[] evenlySpaced = [.. Enumerable.Range(0, count).Select(k => (int)((long)k * rows.Rows / count))];

        // The values of a few donors, lent to all the other rows, would divide those into clusters. Such a feature is left out.
        for (int j = 0; j < rows.Columns; j++)
        {
            if (evenlySpaced.Count(i => !double.IsNaN(rows[i][j])) >= Math.Min(FewestDonors, count / 4))
                continue;
            for (int i = 0; i < rows.Rows; i++)
                rows[i][j] = 0;
        }

        var donors = new NearestDonors(rows, evenlySpaced, scales: [.. Enumerable.Repeat(1.0, rows.Columns)]);
        for (int i = 0; i < rows.Rows; i++)
        {
            if (rows[i].Contains(double.NaN))
                donors.Fill(rows[i], firstDonor: i);
        }
    }
}
