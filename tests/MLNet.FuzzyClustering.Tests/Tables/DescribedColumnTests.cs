using static MLNet.FuzzyClustering.Tests.Support.TestTables;

namespace MLNet.FuzzyClustering.Tests.Tables;

/// <summary>Which columns are described after pipelines of many kinds, and in which units.</summary>
[Trait("Category", "Quick")]
public sealed class DescribedColumnTests
{
    private static readonly string[] Used = ["Tenure", "Spend", "Plan"];

    private readonly MLContext _ml = new(seed: 1);
    private readonly ColumnTable _table = Customers();

    [Theory]
    [InlineData("table")]
    [InlineData("table, cached")]
    [InlineData("table, filtered")]
    [InlineData("table, with noise")]
    [InlineData("table, KMeans")]
    [InlineData("table, KMeans, cached")]
    [InlineData("stock")]
    [InlineData("stock, cached")]
    [InlineData("stock, projected")]
    [InlineData("stock, loaded")]
    public void TheInputsOwnColumnsAndUnitsAreFoundBehindAnyStages(string variant)
    {
        bool Has(string word) => variant.Contains(word, StringComparison.Ordinal);
        _table.Add("Score", Gaussian(300));
        var transforms = _ml.Transforms;
        IEstimator<ITransformer> prepare = Has("table") ? transforms.FeaturizeTable("Features", Used)
            : transforms.Conversion.ConvertType([new("Tenure"), new("Spend")]).Append(transforms.NormalizeMinMax("Tenure"))
                .Append(transforms.NormalizeBinning("Spend")).Append(transforms.Categorical.OneHotEncoding("Plan"))
                .Append(transforms.Concatenate("Features", Used));
        prepare = Has("projected") ? prepare.Append(transforms.ProjectToPrincipalComponents("Features", rank: 3)) : prepare;
        ITransformer model = prepare.Append<ITransformer>(Has("KMeans")
            ? _ml.Clustering.Trainers.KMeans(numberOfClusters: 3)
            : Train.Trainer(new() { NumberOfClusters = 3, NoiseCluster = Has("noise") })).Fit(_table);
        var scored = (Has("loaded") ? SavedModels.Load(SavedModels.Save(model, _table)) : model).Transform(_table);
        scored = Has("cached") ? _ml.Data.Cache(scored) : Has("filtered") ? _ml.Data.TakeRows(scored, 1000) : scored;

        var clusters = _ml.Clustering.DescribeClusters(scored);

        Assert.Equal(
            _table.Select(name => (name, Used.Contains(name))), clusters.AllRows.Select(column => (column.Name, column.IsClusteredOn)));
        Expect.Close(
            [_table.GetColumn<double>("Spend").Zip(scored.Labels()).GroupBy(row => row.Second, row => row.First).OrderBy(rows => rows.Key)
                .Select(rows => rows.Average())],
            [clusters.Select(cluster => cluster["Spend"].Mean)], 1e-8);
        Assert.Contains(clusters, cluster => cluster.OtherTraits is [{ ColumnName: "Paperless", Value: "True" }, ..]);
    }

    [Fact]
    public void AVectorIsDescribedBySlotAlsoIfItWasNormalizedInPlace()
    {
        var data = _ml.Data.LoadFromMatrix(DataSets.Iris.Rows, "a", "b", "c", "d");
        var model =
            _ml.Transforms.NormalizeMeanVariance("Features", fixZero: false).Append(Train.Catalog.GaussianMixture(numberOfClusters: 2));

        var setosa = _ml.Clustering.DescribeClusters(model.Fit(data).Transform(data))[1];

        // Fisher's means for Iris setosa. The most typical row by score lies near them, while the largest membership would not.
        Expect.Close([[5.006, 3.428, 1.462, 0.246]], [setosa.Columns.Select(column => column.Mean)], 1e-9);
        Expect.Close([[5.006, 3.428, 1.462, 0.246]], [DataSets.Iris.Rows[setosa.TypicalRows[0].Position]], 0.11);
        Assert.Equal(["c", "d"], setosa.Traits.Take(2).Select(trait => trait.ColumnName));
    }

    [Fact]
    public void TheFeaturesAreDescribedIfTheirColumnsAreGone()
    {
        var model = _ml.Transforms.FeaturizeTable("Features", "Tenure", "Spend").Append(Train.Catalog.HardCMeans(numberOfClusters: 3))
            .Append(_ml.Transforms.SelectColumns("Paperless", "Features", "Membership")).Fit(_table);

        var clusters = _ml.Clustering.DescribeClusters(model.Transform(_table));

        Assert.Equal(
            [("Paperless", false), ("Tenure", true), ("Spend", true)],
            clusters.AllRows.Select(column => (column.Name, column.IsClusteredOn)));
    }

    [Fact]
    public void NamedColumnsAreDescribedAloneAndInTheirOrder()
    {
        var scored = _ml.Transforms.FeaturizeTable("Features", Used).Append(Train.Catalog.HardCMeans(numberOfClusters: 3)).Fit(_table)
            .Transform(_table);

        Assert.Equal(
            [("Paperless", false), ("Plan", true)],
            _ml.Clustering.DescribeClusters(scored, "Paperless", "Plan").AllRows.Select(column => (column.Name, column.IsClusteredOn)));
    }

    [Fact]
    public void FeaturizedTextIsDescribedByItsWords()
    {
        var table =
            new ColumnTable { { "Text", Rows(60, i => (string?)$"my {(i % 2 == 0 ? "invoice payment" : "login password")} n{i}") } };
        var model = _ml.Transforms.Text.FeaturizeText("Features", "Text").Append(Train.Catalog.HardCMeans(numberOfClusters: 2)).Fit(table);

        var clusters = _ml.Clustering.DescribeClusters(model.Transform(table));

        Assert.Equal(
            ["Text mentions invoice, payment", "Text mentions login, password"],
            clusters.Select(cluster => $"{cluster.Traits.Single()}").Order());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TraitsFollowDirectionsOrProfilesIfTheModelIgnoresTheLevel(bool isCosine)
    {
        // Each row is high in one of two slots, at a level that varies a thousand times more.
        double[] levels = [.. Gaussian(100).Select(value => Math.Exp(4 * value))];
        var data = _ml.Data.LoadFromMatrix(
            [.. levels.Select((level, i) => new[] { level * (2 - (i % 2)), level * (1 + (i % 2)), level })], "a", "b", "c");
        var trainer = Train.Trainer(new() { NumberOfClusters = 2, Distance = isCosine ? DistanceMetric.Cosine : DistanceMetric.Euclidean });
        var prepared = isCosine
            ? data
            : _ml.Transforms.FeaturizeTable("Features", new TableFeaturizingOptions { StandardizeRows = true }).Fit(data).Transform(data);
        var scored = trainer.Fit(prepared).Transform(prepared);

        var traits = _ml.Clustering.DescribeClusters(scored)[scored.Labels()[0] - 1].Traits;

        Assert.Equal(
            ["high a relative to the rest of the row", "low b relative to the rest of the row"],
            traits.Take(2).Select(trait => $"{trait}"));
    }

    [Fact]
    public void ThePenguinsSpeciesAreFoundAndReportedThoughNotClusteredOn()
    {
        var model = _ml.Transforms.FeaturizeTable("Features", "island", "bill", "depth", "flipper", "mass", "sex")
            .Append(Train.Catalog.FuzzyCMeans(numberOfClusters: 3)).Fit(Penguins);

        var gentoo = _ml.Clustering.DescribeClusters(model.Transform(Penguins)).MaxBy(cluster => cluster["kind"].Shares["Gentoo"])!;

        // All 124 Gentoo penguins are from Biscoe, and their median mass is 5,000 g.
        Assert.Equal((1, 5000), (gentoo["island"].Shares["Biscoe"], gentoo["mass"].Median));
    }

    [Fact]
    public void BlanksCountInSharesAndAreShown()
    {
        // The first segment has churned in 40% of its rows, and the others in 10%. A blank stands for "no".
        _table.Add("Churned", Rows(300, i => i / 3 % 10 < (i % 3 == 0 ? 4 : 1) ? "Yes" : null));
        _table.Add("Claim", Rows(300, i => i % 3 == 0 ? i : double.NaN));

        var clusters = Describe(_ml.Transforms.FeaturizeTable("Features", "Tenure", "Spend"));

        var first = clusters.MinBy(cluster => cluster["Tenure"].Median)!;
        Expect.Close([[0.4, 0.6]], [[first["Churned"].Shares["Yes"], first["Churned"].Shares["(blank)"]]], 1e-9);
        Assert.Contains("Churned is Yes (40% against 20% overall)", first.OtherTraits.Select(trait => $"{trait}"));
        Assert.Matches(@"(?m)^Claim: \(blank\)( +100%)* +0%( +100%)* +67%\r?$", clusters.ToString());
    }

    [Fact]
    public void OnlyTheColumnsAndSlotsThatWereUsedCountAsClusteredOn()
    {
        _table.Add("Plan.Text", Rows(300, i => (string?)$"I would not recommend it to anyone, says group {i % 3}"));
        _table.Add("V", [.. Gaussian(300).Select(double[] (x, i) => [x, i])]);
        var options = new TableFeaturizingOptions { ColumnWeights = { ["V[1]"] = 0 } };

        var clusters = Describe(_ml.Transforms.FeaturizeTable("Features", options, "Plan.Text", "V"), isCached: true);

        Assert.Equal(["Plan.Text", "V[0]"], clusters.AllRows.Where(column => column.IsClusteredOn).Select(column => column.Name));
        Assert.Equal(3, clusters[0]["Plan.Text"].Shares.Count);
    }

    [Fact]
    public void AComputedColumnIsDescribedIfItsSourceCannotBe()
    {
        var transforms = _ml.Transforms;

        var clusters = Describe(transforms.CopyColumns("Months", "Tenure").Append(transforms.DropColumns("Tenure"))
            .Append(transforms.CopyColumns("Paid", "Spend")).Append(transforms.FeaturizeTable("Features", "Months", "Paid")));

        Assert.Equal(["Spend", "Months"], clusters.AllRows.Where(column => column.IsClusteredOn).Select(column => column.Name));
    }

    private ClusterDescriptions Describe(IEstimator<ITransformer> prepare, bool isCached = false)
    {
        var scored = prepare.Append(Train.Catalog.FuzzyCMeans(numberOfClusters: 3)).Fit(_table).Transform(_table);
        return _ml.Clustering.DescribeClusters(isCached ? _ml.Data.Cache(scored) : scored);
    }
}
