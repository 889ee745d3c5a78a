using Centers = System.Collections.Generic.IReadOnlyList<System.Collections.Generic.IReadOnlyList<double>>;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>One iteration, the objective and the outputs of each trainer of round clusters, against its plain formulas.</summary>
[Trait("Category", "Kernel")]
public sealed class CenterKernelTests
{
    private const double Tolerance = 1e-5;

    public static TheoryData<int, int, int> Shapes => Step.Shapes;

    [Theory]
    [MemberData(nameof(Shapes))]
    public void HardCMeans(int rows, int dimensions, int clusters)
    {
        var step = Step.Create(rows, dimensions, clusters, missing: 0.1);
        static double[] OneHot(double[] d) => [.. d.Select(distance => distance == d.Min() ? 1.0 : 0)];

        var stage = Train.Catalog.HardCMeans(
            step.Once(new HardCMeansTrainer.Options { MissingValues = MissingValueHandling.UseAvailable })).Fit(step.Data);

        Verify(step, stage, Squared, OneHot, OneHot, d => d.Min());
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void EntropyCMeans(int rows, int dimensions, int clusters)
    {
        const double Lambda = 3;
        var step = Step.Create(rows, dimensions, clusters);
        static double[] U(double[] d) => d.Select(distance => Math.Exp(-distance / Lambda)).Normalized();

        var stage = Train.Catalog.EntropyCMeans(step.Once(new EntropyCMeansTrainer.Options { Lambda = Lambda })).Fit(step.Data);

        Verify(step, stage, Squared, U, U, d => U(d).Zip(d, (u, distance) => (u * distance) + (Lambda * u * Math.Log(u))).Sum());
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void PossibilisticCMeans(int rows, int dimensions, int clusters)
    {
        var step = Step.Create(rows, dimensions, clusters, missing: 0.1);
        double[] scales = [.. Enumerable.Range(1, clusters).Select(c => c + (2.0 * dimensions))];
        foreach (double m in new[] { 2, 1.3, 4 })
        {
            double[] T(double[] d) => [.. d.Zip(scales, (distance, scale) => 1 / (1 + Math.Pow(distance / scale, 1 / (m - 1))))];
            var options = new PossibilisticCMeansTrainer.Options
            {
                Fuzzifier = m,
                Scales = scales,
                MissingValues = MissingValueHandling.UseAvailable,
            };

            var stage = Train.Catalog.PossibilisticCMeans(step.Once(options)).Fit(step.Data);

            Verify(
                step, stage, Squared, T, d => [.. T(d).Select(t => Math.Pow(t, m))],
                d => T(d).Select((t, c) => (Math.Pow(t, m) * d[c]) + (scales[c] * Math.Pow(1 - t, m))).Sum(),
                scores: d => [.. d.Zip(scales, (distance, scale) => distance / scale)]);
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void PossibilisticFuzzyCMeans(int rows, int dimensions, int clusters)
    {
        const double A = 0.7, B = 3, M = 1.8, Eta = 2.5, Scale = 9;
        var step = Step.Create(rows, dimensions, clusters);
        static double[] T(double[] d) => [.. d.Select(distance => 1 / (1 + Math.Pow(B * distance / Scale, 1 / (Eta - 1))))];
        static double[] Weights(double[] d) => [.. Plain.Fuzzy(d, M).Zip(T(d), (u, t) => (A * Math.Pow(u, M)) + (B * Math.Pow(t, Eta)))];

        var stage = Train.Catalog.PossibilisticFuzzyCMeans(step.Once(new PossibilisticFuzzyCMeansTrainer.Options
        {
            MembershipWeight = A,
            TypicalityWeight = B,
            Fuzzifier = M,
            TypicalityExponent = Eta,
            Scales = [Scale],
        })).Fit(step.Data);

        Verify(
            step, stage, Squared, d => Plain.Fuzzy(d, M), Weights,
            d => Weights(d).Zip(d, (weight, distance) => weight * distance).Sum() + T(d).Sum(t => Scale * Math.Pow(1 - t, Eta)));
        double[][] typicalities = stage.Transform(step.Data).Vectors("Typicality");
        Expect.Close(step.Each(row => T(Distances(row, stage.Model.Centers, Squared))), typicalities, Tolerance);
        float[] direct = new float[clusters];
        stage.Model.GetTypicalities(step.Rows[7], direct);
        Assert.Equal(typicalities[7].ToSingles(), direct);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void FuzzyCMeansAtEachDistanceWithAndWithoutNoise(int rows, int dimensions, int clusters)
    {
        const double M = 1.7;
        foreach (var (distance, noise) in new (DistanceMetric, double?)[]
        {
            (DistanceMetric.Euclidean, 4), (DistanceMetric.Manhattan, null), (DistanceMetric.Manhattan, 6),
            (DistanceMetric.Cosine, null), (DistanceMetric.Cosine, 0.05),
        })
        {
            // With one feature there are only two directions.
            bool isCosine = distance == DistanceMetric.Cosine;
            var step = Step.Create(rows, dimensions + (isCosine ? 1 : 0), clusters, missing: isCosine ? 0 : 0.1);
            double[] All(double[] d) => noise is { } delta ? [.. d, distance == DistanceMetric.Euclidean ? delta * delta : delta] : d;
            double[] U(double[] d) => Plain.Fuzzy(All(d), M);
            var missing = isCosine ? MissingValueHandling.Fail : MissingValueHandling.UseAvailable;

            var stage = Train.Stage(
                step.Data, step.Once(new Options { Distance = distance, NoiseDistance = noise, Fuzzifier = M, MissingValues = missing }));

            Func<double[], IReadOnlyList<double>, double> measure =
                isCosine ? Cosine : distance == DistanceMetric.Manhattan ? Manhattan : Squared;
            Verify(
                step, stage, measure, d => U(d)[..clusters], d => [.. U(d)[..clusters].Select(u => Math.Pow(u, M))],
                d => U(d).Zip(All(d), (u, value) => Math.Pow(u, M) * value).Sum(),
                middle: isCosine ? MeanDirection : distance == DistanceMetric.Manhattan ? Median : null);
            Expect.Close(
                [step.Rows.Select(row => noise is null ? 0 : U(Distances(row, stage.Model.Centers, measure))[^1])],
                [step.Rows.Select(row => (double)stage.Model.GetNoise(row))], Tolerance);
        }
    }

    /// <summary>Many rows take several rounds of bins and several batches, and a far start has to widen its bracket first.</summary>
    [Theory]
    [InlineData(0.5)]
    [InlineData(-1e5)]
    [InlineData(1e5)]
    public void AMedianIsExactAmongManyRowsAndRepeatedValues(double start)
    {
        var random = new Random(1);
        double[][] rows = [.. Enumerable.Range(0, 30_000).Select(double[] (i) =>
            [random.NextSingle(), random.Next(5), (float)Math.Exp(3 * random.NextGaussian()), i % 2])];
        var options = Train.Steps(new Options { Distance = DistanceMetric.Manhattan }, [[start, start, start, start]], iterations: 1);

        Expect.Close([Median(rows, [.. rows.Select(_ => 1.0)])], Train.Model(rows.AsDoubles(), options).Centers, 1e-7);
    }

    private static double Squared(double[] row, IReadOnlyList<double> center) => PlainFuzzyCMeans.Distance(row, center);

    private static double Manhattan(double[] row, IReadOnlyList<double> center) =>
        row.Length * row.Zip(center, (x, v) => Math.Abs(x - v)).Where(double.IsFinite).Average();

    private static double Cosine(double[] row, IReadOnlyList<double> center) => 1 - Unit(row).Zip(Unit(center), (x, v) => x * v).Sum();

    private static double[] Unit(IReadOnlyList<double> vector) => [.. vector.Select(value => value / Math.Sqrt(vector.Sum(x => x * x)))];

    private static double[] MeanDirection(double[][] rows, double[] weights) => Unit(Plain.Mean([.. rows.Select(Unit)], weights));

    private static double[] Median(double[][] rows, double[] weights) => [.. rows[0].Select((_, j) =>
    {
        var sorted = rows.Select(row => row[j]).Zip(weights).Where(pair => !double.IsNaN(pair.First)).Order().ToList();
        double left = sorted.Sum(pair => pair.Second) / 2;
        return sorted.First(pair => (left -= pair.Second) <= 0).First;
    })];

    private static double[] Distances(double[] row, Centers centers, Func<double[], IReadOnlyList<double>, double> measure) =>
        [.. centers.Select(center => measure(row, center))];

    /// <summary>The memberships, weights, objective and scores are each a function of one row's distances.</summary>
    private static void Verify(
        Step step, FuzzyClusteringTransformer stage, Func<double[], IReadOnlyList<double>, double> measure,
        Func<double[], double[]> memberships, Func<double[], double[]> weights, Func<double[], double> objective,
        Func<double[], double[]>? scores = null, Func<double[][], double[], double[]>? middle = null)
    {
        var (model, scored) = (stage.Model, stage.Transform(step.Data));
        double[][] byCluster = Plain.Weigh(step.Each(row => weights(Distances(row, step.Start, measure))), step.Weights, weight => weight);
        double[] After(double[] row) => Distances(row, model.Centers, measure);

        Expect.Close(byCluster.Select(column => (middle ?? Plain.Mean)(step.Rows, column)), model.Centers, Tolerance);
        Expect.Relative(step.Total(row => objective(After(row))), model.Summary.Objective, Tolerance);
        Expect.Close(step.Each(row => memberships(After(row))), scored.Memberships(), Tolerance);
        Expect.Close(step.Each(row => scores?.Invoke(After(row)) ?? After(row)), scored.Vectors("Score"), 10 * Tolerance);
    }
}
