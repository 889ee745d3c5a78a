using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

public sealed class KnownLabelTests
{
    private static readonly string[] Species = ["setosa", "versicolor", "virginica"];
    private static readonly LabeledRows Iris = DataSets.Iris;
    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<string> Trainers => Subject.Names(subject => subject.CreateOptions(1).KnownLabels is not null);

    private static IDataView TenOfEachSpecies => Iris.Rows.WithKnown(row => row % 50 < 10 ? Species[row / 50] : null);

    /// <summary>The values are those of the R package ssfclust, with α = 1.</summary>
    [Fact]
    [Trait("Category", "Kernel")]
    public void FuzzyCMeansHasThePeersCenters()
    {
        var model = Train.Model(TenOfEachSpecies, new() { KnownLabelColumnName = "Known", Fuzzifier = 2, OptimizationTolerance = 1e-7 });

        Expect.Close(
            [[5.002727, 3.414175, 1.480700, 0.252637], [5.923076, 2.775376, 4.358035, 1.388412], [6.725129, 3.034571, 5.638596, 2.054525]],
            model.Centers,
            1e-5);
        Assert.Equal(Species, model.ClusterNames);
        Assert.Empty(model.Summary.Warnings);
    }

    /// <summary>
    /// The plain step uses the paper's own form of the weights at m = 2. A noise cluster has a fixed distance and no center.
    /// </summary>
    [Theory]
    [InlineData(2, 0.3, null)]
    [InlineData(2, 5, 1.5)]
    [InlineData(1.4, 2, null)]
    [Trait("Category", "Kernel")]
    public void AStepOfFuzzyCMeansIsThatOfAPlainLoop(double m, double alpha, double? noise)
    {
        double[][] start = [[5, 3, 2, 0], [6, 3, 4, 1], [7, 3, 6, 2]];
        double[] Distances(double[] row, IEnumerable<IReadOnlyList<double>> centers) =>
            [.. centers.Select(center => DataSets.SquaredDistance(row, center)), .. noise is { } length ? [length * length]
                : Array.Empty<double>()];
        double[] Weights(double[] distances, int row) => [.. distances.Select((distance, c) =>
        {
            double usual = 1 / distances.Sum(other => Math.Pow(distance / other, 1 / (m - 1))), label = c == row / 50 ? 1 : 0;
            double u = (usual + (alpha * label)) / (1 + alpha);
            return row % 50 >= 10 ? Math.Pow(usual, m)
                : m == 2 ? (u * u) + (alpha * (u - label) * (u - label))
                : (Math.Pow(usual, m) + (alpha * label)) / (1 + alpha);
        })];
        double[][] weights = [.. Iris.Rows.Select((row, i) => Weights(Distances(row, start), i))];

        var options = new Options { KnownLabelColumnName = "Known", KnownLabelWeight = alpha, Fuzzifier = m, NoiseDistance = noise };
        var model = Train.Model(TenOfEachSpecies, Train.Steps(options, start, iterations: 1));

        Expect.Close(
            start.Select((center, c) =>
                center.Select((_, j) => Iris.Rows.Zip(weights, (x, w) => w[c] * x[j]).Sum() / weights.Sum(w => w[c]))),
            model.Centers,
            1e-5);
        double objective = Iris.Rows.Select(row => Distances(row, model.Centers))
            .Select((distances, i) => distances.Zip(Weights(distances, i), (distance, weight) => distance * weight).Sum()).Sum();
        Expect.Relative(objective, model.Summary.Objective, 1e-5);
    }

    /// <summary>
    /// At a fixed point of EM each mean is that of the posteriors, with those of the labeled rows replaced by their labels.
    /// </summary>
    [Fact]
    [Trait("Category", "Kernel")]
    public void AMixtureFixesTheLabeledRowsPosteriorsAndRecoversTheSpecies()
    {
        var data = Iris.Standardized().Rows.WithKnown(row => row % 5 == 0 ? Species[row / 50] : null);

        var stage = Train.Catalog.GaussianMixture(new() { KnownLabelColumnName = "Known", OptimizationTolerance = 1e-6 }).Fit(data);

        var (rows, scored) = (Iris.Standardized().Rows, stage.Transform(data).Memberships());
        double Posterior(int i, int c) => i % 5 > 0 ? scored[i][c] : c == i / 50 ? 1 : 0;
        double Total(int c) => rows.Select((_, i) => Posterior(i, c)).Sum();
        Expect.Close(
            Species.Select((_, c) => rows[0].Select((_, j) => rows.Select((row, i) => Posterior(i, c) * row[j]).Sum() / Total(c))),
            stage.Model.Centers,
            1e-4);
        Expect.Close([Species.Select((_, c) => Total(c) / rows.Length)], [stage.Model.Proportions], 1e-4);
        Expect.Relative(
            rows.Select((row, i) => stage.Model.GetLogDensity(row) + (i % 5 == 0 ? Math.Log(scored[i][i / 50]) : 0)).Sum(),
            stage.Model.LogLikelihood,
            1e-5);
        Assert.InRange(Agreement.AdjustedRand(Iris.Classes, stage.Transform(data).Labels()), 0.9, 1);
    }

    /// <summary>Of four equal groups at the corners of a rectangle, the data alone would pair those that the short sides join.</summary>
    [Theory]
    [MemberData(nameof(Trainers))]
    public void LabelsDecideBetweenTwoWaysToDivideTheData(string name)
    {
        double[][] centers = [[0, 0], [9, 0], [0, 8], [9, 8]];
        var corners = DataSets.Around(centers, [100, 100, 100, 100], new(1));
        var data = corners.Rows.WithKnown(row => row % 4 > 0 ? null : corners.Classes[row] < 2 ? "bottom" : "top");

        var stage = Subject.All[name].Fit(data, 2);

        Assert.Equal([1, 1, 2, 2], stage.Transform(centers.AsDoubles()).Labels());
    }

    /// <summary>The sample on which starts are tried is unlikely to hold either of the two labeled rows.</summary>
    [Theory]
    [MemberData(nameof(Trainers))]
    public void TwoLabelsAmongManyRowsNameTheirClustersAndTheOthersFollowBySize(string name)
    {
        var blobs = DataSets.Around([[0, 0], [12, 0], [0, 12], [12, 12]], [16_000, 12_000, 8000, 4000], new(2));
        var (small, second) = (Array.IndexOf(blobs.Classes, 3), Array.IndexOf(blobs.Classes, 1));
        var data = blobs.Rows.WithKnown(row => row == small ? "a" : row == second ? "b" : " ");

        var model = Subject.All[name].Fit(data, 4).Model;

        Assert.Equal(["a", "b", "Cluster 3", "Cluster 4"], model.ClusterNames);
        Expect.Close([[12, 12], [12, 0], [0, 0], [0, 12]], model.Centers, 0.1);
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void ThreadsStreamingAndWeightsTreatLabelsAsPartOfTheRow(string name)
    {
        var blobs = DataSets.WideBlobs(dimensions: 16, gap: 3, [9000, 6000, 3000], seed: 3);
        string? Label(int row) => row % 7 == 0 ? $"{blobs.Classes[row]}" : null;
        FuzzyClusteringTransformer Fit(IDataView data, int threads = 1, int? budget = null) => Subject.All[name].Fit(data, 3, options =>
            (options.NumberOfThreads, options.MemoryBudgetMb, options.NumberOfRestarts, options.ExampleWeightColumnName) =
                (threads, budget, 1, "Weight"));
        int[] copies = [.. Enumerable.Range(0, 900).SelectMany(row => Enumerable.Repeat(row, row % 3))];

        var data = blobs.Rows.WithKnown(Label);
        Conforms.Same(Fit(data), Fit(data, threads: 3, budget: 1), blobs.Rows[..9].AsDoubles());
        Expect.Close(
            Fit(Array.ConvertAll(copies, row => blobs.Rows[row]).WithKnown(i => Label(copies[i]))).Model.Centers,
            Fit(blobs.Rows[..900].WithKnown(Label, [.. Enumerable.Range(0, 900).Select(row => row % 3.0)])).Model.Centers,
            1e-3);
    }

    [Fact]
    public void TheOutputsCarryTheNamesAndScoringNeedsNoLabels()
    {
        var trained = Train.Stage(TenOfEachSpecies, new() { KnownLabelColumnName = "Known" });
        var withoutLabels = _ml.Data.LoadFromMatrix(Iris.Rows);

        var scored = SavedModels.Load(SavedModels.Save(trained, TenOfEachSpecies)).Transform(withoutLabels);

        Expect.SameOutputs(trained.Transform(TenOfEachSpecies), scored);
        var named = _ml.Transforms.Conversion.MapKeyToValue("Name", "PredictedLabel").Fit(scored).Transform(scored);
        Assert.Equal(scored.Labels().Select(label => Species[label - 1]), named.GetColumn<string>("Name"));
        var descriptions = _ml.Clustering.DescribeClusters(_ml.Data.Cache(scored));
        Assert.Equal(Species, descriptions.Select(cluster => cluster.Name));
        Assert.All(descriptions.AllRows, column => Assert.StartsWith("Features", column.Name, StringComparison.Ordinal));
        Expect.Mentions(descriptions.ToString(), "versicolor (2)");
    }

    [Fact]
    public void TextIsSortedAndKeysKeepTheirOrderAndNumbers()
    {
        string[] texts = ["10", "9", "b"];
        var data = Iris.Rows.WithKnown(row => row % 5 == 0 ? texts[row / 50] : null);
        var keys = _ml.Transforms.Conversion.MapValueToKey("Known").Fit(data);
        var withoutSecond = keys.Transform(Iris.Rows.WithKnown(row => row % 5 == 0 && row / 50 != 1 ? texts[row / 50] : null));
        IReadOnlyList<string> Names(IDataView rows, int count) =>
            Train.Model(rows, new() { KnownLabelColumnName = "Known", NumberOfClusters = count }).ClusterNames;

        Assert.Equal(["9", "10", "b"], Names(data, 3));
        Assert.Equal(["10", "9", "b", "Cluster 4"], Names(keys.Transform(data), 4));
        Assert.Equal(["10", "Cluster 2", "b"], Names(withoutSecond, 3));
        Assert.Equal(["10", "b"], Names(withoutSecond, 2));
    }

    [Fact]
    public void AKeyOfNumbersIsNamedByThose()
    {
        var data = (Iris with { Classes = [.. Iris.Classes.Select(c => 30 - (10 * c))] }).AsSingles();
        var pipeline = _ml.Transforms.Conversion.MapValueToKey("Label").Append(Train.Trainer(new() { KnownLabelColumnName = "Label" }));

        Assert.Equal(["30", "20", "10"], pipeline.Fit(data).LastTransformer.Model.ClusterNames);
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void RetrainingAndUpdatesKeepTheNamesAndPlaceANewClass(string name)
    {
        var (subject, blobs) = (Subject.All[name], Conforms.Blobs);
        IDataView Labeled(params string?[] names) => blobs.Rows.WithKnown(row => row % 4 == 0 ? names[blobs.Classes[row]] : null);
        var first = subject.Fit(Labeled(null, "z", null), 3).Model;

        Assert.Equal(["z", "Cluster 2", "Cluster 3"], subject.Retrain(Labeled(null, null, null), first).Model.ClusterNames);
        Assert.Equal(["z", "Cluster 2", "a"], subject.Retrain(Labeled(null, "z", "a"), first).Model.ClusterNames);
        var updated = subject.Update(first, Labeled("a", null, null)).Model;
        Assert.Equal(["z", "a", "Cluster 3"], updated.ClusterNames);
        Expect.Close(first.Centers, updated.Centers, 0.05);
        Expect.Error<InvalidOperationException>(() => subject.Retrain(Labeled("a", "b", "c"), first), "2 clusters without a class", "'c'");
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void UnsuitableLabelsAreRefusedWithTheirCause(string name)
    {
        var subject = Subject.All[name];
        IEstimator<ITransformer> Reading(string column) =>
            subject.Create(3, options => Subject.TrySet(options, "KnownLabelColumnName", column));
        double[][] broken = [[double.NaN, 1, 1, 1], .. Iris.Rows];

        Expect.Error<InvalidOperationException>(
            () => subject.Fit(TenOfEachSpecies, 2), "3 classes", "NumberOfClusters is 2", "'virginica'");
        Expect.Error<InvalidOperationException>(
            () => subject.Fit(broken.WithKnown(row => row == 0 ? "rare" : null), 3), "'rare' was skipped");
        foreach (var (column, fault) in new[] { ("Gone", "'Gone' is not in the data"), ("Label", "MapValueToKey") })
        {
            Expect.Error<ArgumentException>(() => Reading(column).Fit(TenOfEachSpecies), "known label column", fault);
            Expect.Error<ArgumentException>(
                () => Reading(column).GetOutputSchema(Shapes.Of(TenOfEachSpecies)), "known label column", fault);
        }
    }

    [Fact]
    public void ASingleClassNeedsACount() => Expect.Error<InvalidOperationException>(
        () => Train.Model(Iris.Rows.WithKnown(row => row < 10 ? "setosa" : null), new() { KnownLabelColumnName = "Known" }),
        "only the class 'setosa'",
        "Set NumberOfClusters");

    [Fact]
    public void AColumnOfIdsIsNotReadToItsEnd() => Expect.Error<InvalidOperationException>(
        () => Train.Model(DataSets.Uniform(1500, 2, seed: 1).WithKnown(row => $"id{row}"), new() { KnownLabelColumnName = "Known" }),
        "over 1000 classes");

    [Fact]
    public void NoLabelsAndLabelsThatContradictTheDataAreWarnedOf()
    {
        var blobs = Conforms.Blobs;
        DiagnosticCode Warning(Func<int, string?> known) =>
            Assert.Single(Train.Model(blobs.Rows.WithKnown(known), new() { KnownLabelColumnName = "Known", NumberOfClusters = 3 })
                .Summary.Diagnostics).Code;

        Assert.Equal(DiagnosticCode.NoKnownLabels, Warning(_ => null));
        Assert.Equal(DiagnosticCode.ClassNotSeparated, Warning(row => row < 12 && blobs.Classes[row] == 0 ? $"{row % 2}" : null));
        Expect.Error<ArgumentException>(() => Train.Trainer(new() { KnownLabelWeight = 2 }), "KnownLabelWeight", "KnownLabelColumnName");
    }

    [Theory]
    [InlineData("Setosa", true)]
    [InlineData("setosa.", true)]
    [InlineData("ｓｅｔｏｓａ", true)]
    [InlineData("setosa+", false)]
    public void AClassThatIsAnotherOneMistypedIsWarnedOf(string typed, bool isWarnedOf)
    {
        var data = Iris.Rows.WithKnown(row => row == 0 ? typed : row % 5 == 0 ? Species[row / 50] : null);

        var warnings = Train.Model(data, new() { KnownLabelColumnName = "Known" }).Summary.Diagnostics;

        Assert.Equal(isWarnedOf, warnings.Any(each => each.Code == DiagnosticCode.VariantSpellings && each.Message.Contains(typed)));
    }

    [Theory]
    [InlineData(DistanceMetric.Euclidean)]
    [InlineData(DistanceMetric.Manhattan)]
    [InlineData(DistanceMetric.Cosine)]
    public void SparseRowsAndEveryDistanceTakeLabels(DistanceMetric distance)
    {
        var random = new Random(4);
        double[][] rows = [.. Enumerable.Range(0, 120).Select(i =>
            Enumerable.Range(0, 400).Select(j => j / 8 == i % 3 ? 1 + random.NextDouble() : 0).ToArray())];
        var data = rows.WithKnown(row => row < 3 ? "cab"[row..(row + 1)] : null);

        var stage = Train.Stage(data, new() { KnownLabelColumnName = "Known", Distance = distance });

        Assert.Equal(rows.Select((_, i) => ((i + 2) % 3) + 1), stage.Transform(data).Labels());
    }
}
