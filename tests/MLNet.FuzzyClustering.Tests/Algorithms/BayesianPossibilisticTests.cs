using AtomOptions = MLNet.FuzzyClustering.BayesianPossibilisticCMeansTrainer.Options;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

public sealed class BayesianPossibilisticTests
{
    private static readonly double[][] Wings = [[1.5, 2], [3.5, 2]], OneHot = [[1, 0], [0, 1]];

    [Fact]
    [Trait("Category", "Kernel")]
    public void TheButterflyGivesTable3()
    {
        double[][] apart = [[1.98178, 1.93054], [3.01822, 1.93054]], together = [[1.3453, 1.81954], [2.05675, 1.95276]];
        (double[][] Start, double[][] End)[] cases =
            [(Wings, apart), ([[0, 0.5], [3.5, 2]], apart), ([[0, 0.5], [4.5, 1]], apart), ([[0, 0.5], [1.5, 1]], together)];

        Assert.All(cases, run => Expect.Close(
            run.End, Fit(PaperData.Butterfly, new() { WeightSpace = WeightSpace.Grid, Lambda = 10, InitialCenters = run.Start }).Centers,
            1e-4));
    }

    /// <summary>Equation 8 written out, for a grid, sampled atoms, and atoms with prior weights.</summary>
    [Theory]
    [InlineData(WeightSpace.Grid, 36)]
    [InlineData(WeightSpace.Sampled, 1000)]
    [InlineData(WeightSpace.Custom, 3)]
    public void ThePapersFormGivesThePosteriorOfEquation8(WeightSpace space, int atoms)
    {
        double[][] rows = PaperData.Butterfly;
        var options = new AtomOptions { WeightSpace = space, Lambda = 1 };
        if (space == WeightSpace.Custom)
            (options.Atoms, options.AtomWeights) = ([[0, 0], [1, 0.3], [0.1, 0.8]], [1, 5, 2]);
        var model = Fit(rows, Train.Steps(options, Wings, iterations: 1));
        double Kernel(double[] row, IEnumerable<double> u) =>
            Math.Exp(-PlainBayesian.RowCost(PlainBayesian.Distances(row, model.Centers), u, 1, 1));
        double[] priors = (options.AtomWeights ?? Enumerable.Repeat(1.0, atoms).ToArray()).Normalized();

        Assert.Equal(atoms, model.Atoms.Count);
        Assert.All([rows[0], rows[7], [2.5, 4]], probe => SameOutputs(
            model, probe, [.. model.Atoms.Select((u, k) => priors[k] * Kernel(probe, u) / rows.Average(row => Kernel(row, u)))]));
    }

    /// <summary>The density, and one step of EM, from the mean and variance of each atom.</summary>
    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(WeightSpace.Single, 16)]
    [InlineData(WeightSpace.Pairs, 91)]
    public void TheDefaultFormIsAMixtureOfItsAtomsFittedByEM(WeightSpace space, int atoms)
    {
        // The noise's box has these corners. There are too many of them to be wild.
        double[][] start = [[0, 0], [4, 0], [2, 5]], corners = [[-20, -15], [25, 20]];
        double[][] rows = [.. DataSets.Around(start, [150, 120, 100], new(1)).Rows, .. corners.SelectMany(x => Enumerable.Repeat(x, 10))];
        var before = Fit(rows, Train.Steps(new AtomOptions { WeightSpace = space }, start, iterations: 3));
        double[] Mean(BayesianPossibilisticCMeansModel model, IReadOnlyList<double> u) =>
            Plain.Mean([.. model.Centers.Select(center => center.ToArray())], [.. u]);
        double[] Joint(double[] row) => [.. before.Atoms.Zip(before.AtomWeights, (u, prior) => prior * (u.Sum() is > 0 and var s
            ? before.Lambda * s / Math.PI * Math.Exp(-before.Lambda * s * DataSets.SquaredDistance(row, Mean(before, u)))
            : 1.0 / (45 * 35)))];

        var after = Fit(rows, Train.Steps(new AtomOptions { WeightSpace = space }, start, iterations: 4));

        Assert.Equal(atoms, before.Atoms.Count);
        Assert.All([rows[0], rows[^1], [2, 0]], probe => SameOutputs(before, probe, Joint(probe)));
        Expect.Relative(rows.Sum(row => Math.Log(Joint(row).Sum())), before.LogLikelihood, 1e-5);

        // At the maximum, each center's residuals sum to 0.
        var terms = rows.SelectMany(row => Joint(row).Normalized().Zip(before.Atoms, (q, u) => (Row: row, Q: q, U: u)).Skip(1)).ToList();
        Assert.All(Enumerable.Range(0, 6), at => Assert.Equal(
            0, terms.Sum(t => t.Q * t.U[at / 2] * (t.Row[at % 2] - Mean(after, t.U)[at % 2])), 1e-3));
        Expect.Relative(
            terms.Sum(t => t.Q) / terms.Sum(t => t.Q * t.U.Sum() * DataSets.SquaredDistance(t.Row, Mean(after, t.U))), after.Lambda, 1e-4);
        Assert.Equal(1 - (terms.Sum(t => t.Q) / rows.Length), after.AtomWeights[0], 1e-6);
    }

    /// <summary>With many reference points the two normalizers are equal, and the paper's step is that of EM for the means.</summary>
    [Fact]
    public void OneHotAtomsGiveAGaussianMixture()
    {
        double[][] rows = [.. PaperData.TwoClusters(seed: 1), [-5, -4], [10, 10]], start = PaperData.TwoCenters;
        var mixture = Train.Catalog.GaussianMixture(Train.Steps(
            new GaussianMixtureTrainer.Options { InitialProportions = [3, 1], InitialCovariances = [OneHot, OneHot] }, start,
            iterations: 1));

        var model = Fit(rows, Train.Steps(
            new AtomOptions { Atoms = OneHot, AtomWeights = [3, 1], Lambda = 0.5, NumberOfReferencePoints = 1_000_000 }, start,
            iterations: 1));

        // The normalizers have a standard error of 0.4% each, and a center moves by a quarter of the change in the log odds.
        Expect.Close(mixture.Fit(rows.AsDoubles()).Model.Centers, model.Centers, 4e-3);
        Assert.All(rows, row =>
        {
            float[] u = new float[2];
            model.GetMemberships(row, u);
            double[] d = PlainBayesian.Distances(row, model.Centers);
            Expect.Close([new[] { 3 * Math.Exp(-d[0] / 2), Math.Exp(-d[1] / 2) }.Normalized()], [[u[0], u[1]]], 5e-3);
            Assert.Equal(0, model.GetNoise(row));
        });
    }

    /// <summary>A center's standard error is about 0.12 in each feature.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(10)]
    [InlineData(20)]
    [Trait("Duration", "Long")]
    public void TheDefaultFormFindsEveryCenterAmong38PercentOfNoise(int count) => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var (rows, centers) = PaperData.BlobsInNoise(count, seed);

        var model = Fit(rows, new() { NumberOfClusters = count });

        Assert.InRange(Scenes.WorstMiss(centers, model), 0, 0.6);
        Assert.Equal(0.385, rows.Average(row => model.GetNoise(row)), 0.08);
        Assert.Empty(model.Summary.Warnings);
    });

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void BicChoosesTheCountAmongNoise(int count)
    {
        var sweep = new MLContext().Clustering.SweepClusterCount(
            PaperData.BlobsInNoise(count, seed: 1).Rows.AsSingles(), k => Train.Catalog.BayesianPossibilisticCMeans(numberOfClusters: k),
            new() { MinimumNumberOfClusters = 1, MaximumNumberOfClusters = 8, Criterion = ClusterCountCriterion.Bic });

        var model = (BayesianPossibilisticCMeansModel)sweep.Best.ClusteringModel!;
        Assert.Equal(count, model.NumberOfClusters);
        Assert.Equal((((2 * count) + count + 1) * Math.Log(count * 1300 / 8)) - (2 * model.LogLikelihood), model.Bic, 1e-9);
    }

    [Fact]
    public void PairsLetTheRowBetweenTheWingsBelongWellToBoth()
    {
        float[] single = new float[2], pairs = new float[2];

        Fit(PaperData.Butterfly, new() { InitialCenters = Wings }).GetMemberships(PaperData.Butterfly[7], single);
        Fit(PaperData.Butterfly, new() { InitialCenters = Wings, WeightSpace = WeightSpace.Pairs })
            .GetMemberships(PaperData.Butterfly[7], pairs);

        // A row in one cluster alone has degrees that sum to at most 1.
        Assert.InRange(single.Sum(), 0, 1);
        Assert.All(pairs, u => Assert.InRange(u, 0.5, 1));
    }

    [Fact]
    public void ThePapersFormTakesItsStartAndLambdaFromTheDefaultForm()
    {
        double[][] rows = DataSets.Around([[0, 0], [12, 0]], [100, 60], new(1)).Rows;

        var model = Fit(rows, new() { NumberOfClusters = 2, Atoms = OneHot });

        Assert.InRange(Scenes.WorstMiss([[0, 0], [12, 0]], model), 0, 0.5);
        Expect.Relative(Fit(rows, new() { NumberOfClusters = 2 }).Lambda, model.Lambda, 1e-3);
    }

    [Theory]
    [InlineData(WeightSpace.Grid)]
    [InlineData(WeightSpace.Sampled)]
    public void ThePapersFormSavesAndLoadsAndHasTheSameBitsOnAnyThreads(WeightSpace space)
    {
        var data = DataSets.Around([[0, 0], [5, 0]], [4000, 2000], new(1)).AsSingles();
        FuzzyClusteringTransformer Stage(int threads) => Train.Catalog.BayesianPossibilisticCMeans(new()
        {
            NumberOfClusters = 2,
            WeightSpace = space,
            NumberOfSampledAtoms = 50,
            NumberOfReferencePoints = 500,
            MaximumNumberOfIterations = 5,
            LogDensityColumnName = "LogDensity",
            NumberOfThreads = threads,
        }).Fit(data);

        Conformance.Conforms.Same(
            Stage(threads: 1), (FuzzyClusteringTransformer)SavedModels.Load(SavedModels.Save(Stage(threads: 3), data)), data);
    }

    [Fact]
    public void AGridThatIsTooLargeAndAtomsThatCannotBeAreRefusedAtOnce()
    {
        static void Refused(AtomOptions options, params string[] mentions) =>
            Expect.Error<ArgumentException>(() => Train.Catalog.BayesianPossibilisticCMeans(options), mentions);

        Refused(
            new() { NumberOfClusters = 10, WeightSpace = WeightSpace.Grid }, "60,466,176 atoms", "73,811 megabytes", "Single", "Sampled");
        Refused(new() { NumberOfClusters = 5000, WeightSpace = WeightSpace.Grid }, "more than 1e15 atoms");
        Refused(new() { WeightSpace = WeightSpace.Custom }, "Atoms is null");
        Refused(new() { NumberOfClusters = 2, Atoms = OneHot, WeightSpace = WeightSpace.Grid }, "Atoms is given", "Custom");
        Refused(new() { NumberOfClusters = 2, Atoms = [[1, 0], [0, 2]] }, "at [1]", "[0, 1]");
        Refused(new() { NumberOfClusters = 2, Atoms = [[1, 0]] }, "slot 1");
        Refused(new() { NumberOfClusters = 2, Atoms = OneHot, AtomWeights = [1, 0] }, "AtomWeights is 0");
        Refused(new() { NumberOfReferencePoints = 5 }, "NumberOfReferencePoints is 5", "Grid");
    }

    private static BayesianPossibilisticCMeansModel Fit(double[][] rows, AtomOptions options) =>
        Train.Catalog.BayesianPossibilisticCMeans(options).Fit(rows.AsDoubles()).Model;

    /// <summary>All that the model says of a row follows from p(x, u) for each atom.</summary>
    private static void SameOutputs(BayesianPossibilisticCMeansModel model, double[] row, double[] joint)
    {
        double[] expected = [.. joint.Select(value => value / joint.Sum())], posterior = new double[joint.Length];
        float[] memberships = new float[model.NumberOfClusters];

        model.GetPosterior(row, posterior);
        model.GetMemberships(row, memberships);

        Expect.Close([expected], [posterior], 1e-5);
        Expect.Close([Plain.Mean([.. model.Atoms.Select(atom => atom.ToArray())], expected)], [memberships.Select(u => (double)u)], 1e-5);
        Assert.Equal(expected.Where((_, k) => model.Atoms[k].Sum() == 0).Sum(), model.GetNoise(row), 1e-5);
        Assert.Equal(Math.Log(joint.Sum()), model.GetLogDensity(row), 1e-5);
    }
}
