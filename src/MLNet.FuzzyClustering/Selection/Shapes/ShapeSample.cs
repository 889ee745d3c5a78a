using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Evaluation;
using MLNet.FuzzyClustering.Evaluation.Validity;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>The rows that a partition's shape is judged on: a bounded sample with equal weights and no missing values.</summary>
/// <param name="Rows">In working units.</param>
/// <param name="Labels">Each row's cluster, from 0.</param>
/// <param name="LengthExponent">As in <see cref="WorkingUnits"/>.</param>
/// <param name="DistinctRows">How many of the rows differed in the data.</param>
internal sealed record ShapeSample(Matrix Rows, int[] Labels, int LengthExponent, int DistinctRows)
{
    /// <summary>Up to this many distinct rows, each that repeats can be a cluster. More are taken for rounded measurements.</summary>
    public const int FewRows = 20;

    // Rounding matters once fewer than this share of the rows differ.
    private const double RoundedShare = 0.9;

    private const int UsualRows = 2000, RowsPerCluster = 50, MostRows = 10_000, FewestRows = 200, MostValues = 1 << 23;

    /// <summary>The size for a sweep that may go up to so many clusters. It is the same for each of its trials.</summary>
    public static int Size(int clusters) => (int)Math.Clamp((long)RowsPerCluster * clusters, UsualRows, MostRows);

    public static ShapeSample Read(ScoredRows rows, int size, int seed)
    {
        var sample = new PrioritySample<LabeledPoint>(Math.Clamp(MostValues / rows.Dimensions, FewestRows, size), seed);
        foreach (var block in rows.Read())
            block.Offer(sample, LabeledPoint.Copy, completeOnly: false);

        var points = sample.ToArray();
        double[][] filled = Fill([.. points.Select(point => point.Item.Features)]);
        int[] drawn = Equalize([.. points.Select(point => point.Weight)]);
        double[][] drawnRows = Array.ConvertAll(drawn, i => filled[i]);
        var matrix = MatrixRows.Normalize(Matrix.FromRows(drawnRows), out int exponent);
        int distinct = drawnRows.Distinct(new SameValues()).Count();
        if (distinct > FewRows && distinct < RoundedShare * drawn.Length)
            Unround(matrix, new Random(seed));
        return new(matrix, [.. drawn.Select(i => points[i].Item.Label)], exponent, distinct);
    }

    /// <summary>
    /// Spreads each value evenly over its feature's smallest step. Otherwise the copies of a rounded row make a perfect cluster.
    /// </summary>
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

    /// <summary>
    /// Takes rows at even steps of the running weight. It takes as many as the weights are worth, (Σw)²/Σw², so that heavy rows
    /// seldom repeat and pass for clusters. Equal weights give each row once, unless the rows are few.
    /// </summary>
    private static int[] Equalize(double[] weights)
    {
        double largest = weights.Max(), total = weights.Sum(weight => weight / largest), sum = 0;
        double worth = total * total / weights.Sum(weight => Math.Pow(weight / largest, 2));
        double rows = weights.Length <= FewRows ? Math.Max(weights.Length, weights.Sum()) : weights.Length;
        var drawn = new int[(int)Math.Round(Math.Max(worth, Math.Min(rows, FewestRows)))];
        for (int k = 0, next = 0; k < drawn.Length; k++)
        {
            while (next < weights.Length && sum < (k + 0.5) * total / drawn.Length)
                sum += weights[next++] / largest;
            drawn[k] = next - 1;
        }

        return drawn;
    }

    /// <summary>
    /// Fills each missing value from the nearest row that has it. A mean would make clusters of its own, and a row's center would
    /// flatter the partition.
    /// </summary>
    private static double[][] Fill(double[][] rows) => Array.ConvertAll(rows, row =>
    {
        if (!row.Any(double.IsNaN))
            return row;
        double[] distances = Array.ConvertAll(rows, other => RowMath.MeanDifference(row, other, []));
        return [.. row.Select((value, j) => double.IsNaN(value) ? Nearest(rows, distances, j) : value)];
    });

    private static double Nearest(double[][] rows, double[] distances, int feature)
    {
        (double value, double least) = (0, double.PositiveInfinity);
        for (int i = 0; i < rows.Length; i++)
        {
            if (distances[i] < least && !double.IsNaN(rows[i][feature]))
                (value, least) = (rows[i][feature], distances[i]);
        }

        return value;
    }
}
