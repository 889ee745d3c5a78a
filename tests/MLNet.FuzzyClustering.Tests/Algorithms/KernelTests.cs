namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>The fused pass and the scorer against <see cref="PlainFuzzyCMeans"/>.</summary>
[Trait("Category", "Kernel")]
[Trait("Category", "Quick")]
public sealed class KernelTests
{
    // A float rounds at 6e-8, and the data is of size 1. A power multiplies a distance's error by its exponent.
    private const double Rounding = 2e-6;

    /// <summary>Rows, features and clusters on each side of a vector (4 to 32), a tile (2, 4), a block (320) and a batch (2,560).</summary>
    private static readonly (int Rows, int Features, int Clusters)[] Sizes =
    [
        (1, 1, 1), (2, 1, 2), (3, 5, 1), (7, 1, 3), (15, 2, 4), (17, 3, 5), (31, 4, 2), (32, 7, 7), (33, 8, 8), (63, 9, 9),
        (319, 17, 3), (320, 1, 17), (321, 6, 6), (641, 33, 2), (100, 131, 5), (400, 3, 37), (2561, 5, 3),
    ];

    public static TheoryData<int, int, int, double> Cases()
    {
        TheoryData<int, int, int, double> cases = [];
        foreach (var (rows, features, clusters) in Sizes)
        {
            foreach (double m in (double[])[1.001, 1.3, 2, 3.5, 20])
                cases.Add(rows, features, clusters, m);
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void AnIterationMatchesThePlainLoop(int rows, int features, int clusters, double m) =>
        CheckIteration(DataSets.Uniform(rows, features, seed: rows), null, clusters, m);

    [Theory]
    [MemberData(nameof(Cases))]
    public void AnIterationWithWeightsAndGapsMatchesThePlainLoop(int rows, int features, int clusters, double m)
    {
        // Gaps in every other block only, so that complete and incomplete blocks meet in one pass. Each row keeps a value.
        var random = new Random(rows);
        double[][] data = DataSets.Uniform(rows, features, seed: rows);
        for (int i = 1; i < rows; i++)
        {
            for (int j = 0; j < features; j++)
                data[i][j] = i / 320 % 2 == 0 && j != i % features && random.Next(4) == 0 ? double.NaN : data[i][j];
        }

        CheckIteration(data, DataSets.Point(rows, () => 0.1 + (10 * random.NextDouble())), clusters, m);
    }

    [Theory]
    [InlineData(1.3)]
    [InlineData(2)]
    public void ManyIterationsStayWithThePlainLoop(double m)
    {
        double[][] rows = DataSets.Wine.Standardized().Rows, centers = [rows[0], rows[1], rows[2]];
        var model = Train.Model(
            rows.AsDoubles(), new() { InitialCenters = centers, Fuzzifier = m, MaximumNumberOfIterations = 12, OptimizationTolerance = 0 });

        Assert.Equal(12, model.Summary.Iterations);
        foreach (double objective in model.Summary.ObjectiveHistory)
        {
            centers = PlainFuzzyCMeans.Update(rows, centers, m);
            Expect.Relative(PlainFuzzyCMeans.Objective(rows, centers, m), objective, 1e-5);
        }

        Expect.Close(centers, model.Centers, 1e-5);
    }

    [Theory]
    [InlineData(1.001)]
    [InlineData(2)]
    [InlineData(20)]
    public void RowsOnOneCenterOrTwoMatchThePlainLoop(double m)
    {
        double[][] rows = DataSets.Uniform(50, 3, seed: 1), start = [rows[0], rows[49], rows[49], rows[20]];

        var model = Train.Model(rows.AsSingles(), new() { InitialCenters = start, Fuzzifier = m, MaximumNumberOfIterations = 1 });

        Expect.Close(PlainFuzzyCMeans.Update(rows, start, m), model.Centers, Tolerance(m));
    }

    [Fact]
    public void TightClustersFarApartKeepTheirDistances()
    {
        // The dot-product form of a distance would be wrong by 1e4² * 6e-8, which is more than the distance itself.
        double[][] start = [[-1e4, 3e3], [1e4, 1e4], [1e4 + 8, 1e4]];
        double[][] rows = DataSets.Around(start, [200, 200, 200], new Random(1)).Rows.Map((value, _) => (float)value);

        var model = Train.Model(rows.AsSingles(), new() { InitialCenters = start, Fuzzifier = 2, MaximumNumberOfIterations = 1 });

        Expect.Close(PlainFuzzyCMeans.Update(rows, start, 2), model.Centers, Rounding * 1e4);
        Expect.Relative(PlainFuzzyCMeans.Objective(rows, model.Centers, 2), model.Summary.Objective, 1e-3);
    }

    private static double Tolerance(double m) => Rounding * Math.Max(1, Math.Max(m, m / (m - 1)) / 4);

    private static void CheckIteration(double[][] rows, double[]? weights, int clusters, double m)
    {
        double[][] start = DataSets.Uniform(clusters, rows[0].Length, seed: -1 - rows.Length);
        var data = rows.AsSingles(weights);
        var stage = Train.Stage(data, new()
        {
            InitialCenters = start,
            Fuzzifier = m,
            MaximumNumberOfIterations = 1,
            ExampleWeightColumnName = weights is null ? null : "Weight",
            MissingValues = MissingValueHandling.UseAvailable,
        });

        var centers = stage.Model.Centers;
        double[][] expected = PlainFuzzyCMeans.Update(rows, start, m, weights);

        // Only near m = 1 can a center that is the nearest of no row have no weight in float. WarningTests covers that case.
        if (m < 1.01)
            expected = [.. expected.Select((center, c) => center.Select((x, j) => double.IsNaN(x) ? centers[c][j] : x).ToArray())];
        Expect.Close(expected, centers, Tolerance(m));
        double objective = PlainFuzzyCMeans.Objective(rows, centers, m, weights);
        Assert.Equal(objective, stage.Model.Summary.Objective, (Tolerance(m) * objective) + (Rounding * Rounding));

        var scored = stage.Transform(data);
        double[][] distances = [.. rows.Select(row => centers.Select(center => PlainFuzzyCMeans.Distance(row, center)).ToArray())];
        Expect.Close(rows.Select(row => PlainFuzzyCMeans.Memberships(row, centers, m)), scored.Memberships(), Tolerance(m));
        Expect.Close(distances, scored.Vectors("Score"), Rounding * rows[0].Length);
        Assert.Equal(distances.Select(row => 1 + Array.IndexOf(row, row.Min())), scored.Labels());
    }
}
