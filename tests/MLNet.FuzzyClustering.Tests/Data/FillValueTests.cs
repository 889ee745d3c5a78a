using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Data;

public sealed class FillValueTests
{
    private static readonly LabeledRows Blobs = DataSets.Around([[0, 0], [12, 0], [0, 12]], [500, 500, 500], new(1));

    public static TheoryData<string, double, string, int, int> CountFinders
    {
        get
        {
            TheoryData<string, double, string, int, int> cases = [];
            foreach (string name in (string[])["AutoFuzzyCMeans", "InfiniteBayesianFuzzyClustering", "CompetitiveAgglomeration"])
            {
                cases.Add(name, 99999999, "99999999 in 320 rows", 0, 320);
                cases.Add(name, 1e30, "1E+30 in 1 row", 1499, 1);
                cases.Add(name, -999, "-999 in 40 rows", 700, 40);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(CountFinders))]
    public void ATrainerThatFindsItsCountLeavesThemOutWhereverTheyStand(string name, double fill, string mention, int first, int count)
    {
        var subject = Subject.All[name];
        var stage = subject.Create((FuzzyClusteringOptions)Activator.CreateInstance(subject.OptionsType)!)
            .Fit(Filled(fill, first, count).AsDoubles());

        Assert.Equal((3, count), (stage.Model.NumberOfClusters, stage.Model.Summary.SkippedRows));
        Assert.Equal(1, Agreement.AdjustedRand(Blobs.Classes, stage.Transform(Blobs.AsSingles()).Labels()));
        Expect.Mentions(Assert.Single(stage.Model.Summary.Warnings), "Slot 1", mention, "left those rows out", "NaN");
    }

    [Fact]
    public void WithUseAvailableTheyCountAsNaN()
    {
        AutoFuzzyCMeansTrainer.Options options = new() { MissingValues = MissingValueHandling.UseAvailable, MaximumNumberOfClusters = 5 };
        var filled = Sweeps.Auto(Filled(1e9, 0, 50).AsDoubles(), options);
        var missing = Sweeps.Auto(Filled(double.NaN, 0, 50).AsDoubles(), options);
        Expect.Close(missing.Model.Centers, filled.Model.Centers, 0);
        Assert.Equal(0, filled.Model.Summary.SkippedRows);
    }

    [Fact]
    public void SeveralCodesAndSlotsAreNamed()
    {
        double[][] rows = Filled(9999, 0, 30);
        (rows[100][1], rows[101][1], rows[200][0], rows[201][0]) = (-9999, -9999, 9999, 9999);
        var model = Sweeps.Auto(rows.AsSingles(), new() { MaximumNumberOfClusters = 5 }).Model;
        Assert.Equal((3, 34), (model.NumberOfClusters, model.Summary.SkippedRows));
        Expect.Mentions(Assert.Single(model.Summary.Warnings), "Slot 1", "9999 in 30 rows and -9999 in 2 rows", "slot 0");
    }

    /// <summary>In slot 0 the code is 25 of that slot's ranges away, but less than one of the other's.</summary>
    [Fact]
    public void ACodeThatANormalizerHasShrunkGoesWithThePlainOnes()
    {
        double[][] rows = Filled(9999, 0, 30).Map((value, j) => j == 0 ? value / 40 : value);
        (rows[100][0], rows[101][0]) = (-12.5, -12.5);
        Assert.Equal(32, Sweeps.Auto(rows.AsDoubles(), new() { MaximumNumberOfClusters = 3 }).Model.Summary.SkippedRows);
    }

    [Fact]
    public void WithAGivenCountTheyAreUsedAndNamedButDoNotBecomeTheOrigin()
    {
        var stage = Train.Stage(Filled(1e12, 0, 320).AsDoubles(), new() { NumberOfClusters = 4 });
        Assert.Equal(1, Agreement.AdjustedRand(Blobs.Classes, stage.Transform(Blobs.AsSingles()).Labels()));
        Expect.Mentions(Assert.Single(stage.Model.Summary.Warnings), "Slot 1", "1000000000000 in 320 rows", "used it as a number");
    }

    /// <summary>The filled rows make two clusters of their own, since slot 0 is near 0 in some and near 12 in the others.</summary>
    [Fact]
    public void ASweepPassesOnTheWarningOfItsChoice()
    {
        var sweep = Sweeps.Of(Filled(1e6, 0, 100).AsSingles(), new() { MaximumNumberOfClusters = 6 });
        Assert.Equal(3 + 2, sweep.Best.NumberOfClusters);
        Expect.Mentions(Assert.Single(sweep.Warnings), "1000000 in 100 rows");
    }

    [Fact]
    public void TheyAreFoundInSparseRows()
    {
        var random = new Random(1);
        double[][] rows = [.. Enumerable.Range(0, 600).Select(i => new double[200])];
        foreach (var (i, row) in rows.Index())
        {
            for (int j = 0; j < 5; j++)
                row[(i % 3 * 5) + j] = 1 + (0.1 * random.NextGaussian());
            row[150] = i < 20 ? 1e9 : 0;
        }

        var model = Sweeps.Auto(rows.AsSparse(), new() { MaximumNumberOfClusters = 5 }).Model;
        Assert.Equal((3, 20), (model.NumberOfClusters, model.Summary.SkippedRows));
        Expect.Mentions(Assert.Single(model.Summary.Warnings), "Slot 150", "in 20 rows");
    }

    [Fact]
    public void InSparseRowsTheyAreCountedByRowsAndNotByValues()
    {
        var random = new Random(1);
        double[][] rows = [.. Enumerable.Range(0, 600).Select(double[] (i) => [.. Enumerable.Range(0, 200).Select(j =>
            i % 150 == 149 ? -9999 : j / 5 == i % 3 ? 1 + (0.1 * random.NextGaussian()) : 0)])];

        var model = Sweeps.Auto(rows.AsSparse(), new() { MaximumNumberOfClusters = 5 }).Model;

        Assert.Equal((3, 4), (model.NumberOfClusters, model.Summary.SkippedRows));
        Expect.Mentions(Assert.Single(model.Summary.Warnings), "-9999 in 4 rows");
    }

    [Theory]
    [InlineData(1, 99999999)]
    [InlineData(2, -9999)]
    [InlineData(5, 999)]
    public void NinesAreFoundInAConstantAFlagAndARating(int levels, double code)
    {
        var random = new Random(1);
        double[][] rows = [.. Blobs.Rows.Select(double[] (row, i) => [.. row, i % 20 == 0 ? code : random.Next(levels)])];
        FuzzyCMeansModel Fit(double[][] data) => Sweeps.Auto(data.AsSingles(), new() { MaximumNumberOfClusters = 7 }).Model;

        var model = Fit(rows);

        Assert.Equal(75, model.Summary.SkippedRows);
        Expect.Close(Fit(rows.Map((value, _) => value == code ? double.NaN : value)).Centers, model.Centers, 0);
    }

    /// <summary>A standardized code is no further out than the other features' values, but its own feature has shrunk to a point.</summary>
    [Fact]
    public void ALargeCodeIsStillLeftOutAfterStandardizing()
    {
        var data = Blobs with { Rows = [.. Blobs.Rows.Select(double[] (row, i) => [.. row, i < 80 ? 99999999 : Math.Sin(i)])] };
        var model = Sweeps.Auto(data.Standardized().Rows.AsDoubles(), new() { MaximumNumberOfClusters = 7 }).Model;
        Assert.Equal((3, 80), (model.NumberOfClusters, model.Summary.SkippedRows));
    }

    /// <summary>As the speed of a machine that is off in one cluster, or a fee that only one cluster pays.</summary>
    [Theory]
    [InlineData(0, 500)]
    [InlineData(750, 0)]
    public void TheConstantLevelOfAClusterIsNotLeftOut(double level, double others)
    {
        var random = new Random(1);
        var data = Blobs.Rows.Select(double[] (row, i) => [.. row, Blobs.Classes[i] == 0 ? level : others + random.NextGaussian()])
            .ToArray().AsSingles();
        var stage = Sweeps.Auto(data, new() { MaximumNumberOfClusters = 5 });
        Assert.Equal((0, 1), (stage.Model.Summary.SkippedRows, Agreement.AdjustedRand(Blobs.Classes, stage.Transform(data).Labels())));
    }

    [Fact]
    public void IfEveryRowHasOneTheErrorNamesIt()
    {
        double[][] rows =
            [.. DataSets.Uniform(200, 4, seed: 1).Select(double[] (row, i) => [.. row.Select((x, j) => j == i % 4 ? -999 : x)])];
        Expect.Error<InvalidOperationException>(() => Sweeps.Auto(rows.AsSingles()), "Every row has", "-999 in slot 0");
    }

    [Fact]
    public void FlagsCodesAndFarClustersAreNoFillValues()
    {
        double[][] rows = [.. Blobs.Rows.Select(double[] (row, i) =>
            [row[0] + (Blobs.Classes[i] == 1 ? 1e4 : 0), row[1], i % 2 * 1e6, i % 50 == 0 ? 100 : i % 2])];
        Assert.DoesNotContain("code for missing", Train.Log(rows.AsDoubles(), new() { NumberOfClusters = 2 }), StringComparison.Ordinal);
    }

    private static double[][] Filled(double fill, int first, int count) =>
        [.. Blobs.Rows.Select(double[] (row, i) => [row[0], i >= first && i < first + count ? fill : row[1]])];
}
