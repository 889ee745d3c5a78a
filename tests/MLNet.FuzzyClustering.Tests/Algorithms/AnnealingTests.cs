namespace MLNet.FuzzyClustering.Tests.Algorithms;

public sealed class AnnealingTests
{
    private const int DataSeeds = 5, StartsEach = 20;

    /// <summary>A prototype in double reached the best optimum in 100 of 100 runs against 59, on one draw of this data.</summary>
    [Fact]
    public void AnnealingEscapesPoorStartsOnClustersOfDifferentSpread()
    {
        static double[][] Draw(Random random) =>
            [.. random.Blob(200, 0, 0, 2), .. random.Blob(50, 12, 0, 0.5), .. random.Blob(50, 12, 5, 0.5)];
        double[][] truth = [[0, 0], [12, 0], [12, 5]];

        int annealed = CountBest(Runs(Draw, truth, annealing: true)), plain = CountBest(Runs(Draw, truth, annealing: false));

        Assert.InRange(annealed, 85, 100);
        Assert.InRange(plain, 40, 75);
    }

    /// <summary>The prototype reached it in 0 of 100 runs against 84, because centers merge while λ is high.</summary>
    [Fact]
    public void AnnealingMergesClustersThatAreAlikeAndWarnsOfIt()
    {
        static double[][] Draw(Random random) => [.. Scenes.Square(6).SelectMany(corner => random.Blob(75, corner[0], corner[1], 1))];

        var annealed = Runs(Draw, Scenes.Square(6), annealing: true);

        Assert.InRange(2 * CountBest(annealed), 0, CountBest(Runs(Draw, Scenes.Square(6), annealing: false)));
        Assert.Contains(annealed.SelectMany(run => run.Warnings), warning =>
            warning.Contains("Annealing merges", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(52)]
    public void LambdaFollowsThePapersScheduleAndAShortRunSaysSo(int iterations)
    {
        var model = Train.Catalog.KLFuzzyCMeans(new() { NumberOfClusters = 2, Annealing = true, MaximumNumberOfIterations = iterations })
            .Fit(DataSets.Iris.AsSingles()).Model;

        Assert.Equal(8 / Math.Log(2 + iterations), model.Lambda, 1e-12);
        Assert.False(model.Summary.Converged);
        Expect.Mentions(model.Summary.Warnings[0], "ran out during annealing", "MaximumNumberOfIterations", "53");
    }

    /// <summary>The blobs are so far apart that the parameters stand still from the start.</summary>
    [Theory]
    [InlineData(4, 6)]
    [InlineData(2, 53)]
    [InlineData(0.5, 67)]
    [InlineData(0, 97)]
    public void ConvergenceIsTestedOnlyOnceLambdaIsFinal(double lambda, int steps)
    {
        var data = DataSets.Around([[0, 0], [100, 0]], [50, 50], new(1)).AsSingles();

        var model = Train.Catalog.KLFuzzyCMeans(new() { NumberOfClusters = 2, Annealing = true, Lambda = lambda }).Fit(data).Model;

        Assert.Equal((lambda, true, steps + 1), (model.Lambda, model.Summary.Converged, model.Summary.Iterations));
    }

    [Fact]
    public void AnnealingToZeroGivesAHardPartitionWithTheMeansOfItsRows()
    {
        var random = new Random(1);
        double[][] rows = [.. random.Blob(200, 0, 0, 2), .. random.Blob(50, 6, 0, 0.5)];

        var stage = Train.Catalog.KLFuzzyCMeans(new() { NumberOfClusters = 2, Annealing = true, Lambda = 0 }).Fit(rows.AsDoubles());

        double[][] memberships = stage.Transform(rows.AsDoubles()).Memberships();
        Assert.All(memberships, row => Assert.Equal([0, 1], row.Order()));
        Expect.Close(
            Plain.Weigh(memberships, [.. rows.Select(_ => 1.0)], u => u).Select(u => Plain.Mean(rows, u)), stage.Model.Centers, 1e-5);
        Assert.InRange(Scenes.WorstMiss([[0, 0], [6, 0]], stage.Model), 0, 0.5);
    }

    /// <summary>
    /// The counts depend on the draw of the data, so they are checked against the textbook iteration from the same starts.
    /// </summary>
    private static int CountBest(List<Run> runs)
    {
        // A start on the edge between two optima can go either way with the rounding.
        Assert.InRange(runs.Count(run => run.IsBest != run.IsBestByTextbook), 0, runs.Count / 50);
        return runs.Count(run => run.IsBest);
    }

    /// <summary>
    /// From random rows as centers, with the covariance of all the data. The best optimum is the one at the true centers.
    /// </summary>
    private static List<Run> Runs(Func<Random, double[][]> draw, double[][] truth, bool annealing) =>
        [.. Enumerable.Range(0, DataSeeds).SelectMany(seed =>
        {
            var random = new Random(seed);
            double[][] rows = draw(random);
            double[] ones = [.. rows.Select(_ => 1.0)];
            double[][] covariance = Plain.Scatter(rows, ones, Plain.Mean(rows, ones)).ToRowArrays();
            double best = Train.Catalog.KLFuzzyCMeans(new() { InitialCenters = truth }).Fit(rows.AsDoubles()).Model.Summary.Objective;
            return Enumerable.Range(0, StartsEach).Select(_ =>
            {
                double[][] shuffled = [.. rows];
                random.Shuffle(shuffled);
                var summary = Train.Catalog.KLFuzzyCMeans(new()
                {
                    InitialCenters = shuffled[..truth.Length],
                    InitialCovariances = [.. truth.Select(_ => covariance)],
                    InitialProportions = ones[..truth.Length],
                    Annealing = annealing,
                }).Fit(rows.AsDoubles()).Model.Summary;
                double textbook = PlanarMixture.Fit(rows, shuffled[..truth.Length], covariance, annealing, summary.Iterations);
                return new Run(summary.Objective < best + 0.01, textbook < best + 0.01, summary.Warnings);
            });
        })];

    private sealed record Run(bool IsBest, bool IsBestByTextbook, IReadOnlyList<string> Warnings);
}
