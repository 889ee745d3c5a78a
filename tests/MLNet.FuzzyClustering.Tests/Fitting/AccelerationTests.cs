using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Tests.Fitting;

public sealed class AccelerationTests
{
    private static readonly double[][] Overlapping = DataSets.WideBlobs(dimensions: 4, gap: 2, [300, 200, 150, 100, 100], seed: 1).Rows;

    [Fact]
    public void ItEndsWhereAPlainLoopInDoublesDoesInLessThanHalfTheIterations()
    {
        double[][] start = Overlapping[..5].Map((value, _) => 0.9 * value);
        FuzzyCMeansModel Fit(bool accelerate) =>
            Train.Model(Overlapping.AsDoubles(), new() { InitialCenters = start, Fuzzifier = 1.5, Accelerate = accelerate });

        var (plain, fast) = (Fit(false), Fit(true));

        var expected = Enumerable.Range(0, 1000).Aggregate(start, (centers, _) => PlainFuzzyCMeans.Update(Overlapping, centers, 1.5));
        Expect.Close(expected, fast.Centers, 2e-3);
        Assert.True(fast.Summary.Converged);
        Assert.InRange(fast.Summary.Iterations, 1, plain.Summary.Iterations / 2);
    }

    [Theory]
    [InlineData(DistanceMetric.Euclidean, false)]
    [InlineData(DistanceMetric.Euclidean, true)]
    [InlineData(DistanceMetric.Cosine, false)]
    public void TheObjectiveNeverRisesBeyondRoundingAndEndsAsLowAsWithout(DistanceMetric distance, bool hasNoise)
    {
        for (int clusters = 2; clusters <= 9; clusters++)
        {
            TrainingSummary Fit(bool accelerate) => Train.Model(
                Overlapping.AsSingles(),
                new() { NumberOfClusters = clusters, Distance = distance, NoiseCluster = hasNoise, Accelerate = accelerate }).Summary;

            var history = Fit(true).ObjectiveHistory;

            Assert.All(history.Zip(history.Skip(1)), step => Assert.InRange(step.Second, 0, step.First * (1 + 1e-6)));
            Assert.InRange(history[^1], 0, Fit(false).Objective * (1 + 1e-6));
        }
    }

    [Fact]
    public void AToleranceOfZeroKeepsIterationsPlain()
    {
        FuzzyCMeansModel Fit(bool accelerate) =>
            Train.Model(Overlapping.AsSingles(), Train.Steps(new Options { Accelerate = accelerate }, Overlapping[..5], iterations: 20));

        Expect.SameModel(Fit(false), Fit(true));
    }

    [Fact]
    public void AutoFuzzyCMeansPassesTheOptionOn()
    {
        var options = new AutoFuzzyCMeansTrainer.Options { Seed = 1, Accelerate = true };
        (options.MinimumNumberOfClusters, options.MaximumNumberOfClusters) = (5, 5);

        var model = Train.Catalog.AutoFuzzyCMeans(options).Fit(Overlapping.AsSingles()).Model;

        Expect.Close(Train.Model(Overlapping.AsSingles(), new() { Seed = 1, Accelerate = true }).Centers, model.Centers, 0);
        Assert.InRange(model.Summary.Iterations, 1, Train.Model(Overlapping.AsSingles(), new() { Seed = 1 }).Summary.Iterations - 1);
    }

    [Fact]
    public void MediansAreNotAccelerated() => Expect.Error<ArgumentException>(
        () => Train.Trainer(new() { Distance = DistanceMetric.Manhattan, Accelerate = true }), "Accelerate", "Manhattan");

    /// <summary>Under x → 5 + rate * (x − 5), α is 1 / |1 − rate|, and the jump multiplies the error by (1 + α (rate − 1))².</summary>
    [Theory]
    [InlineData(0.6, 5)]
    [InlineData(1.5, 9)]
    public void AJumpLandsOnAStablePointAndLeavesAnUnstableOneOnTheSameSide(double rate, double expected)
    {
        Matrix[] path = [.. Enumerable.Range(0, 3).Select(step => Matrix.FromRows([[5 + Math.Pow(rate, step)]]))];
        var (squarem, target) = (new Squarem(points => points), double.NaN);
        bool Accept(Matrix jump) => double.IsFinite(target = jump.Values[0]);

        Assert.False(squarem.TryAdvance(path[0], new(0, 0, path[1], 0), Accept));
        Assert.True(squarem.TryAdvance(path[1], new(0, 0, path[2], 0), Accept));
        Assert.Equal(expected, target, 1e-12);
    }
}
