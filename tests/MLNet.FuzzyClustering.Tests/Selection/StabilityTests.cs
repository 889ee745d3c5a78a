using Microsoft.Data.Analysis;
using static MLNet.FuzzyClustering.Tests.Support.Partitions;

namespace MLNet.FuzzyClustering.Tests.Selection;

public sealed class StabilityTests
{
    private static readonly MLContext Context = new(seed: 1);

    /// <summary>Equation 4 of Falasconi et al. (2010), worked out from the samples that the estimator was given.</summary>
    [Fact]
    public void TheVariabilitiesFollowTheirDefinition()
    {
        double[][] rows = DataSets.Uniform(80, 2, seed: 1);
        var data = new LabeledRows(rows, [.. Enumerable.Range(0, rows.Length)]).AsSingles();
        List<(int[] Drawn, double[][] Memberships, int[] Labels)> fits = [];
        var spy = new Estimator(sample =>
        {
            var stage = Train.Stage(sample, new() { NumberOfClusters = 3 });
            var scored = stage.Transform(data);
            fits.Add(([.. sample.GetColumn<float>("Label").Select(id => (int)id)], scored.Memberships(), scored.Labels()));
            return stage;
        });

        var metrics = Clustering.EvaluateStability(data, spy, new() { NumberOfBootstrapSamples = 5 });

        var (whole, samples) = (fits[0], fits[1..]);
        Assert.Equal(5, samples.Count);
        Assert.All(samples, sample => Assert.Equal(80, sample.Drawn.Length));
        Assert.All(samples, sample => Assert.InRange(sample.Drawn.Distinct().Count(), 40, 62));
        var values = samples.SelectMany((x, b) => samples.Take(b).Select(y =>
        {
            int[] shared = [.. x.Drawn.Intersect(y.Drawn)];
            T[] On<T>(T[] all) => Array.ConvertAll(shared, i => all[i]);
            return (Fuzzy: 1 - PlainIndices.OfPairs(PlainIndices.PairCounts(On(x.Memberships), On(y.Memberships)))[1],
                Hard: 1 - Agreement.AdjustedRand(On(x.Labels), On(y.Labels)));
        })).ToList();
        Expect.Close(
            [MeanAndDeviation(values.Select(value => value.Fuzzy)), MeanAndDeviation(values.Select(value => value.Hard))],
            [[metrics.FuzzyVariability, metrics.FuzzyVariabilityDeviation], [metrics.HardVariability, metrics.HardVariabilityDeviation]],
            1e-6);

        double Jaccard(int cluster, int other, int[] labels, int[] drawn) =>
            (double)drawn.Distinct().Count(i => whole.Labels[i] == cluster && labels[i] == other)
            / drawn.Distinct().Count(i => whole.Labels[i] == cluster || labels[i] == other);
        var byCluster = Enumerable.Range(1, 3).Select(cluster =>
            samples.Average(sample => Enumerable.Range(1, 3).Max(other => Jaccard(cluster, other, sample.Labels, sample.Drawn))));
        Expect.Close([byCluster], [metrics.ClusterStability], 1e-12);
        Assert.False(metrics.ArePairsSampled);
    }

    [Fact]
    public void AChainFindsSeparatedClustersAgainButNotTheHalvesOfOne()
    {
        var data = DataSets.Around([[0, 0], [30, 0], [0, 30]], [300, 100, 100], new(1)).AsSingles();
        StabilityMetrics Evaluate(int count) => Clustering.EvaluateStability(
            data, Context.Transforms.NormalizeMeanVariance("Features").Append(Train.Trainer(new() { NumberOfClusters = count })));

        var (right, tooMany) = (Evaluate(3), Evaluate(4));
        Assert.Equal([0, 1, 1, 1], [right.HardVariability, .. right.ClusterStability]);
        Assert.True(right.FuzzyVariability < tooMany.FuzzyVariability);
        Assert.Equal(2, tooMany.ClusterStability.Count(stability => stability < 0.9));
    }

    [Fact]
    public void ATextFileAndADataFrameGiveWhatRowsInMemoryGive()
    {
        double[][] rows = DataSets.Iris.Rows;
        string[] names = ["A", "B", "C", "D"];
        var frame = new DataFrame(names.Select((name, j) => new SingleDataFrameColumn(name, rows.Select(row => (float)row[j]))));
        var text = Context.Data.LoadFromTextFile(
            Path.Combine(AppContext.BaseDirectory, "data", "iris.csv"), [new("Features", DataKind.Single, 0, 3)], ',', hasHeader: true);
        var trainer = Train.Trainer(new() { NumberOfClusters = 3 });

        var expected = Clustering.EvaluateStability(rows.AsSingles(), trainer);
        AssertSameNumbers(expected, Clustering.EvaluateStability(text, trainer), 0);
        AssertSameNumbers(
            expected, Clustering.EvaluateStability(frame, Context.Transforms.Concatenate("Features", names).Append(trainer)), 0);
    }

    [Fact]
    public void SampledPairsGiveNearlyTheValueOfAllPairs()
    {
        // A model that ignores its rows varies only by its own fuzziness, which its comparison with itself measures.
        var data = DataSets.Uniform(12_000, 2, seed: 2).AsSingles();
        var stage = Train.Stage(data, new() { NumberOfClusters = 4 });
        var metrics = Clustering.EvaluateStability(data, new Estimator(_ => stage));
        var scored = stage.Transform(data);

        Assert.Equal((true, 0), (metrics.ArePairsSampled, metrics.HardVariability));
        var withItself = Clustering.ComparePartitions(scored, "Membership", scored, "Membership");
        Assert.Equal(1 - withItself.FuzzyAdjustedRandIndex, metrics.FuzzyVariability, 0.01);
    }

    [Fact]
    public void TheSeedDecidesTheResultAndProgressCountsTheSamples()
    {
        List<int> reports = [];
        double Evaluate(int seed) => Clustering.EvaluateStability(
            DataSets.Iris.AsSingles(), Train.Trainer(new() { NumberOfClusters = 3 }),
            new() { Seed = seed, NumberOfBootstrapSamples = 3, Progress = new Listener<int>(reports.Add) }).FuzzyVariability;

        double first = Evaluate(1);
        Assert.Equal([1, 2, 3], reports);
        Assert.Equal(first, Evaluate(1));
        Assert.NotEqual(first, Evaluate(2));
    }

    [Fact]
    public void HardLabelsServeAsMemberships()
    {
        var metrics = Clustering.EvaluateStability(
            DataSets.Iris.AsSingles(), Context.Clustering.Trainers.KMeans(numberOfClusters: 4),
            new() { MembershipColumnName = "PredictedLabel" });
        Assert.InRange(metrics.HardVariability, 0.01, 0.5);
        Assert.Equal(metrics.HardVariability, metrics.FuzzyVariability, 1e-6);
    }

    [Fact]
    public void RowsThatCannotBeScoredOrHaveNoWeightAreLeftOut()
    {
        // The rows between the two clusters would change sides from sample to sample.
        double[][] rows =
            [.. DataSets.Around([[0], [20]], [50, 50], new(1)).Rows, .. DataSets.Uniform(20, 1, 1).Map((x, _) => 9.5 + x), [double.NaN]];
        var metrics = Clustering.EvaluateStability(
            rows.AsSingles([.. rows.Select((_, i) => i is >= 100 and < 120 ? 0.0 : 1)]), Train.Trainer(new() { NumberOfClusters = 2 }),
            new() { ExampleWeightColumnName = "Weight" });
        Assert.Equal(0, metrics.HardVariability);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        var (data, trainer) = (DataSets.Uniform(6, 2, seed: 1).AsSingles(), Train.Trainer(new() { NumberOfClusters = 6 }));
        Expect.Error<InvalidOperationException>(() => Clustering.EvaluateStability(data, trainer), "bootstrap sample", "distinct rows");
        Expect.Error<InvalidOperationException>(() => Clustering.EvaluateStability(Context.Data.SkipRows(data, 6), trainer), "0 rows");
        Expect.Error<ArgumentException>(
            () => Clustering.EvaluateStability(data, Context.Transforms.NormalizeMinMax("Features")), "membership column 'Membership'");
        Expect.Error<ArgumentException>(
            () => Clustering.EvaluateStability(data, trainer, new() { NumberOfBootstrapSamples = 1 }), "NumberOfBootstrapSamples is 1");
    }

    [Fact]
    public void TheMembershipsOfAnEarlierModelAreRefused() => Expect.Error<ArgumentException>(
        () => Clustering.EvaluateStability(Train.AndScore(DataSets.Iris.AsSingles(), new()), Context.Clustering.Trainers.KMeans()),
        "'Membership' comes with the data");

    [Fact]
    public void CancellationStopsItBeforeTheNextSample()
    {
        using var source = new CancellationTokenSource();
        List<int> reports = [];
        var progress = new Listener<int>(done =>
        {
            reports.Add(done);
            source.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(() => Clustering.EvaluateStability(
            DataSets.Iris.AsSingles(), Train.Trainer(new()), new() { Progress = progress, CancellationToken = source.Token }));
        Assert.Equal([1], reports);
    }

    private static double[] MeanAndDeviation(IEnumerable<double> values) =>
        [values.Average(), Math.Sqrt(values.Average(value => value * value) - Math.Pow(values.Average(), 2))];
}
