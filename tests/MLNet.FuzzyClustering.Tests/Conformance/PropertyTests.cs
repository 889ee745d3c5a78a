using CsCheck;

namespace MLNet.FuzzyClustering.Tests.Conformance;

/// <summary>Laws that hold for any data. Each run draws the same cases.</summary>
public sealed class PropertyTests
{
    public static TheoryData<string> Subjects => Subject.Names();

    /// <summary>No theory says so of Gath and Geva's method, or of a covariance that is shrunk after it is estimated.</summary>
    public static TheoryData<string> Descending => Subject.Names(subject =>
        subject.CreateOptions(1) is not (GathGevaTrainer.Options or GustafsonKesselTrainer.Options { Shrinkage: > 0 }));

    [Theory]
    [MemberData(nameof(Descending))]
    public void TheObjectiveNeverRises(string name) => Check(name, Gen.Select(Problems(leastGap: 0), Gen.Double[1.1, 3]), drawn =>
    {
        var (problem, fuzzifier) = drawn;
        var history = Fit(name, problem, fuzzifier, iterations: 25, tolerance: 0).Model.Summary.ObjectiveHistory;

        // Sums are in float. An objective in logarithms can be near 0 while its terms, about 1 for each value, are not.
        bool isLogarithm = Subject.All[name].HasCovariances || name.StartsWith("BayesianPossibilistic", StringComparison.Ordinal);
        double rounding = 2e-6 * (Math.Abs(history[0]) + (isLogarithm ? problem.Weights.Sum() * problem.Rows[0].Length : 0));
        Assert.All(history.Zip(history.Skip(1)), step => Assert.InRange(step.Second - step.First, double.MinValue, rounding));
    });

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Duration", "Long")]
    public void TheResultFollowsAPermutationOfTheFeatures(string name) => Check(
        name,
        Problems(leastGap: 5)
            .SelectMany(problem => Gen.Shuffle(Enumerable.Range(0, problem.Rows[0].Length).ToArray()).Select(order => (problem, order))),
        drawn => Follows(name, drawn.problem, row => [.. drawn.order.Select(j => row[j])], unit: 1));

    [Theory]
    [MemberData(nameof(Subjects))]
    public void TheResultFollowsAShiftAndAScaling(string name) => Check(
        name, Gen.Select(Problems(leastGap: 5), Gen.Double[-1e6, 1e6].Array[Problem.MostFeatures], Gen.Double[-12, 12]), drawn =>
        {
            var (problem, shift, exponent) = drawn;
            double unit = Subject.All[name].HasOwnScale ? 1 : Math.Pow(10, exponent);
            if (Subject.All[name].IsDirectional)
                Follows(name, problem, row => [.. row.Select(value => value * unit)], unit: 1, mapCenters: center => center);
            else
                Follows(name, problem, row => [.. row.Select((value, j) => (value + shift[j]) * unit)], unit);
        });

    /// <summary>With covariances, each feature may also have a unit of its own. The search has to find that by itself.</summary>
    [Theory]
    [InlineData("GustafsonKessel")]
    [InlineData("GathGeva")]
    [InlineData("GaussianMixture")]
    [InlineData("GaussianMixture.Diagonal")]
    [InlineData("GaussianMixture.Tied")]
    [InlineData("GaussianMixture.Proportional")]
    [InlineData("FuzzyEM")]
    [InlineData("FuzzyEM.Prior")]
    public void CovariancesNeedNoNormalizing(string name) => Check(
        name, Gen.Select(Problems(leastGap: 8), Gen.Double[-4, 4].Array[Problem.MostFeatures]), drawn =>
        {
            var (problem, exponents) = drawn;
            Follows(name, problem with { Start = null }, row =>
                [.. row.Select((value, j) => value * Math.Pow(10, exponents[j]))], unit: 1e4);
        });

    /// <summary>One fit of <c>AutoClustering</c> is dozens of fits of trainers that have their own cases, so it gets fewer.</summary>
    private static void Check<T>(string name, Gen<T> generator, Action<T> property) =>
        Seeded.Check(generator, property, cases: name == "AutoClustering" ? 4 : 15);

    private static Gen<Problem> Problems(double leastGap) =>
        Gen.Select(Gen.Int[2, 4], Gen.Int[2, Problem.MostFeatures], Gen.Double[leastGap, leastGap + 5], Gen.Int, Problem.Create);

    private static FuzzyClusteringTransformer Fit(string name, Problem problem, double fuzzifier, int iterations, double tolerance) =>
        Subject.All[name].Fit(problem.Rows.AsDoubles(problem.Weights), problem.Clusters, options =>
        {
            (options.ExampleWeightColumnName, options.MaximumNumberOfIterations, options.OptimizationTolerance) =
                ("Weight", iterations, tolerance);
            Subject.TrySet(options, "InitialCenters", problem.Start);

            // The hard variant is defined by its fuzzifier.
            if (options is not BayesianFuzzyClusteringTrainer.Options { Fuzzifier: 1 })
                Subject.TrySet(options, "Fuzzifier", fuzzifier);
        });

    private static void Follows(
        string name, Problem problem, Func<double[], double[]> map, double unit, Func<double[], double[]>? mapCenters = null)
    {
        const double Tolerance = 1e-3;
        var mapped = problem with { Rows = [.. problem.Rows.Select(map)], Start = problem.Start?.Select(map).ToArray() };

        var (before, after) = (Fit(name, problem, 1.5, 1000, 1e-6), Fit(name, mapped, 1.5, 1000, 1e-6));

        Expect.Close(before.Model.Centers.Select(center => (mapCenters ?? map)([.. center])), after.Model.Centers, Tolerance * unit);
        Expect.Close(
            before.Transform(problem.Rows.AsDoubles()).Memberships(), after.Transform(mapped.Rows.AsDoubles()).Memberships(), Tolerance);
    }

    /// <summary>Weighted blobs of different sizes whose centers lie a gap apart on a circle, and a start near each.</summary>
    private sealed record Problem(double[][] Rows, double[] Weights, int Clusters, double[][]? Start)
    {
        public const int MostFeatures = 6;

        public static Problem Create(int clusters, int features, double gap, int seed)
        {
            var random = new Random(seed);
            double radius = gap / (2 * Math.Sin(Math.PI / clusters));
            double[][] centers = [.. Enumerable.Range(0, clusters).Select(double[] (c) =>
                [radius * Math.Cos(Math.Tau * c / clusters), radius * Math.Sin(Math.Tau * c / clusters), .. new double[features - 2]])];
            double[][] rows = DataSets.Around(centers, centers.Select((_, c) => 60 + (40 * c)), random).Rows;
            return new(rows, [.. rows.Select(_ => 1 + random.NextDouble())], clusters,
                centers.Map((value, _) => value + (random.NextGaussian() / 2)));
        }
    }
}
