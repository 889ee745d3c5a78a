using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// The weighted sample of rows on which <see cref="PartitionShape"/>, <see cref="CountSurvey"/> and <see cref="StructureTest"/> work. Its
/// rows are dense, and have no missing values.
/// </summary>
internal sealed class ShapeSample
{
    /// <summary>
    /// The largest number of rows that counts as very small data. With up to this many distinct rows, each repeated row can be a cluster.
    /// With more, repeated rows are assumed to come from rounded measurements.
    /// </summary>
    public const int SmallDataRows = 20;

    // The values are treated as rounded if less than this fraction of the rows are distinct.
    private const double RoundedDataDistinctShare = 0.9;

    private const int RowsPerCluster = 60, FewestRows = 200, MostRows = 12_000, MostValues = 1 << 23;
    private const int DefaultRows = 3000, MostDonors = 1000, FewestDonors = 20;

    /// <param name="rows">The rows (rows x features), in any units. A missing value is NaN.</param>
    /// <param name="weights">The weight of the data that each row stands for.</param>
    /// <param name="seed">The seed of the noise that is added to rounded values.</param>
    /// <param name="lengthExponent">One unit of <paramref name="rows"/> is 2 to this power in the user's units.</param>
    public ShapeSample(Matrix rows, double[] weights, int seed, int lengthExponent = 0)
    {
        Rows = MatrixRows.ToWorkingUnits(rows, out var units);
        ImputeMissingValues(Rows);
        DistinctRows = Enumerable.Range(0, Rows.Rows).DistinctBy(i => Rows[i].ToArray(), new RowValueComparer()).Count();
        if (DistinctRows > SmallDataRows && DistinctRows < RoundedDataDistinctShare * Rows.Rows)
            JitterRoundedValues(Rows, new Random(seed));
        (Weights, Units, LengthExponent) = (ToEffectiveRowCounts(weights), units, units.LengthExponent + lengthExponent);
        var whole = CenteredRows.OfAll(Rows, Weights);
        (TotalWeight, Scatter) = (whole.Weight, whole.Scatter);
    }

    /// <summary>The rows (rows x features), in the sample's own working units.</summary>
    public Matrix Rows { get; }

    /// <summary>
    /// The weight of each row. The weights add up to the effective sample size, which is the number of unweighted rows that would give as
    /// much evidence.
    /// </summary>
    public double[] Weights { get; }

    /// <summary>The sum of <see cref="Weights"/>, which is the effective sample size and not the total weight of the data.</summary>
    public double TotalWeight { get; }

    /// <summary>The weighted sum of the squared distances to the mean, in working units.</summary>
    public double Scatter { get; }

    /// <summary>Converts from the sample's working units back to the units that the rows were given in.</summary>
    public WorkingUnits Units { get; }

    /// <summary>A working unit of length is 2 to this power, in the user's units.</summary>
    public int LengthExponent { get; }

    /// <summary>The number of distinct rows, counted before any noise is added to rounded values.</summary>
    public int DistinctRows { get; }

    /// <summary>
    /// Returns the number of rows that a sample needs in order to show the given number of clusters, or fewer if rows with this many values
    /// would take too much memory.
    /// </summary>
    public static int Size(int clusters, double valuesPerRow) =>
        (int)Math.Clamp(MostValues / valuesPerRow, FewestRows, Math.Clamp((long)RowsPerCluster * clusters, DefaultRows, MostRows));

    /// <summary>
    /// Returns the indices of rows taken at even steps of the cumulative weight, for a test that takes no weights. Their number is the
    /// effective sample size, so that heavy rows are seldom repeated and mistaken for clusters.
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

    /// <summary>
    /// Caps the weights, and scales them to add up to the effective sample size (Σw)²/Σw². That size is raised to at least the number of
    /// rows or <see cref="FewestRows"/>, whichever is less. In very small data, a row's weight counts as its number of repeats.
    /// </summary>
    private static double[] ToEffectiveRowCounts(double[] weights)
    {
        double rows = weights.Length <= SmallDataRows ? Math.Max(weights.Length, weights.Sum()) : weights.Length;
        double largest = weights.Length <= SmallDataRows ? weights.Max() : FindWeightCap(weights);

        // The floor keeps a cluster of very light rows from having no weight at all.
        double[] shares = Array.ConvertAll(weights, weight => Math.Clamp(weight / largest, 1e-30, 1));
        double total = shares.Sum(),
            effectiveRows = Math.Max(total * total / RowMath.Dot(shares, shares), Math.Min(rows, FewestRows));
        return Array.ConvertAll(shares, share => share * (effectiveRows / total));
    }

    /// <summary>
    /// Returns the largest cap on the weights that leaves no row with more than 1/<see cref="SmallDataRows"/> of the total. A row that
    /// outweighs all others would make every partition look alike.
    /// </summary>
    private static double FindWeightCap(double[] weights)
    {
        double[] sorted = [.. weights.OrderDescending()];
        return Enumerable.Range(0, SmallDataRows)
            .Min(capped => Math.Min(sorted.Skip(capped).Sum(weight => weight / (SmallDataRows - capped)), sorted[0]));
    }

    /// <summary>
    /// Adds uniform noise to each value, as wide as the smallest step between the values of its feature. Otherwise the copies of a rounded
    /// row would form a cluster.
    /// </summary>
    private static void JitterRoundedValues(Matrix rows, Random random)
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
    /// Fills in missing values from similar rows, called donors. Filling them with the mean would create artificial clusters, and filling
    /// them from a center would make that fit look better than it is.
    /// </summary>
    private static void ImputeMissingValues(Matrix rows)
    {
        if (!rows.Values.Contains(double.NaN))
            return;
        int count = Math.Min(rows.Rows, MostDonors);
        int[] evenlySpaced = [.. Enumerable.Range(0, count).Select(k => (int)((long)k * rows.Rows / count))];

        // If only a few donors have a feature, copying their values would divide the other rows into clusters. Such a feature is
        // set to 0 in every row.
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
