namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>One iteration on rows that are wide enough for dot products, strips and sums of few weights, against plain formulas.</summary>
[Trait("Category", "Kernel")]
public sealed class WideKernelTests
{
    private const int Clusters = 22, Features = 205;

    /// <summary>Loose clusters keep the dot products. Tight ones cancel in them: for some points, or for nearly all.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(Clusters)]
    public void AnIterationAgreesWithThePlainFormulas(int tightClusters)
    {
        var random = new Random(1);
        double[][] centers = [.. Enumerable.Range(0, Clusters).Select(c =>
            DataSets.Point(Features, () => (c < tightClusters ? 100 : 0.5) * random.NextGaussian()))];
        double[][] rows = DataSets.Around(centers, Enumerable.Repeat(21, Clusters), random).Rows.Map((value, _) => (float)value);
        random.Shuffle(rows);
        double[] weights = DataSets.Point(rows.Length, () => 1 + random.Next(4));
        double[] Distances(double[] row, IEnumerable<IEnumerable<double>> points) =>
            [.. points.Select(point => DataSets.SquaredDistance(row, point))];
        void Verify(FuzzyClusteringModel model, Func<double[], double[]> weigh)
        {
            double[][] shares = [.. rows.Select(row => weigh(Distances(row, centers)))];
            Expect.Close(centers.Select((_, c) => Plain.Mean(rows, [.. shares.Zip(weights, (u, w) => w * u[c])])), model.Centers, 1e-4);
            double objective = rows.Select(row => Distances(row, model.Centers))
                .Zip(weights, (distances, w) => w * weigh(distances).Zip(distances, (u, distance) => u * distance).Sum()).Sum();
            Expect.Relative(objective, model.Summary.Objective, 1e-5);
        }

        var data = rows.AsSingles(weights);
        var hard = Train.Steps(new HardCMeansTrainer.Options { ExampleWeightColumnName = "Weight" }, centers, 1);
        var fuzzy = Train.Steps(new Options { ExampleWeightColumnName = "Weight", Fuzzifier = 1.1 }, centers, 1);

        Verify(Train.Catalog.HardCMeans(hard).Fit(data).Model, d => [.. d.Select(distance => distance == d.Min() ? 1.0 : 0)]);
        Verify(Train.Model(data, fuzzy), d => [.. Plain.Fuzzy(d, 1.1).Select(u => Math.Pow(u, 1.1))]);
    }
}
