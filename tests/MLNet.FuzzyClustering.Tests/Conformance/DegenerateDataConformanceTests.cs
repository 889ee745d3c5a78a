namespace MLNet.FuzzyClustering.Tests.Conformance;

/// <summary>Every trainer gives a usable model on data that leaves a parameter undetermined, and warns if it has that parameter.</summary>
public sealed class DegenerateDataConformanceTests
{
    public static TheoryData<string> Subjects => Subject.Names();

    public static TheoryData<string> SubjectsThatTakeCenters => Subject.Names(subject => subject.TakesCenters);

    [Theory]
    [MemberData(nameof(Subjects))]
    public void AConstantFeature(string name)
    {
        var stage = FitBlobs(name, [.. Conforms.Blobs.Rows.Select(double[] (row) => [row[0], 7, row[1], row[2]])]);

        if (stage.Model is EllipticalClusteringModel { CovarianceType: not CovarianceType.Spherical })
            Expect.Mentions(Assert.Single(stage.Model.Summary.Warnings), "singular", "slot 1", "constant", "Regularization");
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void CollinearFeatures(string name)
    {
        var stage = FitBlobs(name, [.. Conforms.Blobs.Rows.Select(double[] (row) => [.. row, row[0] - (0.3 * row[1]), row[2]])]);

        if (stage.Model is EllipticalClusteringModel { CovarianceType: not (CovarianceType.Spherical or CovarianceType.Diagonal) })
            Expect.Mentions(Assert.Single(stage.Model.Summary.Warnings), "clusters 1, 2, 3", "slot 3", "collinear");
    }

    /// <summary>A noise cluster may rightly take the lone row, so it is given a center of its own to start with.</summary>
    [Theory]
    [MemberData(nameof(Subjects))]
    public void AClusterOfOneRow(string name)
    {
        double[][] rows = [.. Conforms.Blobs.Rows, [-300, -200, -400]], centers = [[14, 2, 3], [1, 15, 2], [3, 1, 13], rows[^1]];
        var subject = Subject.All[name];

        var stage =
            subject.Fit(rows.AsDoubles(), 4, options => Subject.TrySet(options, "InitialCenters", subject.HasNoise ? centers : null));

        Conforms.Usable(subject, stage, rows.AsDoubles());
        Assert.Equal([.. Conforms.Blobs.Classes.Select(c => c + 1), 4], stage.Transform(rows.AsDoubles()).Labels());
        if (stage.Model is EllipticalClusteringModel { CovarianceType: not CovarianceType.Tied } or PossibilisticModel)
            Expect.Mentions(Assert.Single(stage.Model.Summary.Warnings), "too few rows", "cluster 4", "1 row");
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void MoreFeaturesThanRows(string name)
    {
        var blobs = DataSets.WideBlobs(dimensions: 40, gap: 60, [9, 6], seed: 4);

        var stage = Subject.All[name].Fit(blobs.AsSingles(), 2);

        Conforms.Usable(Subject.All[name], stage, blobs.AsSingles());
        Conforms.Usable(Subject.All[name], stage, DataSets.Uniform(5, 40, seed: 5).AsSingles());
        Assert.Equal(blobs.Classes.Select(c => c + 1), stage.Transform(blobs.AsSingles()).Labels());
        if (stage.Model is EllipticalClusteringModel { CovarianceType: CovarianceType.Full })
            Expect.Mentions(Assert.Single(stage.Model.Summary.Warnings), "too few rows", "it takes 41", "Diagonal", "PCA");
    }

    /// <summary>The fuzzy trainers draw a far center in. One that stays away must be warned of.</summary>
    [Theory]
    [MemberData(nameof(SubjectsThatTakeCenters))]
    public void ACenterThatNoRowIsNear(string name)
    {
        var data = Conforms.Blobs.AsSingles();
        double[][] centers = [[14, 2, 3], [1, 15, 2], [3, 1, 13], [-1e5, -1e5, -1e5]];

        var stage = Subject.All[name].Fit(data, 4, options => Subject.TrySet(options, "InitialCenters", centers));

        Conforms.Usable(Subject.All[name], stage, data);
        if (stage.Model is HardCMeansModel or EntropyCMeansModel or MixtureModel || !stage.Transform(data).Labels().Contains(4))
            Assert.Contains(stage.Model.Summary.Warnings, warning => warning.Contains("in cluster 4", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void AsManyClustersAsDistinctRows(string name)
    {
        double[][][] sets = [[[3, 4]], [[3], [3], [3]], [[1, 0], [0, 1]], [.. Enumerable.Range(0, 90).Select(double[] (i) => [i % 3, 1])]];
        foreach (double[][] rows in sets)
        {
            int distinct = rows.DistinctBy(row => row[0]).Count();

            var stage = Subject.All[name].Fit(rows.AsSingles(), distinct);

            Conforms.Usable(Subject.All[name], stage, rows.AsSingles());
            if (stage.Model is BayesianPossibilisticCMeansModel { WeightSpace: WeightSpace.Pairs } && distinct == 3)
                Expect.Mentions(Assert.Single(stage.Model.Summary.Warnings), "overlap of two other clusters", "Single");
            else
                Assert.Equal(distinct, stage.Transform(rows.AsSingles()).Labels().Distinct().Count());
        }
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void UnitsAndWeightsWhoseSquaresDoNotFitADouble(string name)
    {
        double[][] rows = Conforms.Blobs.Rows;
        double[][] usual = Subject.All[name].Fit(rows.AsDoubles(), 3).Transform(rows.AsDoubles()).Memberships();
        foreach (double unit in new[] { 1e-200, 1e200 })
        {
            var data = rows.Map((value, _) => value * unit).AsDoubles([.. rows.Select(_ => unit)]);

            var stage = Subject.All[name].Fit(data, 3, options => options.ExampleWeightColumnName = "Weight");

            Conforms.Usable(Subject.All[name], stage, data);
            if (Subject.All[name] is { HasOwnScale: false, HasVariancePrior: false })
                Expect.Close(usual, stage.Transform(data).Memberships(), 1e-3);
        }
    }

    private static FuzzyClusteringTransformer FitBlobs(string name, double[][] rows)
    {
        var stage = Subject.All[name].Fit(rows.AsSingles(), 3);
        Conforms.Usable(Subject.All[name], stage, rows.AsSingles());
        Conforms.Usable(Subject.All[name], stage, rows.Map((value, j) => value + j).AsSingles());
        Assert.Equal(Conforms.Blobs.Classes.Select(c => c + 1), stage.Transform(rows.AsSingles()).Labels());
        Assert.True(stage.Model.Summary.Converged);
        return stage;
    }
}
