using BayesianOptions = MLNet.FuzzyClustering.BayesianFuzzyClusteringTrainer.Options;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>Against the optimum and the figures of Glenn, Zare and Gader (2015).</summary>
public sealed class BayesianFuzzyTests
{
    private static readonly double[][] Two = PaperData.TwoClusters(seed: 1), Four = PaperData.FourClusters(seed: 1);

    [Theory]
    [InlineData(2, 2, 1)]
    [InlineData(2, 10, 1)]
    [InlineData(2, 1, 1)]
    [InlineData(2, -10, 1)]
    [InlineData(2, 2, 3)]
    [InlineData(4, 2, 1)]
    [InlineData(4, 1.5, 1)]
    [InlineData(4, 1, 1)]
    public void TheFitIsWithinAHundredthOfAPercentOfTheOptimum(int clusters, double fuzzifier, double alpha)
    {
        var (rows, truth) = clusters == 2 ? (Two, PaperData.TwoCenters) : (Four, PaperData.FourCenters);
        var plain = new PlainBayesian(rows, fuzzifier, alpha);
        double optimum = plain.Optimum(truth);

        foreach (double? delta in new double?[] { null, 10 })
        {
            var (model, memberships) =
                Fit(rows, new() { NumberOfClusters = clusters, Fuzzifier = fuzzifier, Alpha = alpha, Delta = delta });

            Assert.InRange(plain.Objective(model.Centers, memberships) / optimum, 0.99, 1.0001);
            Expect.Relative(plain.Objective(model.Centers, memberships), model.Summary.Objective, 1e-5);
            Expect.Close(plain.Centers(memberships), model.Centers, 1e-3);
        }
    }

    /// <summary>A prototype in double was 0.07% above the optimum on two clusters, and 10% on four.</summary>
    [Fact]
    public void AlgorithmOneAloneRatchetsDownButIsSlowOnFourClusters()
    {
        BayesianFuzzyClusteringModel Alone(double[][] rows, int clusters) =>
            Fit(rows, new() { NumberOfClusters = clusters, Fuzzifier = 2, Delta = 10, ExactFinish = false, NumberOfRestarts = 1 }).Model;

        var (two, four) = (Alone(Two, 2), Alone(Four, 4));

        Assert.InRange(two.Summary.Objective / new PlainBayesian(Two, 2).Optimum(PaperData.TwoCenters), 1, 1.005);
        Assert.InRange(four.Summary.Objective / new PlainBayesian(Four, 2).Optimum(PaperData.FourCenters), 1.02, 1.3);
        var history = four.Summary.ObjectiveHistory;
        Assert.Equal((1000, false), (history.Count, four.Summary.Converged));
        Assert.All(history.Zip(history.Skip(1)), step => Assert.InRange(step.Second / step.First, 0, 1 + 1e-6));
        Assert.InRange(two.CenterAcceptanceRate, 0.001, 0.2);
    }

    [Fact]
    public void Figures2aAnd5AFuzzifierOfOneOrLessGivesACrispPartition()
    {
        foreach (var (rows, fuzzifier) in new[] { (Two, 1), (Four, 1), (Four, 0.5) })
        {
            double[][] truth = rows == Two ? PaperData.TwoCenters : PaperData.FourCenters;
            var (model, memberships) = Fit(rows, new() { NumberOfClusters = truth.Length, Fuzzifier = fuzzifier });

            Assert.All(memberships, u => Assert.Equal((1, 1), (u.Max(), u.Sum())));
            Assert.InRange(Scenes.WorstMiss(truth, model), 0, 0.3);
        }
    }

    [Fact]
    public void Figure2bANegativeFuzzifierPutsTheHighMembershipOppositeTheCenter()
    {
        var (model, memberships) = Fit(Two, new() { NumberOfClusters = 2, Fuzzifier = -10 });

        Assert.InRange(Scenes.WorstMiss(PaperData.TwoCenters, model), 0, 1);
        Assert.All(Two.Zip(memberships), pair => Assert.Equal(
            PlainBayesian.Distances(pair.First, model.Centers) is [var a, var b] && a > b, pair.Second[0] > pair.Second[1]));
    }

    /// <summary>Along the line through two centers, and on past one of them.</summary>
    [Theory]
    [InlineData(2, 2, 3, 0.55, 0.65)]
    [InlineData(4, 1.2, 1.3, 0.7, 0.95)]
    public void Figures3aAnd6AlphaAboveOneActsLikeALinearClassifier(int clusters, double fuzzifier, double alpha, double low, double high)
    {
        double[][] rows = clusters == 2 ? Two : Four;
        var (model, memberships) = Fit(rows, new() { NumberOfClusters = clusters, Fuzzifier = fuzzifier, Alpha = alpha });
        var plain = Train.Model(rows.AsDoubles(), new() { NumberOfClusters = clusters, Fuzzifier = 2 });
        double[] Outward(FuzzyClusteringModel fitted) => [.. new[] { 0.2, 0.6, 1, 1.4 }.Select(step =>
        {
            float[] u = new float[clusters];
            fitted.GetMemberships([.. fitted.Centers[0].Select((value, j) => double.Lerp(rows.Average(row => row[j]), value, step))], u);
            return (double)u[0];
        })];

        Assert.InRange(memberships.Max(u => u.Max()), low, high);
        Assert.Equal(Outward(model).Order(), Outward(model));
        Assert.NotEqual(Outward(plain).Order(), Outward(plain));
    }

    [Theory]
    [InlineData(2, 4, 0.95)]
    [InlineData(4, 2.7, 0.99)]
    public void Figures3bAnd7AlphaBelowOneGivesACrispCore(int clusters, double fuzzifier, double alpha)
    {
        double[][] rows = clusters == 2 ? Two : Four;

        var (model, memberships) = Fit(rows, new() { NumberOfClusters = clusters, Fuzzifier = fuzzifier, Alpha = alpha });

        double[] outward = [.. rows.Zip(memberships).OrderBy(pair => PlainBayesian.Distances(pair.First, model.Centers).Min())
            .Select(pair => pair.Second.Max())];
        Assert.All(outward[..(rows.Length / 10)], u => Assert.Equal(1 - ((clusters - 1) * 1e-3), u, 1e-6));
        Assert.All(outward[^(rows.Length / 4)..], u => Assert.InRange(u, 0, 0.8));
        Expect.Close(new PlainBayesian(rows, fuzzifier, alpha).Centers(memberships), model.Centers, 1e-3);
    }

    /// <summary>Each center's marginal is the same, since the chain switches the labels freely on so few rows.</summary>
    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(2, 1, null)]
    [InlineData(2, 1, 2.0)]
    [InlineData(1, 2, null)]
    [InlineData(3, 0.6, null)]
    [Trait("Duration", "Long")]
    public void TheChainHasTheMomentsOfAPosteriorThatIsIntegratedNumerically(double fuzzifier, double alpha, double? delta)
    {
        const double Floor = 0.05;
        double[][] rows = [[-1], [-0.5], [0], [2.5]];
        var plain = new PlainBayesian(rows, fuzzifier, alpha, gamma: 1);
        double floor = alpha < 1 ? Floor : 0, total = 0, sum = 0, squares = 0;
        double[] places = [.. Enumerable.Range(-28, 57).Select(k => k / 4.0)];
        double[] shares = [.. Enumerable.Range(0, 60).Select(k => floor + ((1 - (2 * floor)) * (k + 0.5) / 60))];
        foreach (double[][] centers in places.SelectMany(a => places.Select(double[][] (b) => [[a], [b]])))
        {
            double density = rows.Select(row => PlainBayesian.Distances(row, centers)).Aggregate(
                Math.Exp(-plain.Penalty(centers) / 2),
                (product, d) => product * shares.Sum(u => Math.Exp(-PlainBayesian.RowCost(d, [u, 1 - u], fuzzifier, alpha) / 2)));
            (total, sum, squares) = (total + density, sum + (density * centers[0][0]), squares + (density * centers[0][0] * centers[0][0]));
        }

        var model = Fit(rows, new()
        {
            NumberOfClusters = 2,
            Fuzzifier = fuzzifier,
            Alpha = alpha,
            Gamma = 1,
            Delta = delta,
            MembershipFloor = Floor,
            MaximumNumberOfIterations = 200_000,
        }).Model;

        // The deviation is about 1, and 100,000 draws are worth at least 10,000 independent ones: this is three standard errors.
        double mean = sum / total, deviation = Math.Sqrt((squares / total) - (mean * mean));
        Expect.Close([[mean], [mean], [deviation], [deviation]], [.. model.PosteriorMeans, .. model.PosteriorDeviations], 0.03);
        Assert.InRange(model.MembershipAcceptanceRate, 0.2, 0.99);
        Assert.Equal(delta is null, model.CenterAcceptanceRate == 1);
    }

    /// <summary>With blobs far apart a center is the mean of its n rows, whose deviation under a variance of 1 is 1/√n.</summary>
    [Theory]
    [InlineData(400, 1)]
    [InlineData(40_000, 1)]
    [InlineData(400, 25)]
    public void TheSpreadFallsWithTheRootOfTheRowsAlsoOnASampleOrWithWeights(int rowsEach, double weight)
    {
        double[][] rows = DataSets.Around([[0, 0], [60, 0]], [rowsEach, rowsEach], new(1)).Rows;

        var model = Train.Catalog.BayesianFuzzyClustering(exampleWeightColumnName: "Weight", numberOfClusters: 2, fuzzifier: 1)
            .Fit(rows.AsDoubles([.. rows.Select(_ => weight)])).Model;

        Assert.All(model.PosteriorDeviations.SelectMany(center => center), value => Expect.Relative(
            1 / Math.Sqrt(rowsEach * weight), value, 0.05));
    }

    [Fact]
    public void DataInSmallUnitsIsWarnedOf() => Assert.Contains(
        Fit(Four.Map((value, _) => value / 100), new() { NumberOfClusters = 4 }).Model.Summary.Warnings,
        warning => warning.Contains("The prior draws the centers", StringComparison.Ordinal)
            && warning.Contains("Gamma", StringComparison.Ordinal));

    [Fact]
    public void DataTooWideForAFullPriorGetsADiagonalOne()
    {
        var blobs = DataSets.WideBlobs(dimensions: 300, gap: 40, [40, 30], seed: 1);

        var stage = Train.Catalog.BayesianFuzzyClustering(numberOfClusters: 2).Fit(blobs.AsSingles());

        Assert.Equal(blobs.Classes.Select(c => c + 1), stage.Transform(blobs.AsSingles()).Labels());
    }

    [Fact]
    public void ModelsWithoutAMeaningAreRefused()
    {
        Expect.Error<ArgumentException>(() => Train.Catalog.BayesianFuzzyClustering(fuzzifier: 0), "Fuzzifier is 0", "not 0");
        Expect.Error<ArgumentException>(() => Train.Catalog.BayesianFuzzyClustering(alpha: 0), "Alpha is 0", "above 0");
        Expect.Error<ArgumentException>(
            () => Train.Catalog.BayesianFuzzyClustering(new() { Alpha = 0.5, MembershipFloor = 0.2 }), "MembershipFloor is 0.2", "1 / 5");
    }

    private static (BayesianFuzzyClusteringModel Model, double[][] Memberships) Fit(double[][] rows, BayesianOptions options)
    {
        var stage = Train.Catalog.BayesianFuzzyClustering(options).Fit(rows.AsDoubles());
        return (stage.Model, stage.Transform(rows.AsDoubles()).Memberships());
    }
}
