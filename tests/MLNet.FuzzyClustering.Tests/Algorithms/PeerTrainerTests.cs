using System.Text.Json;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>Step by step against scikit-learn and e1071 on iris, as Fixtures/trainers.py wrote them.</summary>
[Trait("Category", "Kernel")]
[Trait("Category", "Quick")]
public sealed class PeerTrainerTests
{
    private static readonly PeerFits Peers =
        JsonSerializer.Deserialize<PeerFits>(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "trainers.json")))!;

    private readonly IDataView _iris = DataSets.Iris.Rows.AsDoubles();

    public static TheoryData<int> Mixtures => [.. Enumerable.Range(0, Peers.Mixtures.Length)];

    [Theory]
    [MemberData(nameof(Mixtures))]
    public void AGaussianMixtureFollowsScikitLearn(int index)
    {
        var peer = Peers.Mixtures[index];

        var stage = Train.Catalog.GaussianMixture(StartAs(peer, new GaussianMixtureTrainer.Options { LogDensityColumnName = "Density" }))
            .Fit(_iris);

        SameMixture(peer, stage.Model, stage);
        Assert.Equal(peer.LogLikelihood, stage.Model.LogLikelihood, 5e-4);
        Assert.Equal(peer.Bic, stage.Model.Bic, 1e-3);
        Assert.Equal(peer.Aic, stage.Model.Aic, 1e-3);
        var column = stage.Transform(Peers.Probes.AsDoubles()).GetColumn<float>("Density");
        foreach (var (probe, expected, given) in Peers.Probes.Zip(peer.LogDensities, column))
        {
            Assert.Equal(expected, stage.Model.GetLogDensity(probe), 1e-4 * (1 + Math.Abs(expected)));
            Assert.Equal((float)stage.Model.GetLogDensity(probe), given);
        }
    }

    [Theory]
    [MemberData(nameof(Mixtures))]
    public void KLFuzzyCMeansAtLambdaTwoFollowsScikitLearn(int index)
    {
        var peer = Peers.Mixtures[index];

        var stage = Train.Catalog.KLFuzzyCMeans(StartAs(peer, new KLFuzzyCMeansTrainer.Options { Lambda = 2 })).Fit(_iris);

        SameMixture(peer, stage.Model, stage);
        Assert.Equal((-2 * peer.LogLikelihood) - (150 * 4 * Math.Log(Math.Tau)), stage.Model.Summary.Objective, 1e-3);
    }

    [Fact]
    public void DefaultOptionsReachTheMixtureThatScikitLearnConvergesTo() => Assert.Equal(
        Peers.Best.LogLikelihood, Train.Catalog.GaussianMixture(numberOfClusters: 3).Fit(_iris).Model.LogLikelihood, 1e-3);

    [Fact]
    public void TheDefaultLambdaOfEntropyCMeansIsTwiceTheVarianceWithinHardClusters() => Expect.Relative(
        2 * Peers.Best.SumOfSquares / (150 * 4), Train.Catalog.EntropyCMeans(numberOfClusters: 3).Fit(_iris).Model.Lambda, 1e-5);

    [Fact]
    public void HardCMeansFollowsLloyd() => Assert.All(Peers.Lloyd, peer =>
    {
        var model = Train.Catalog.HardCMeans(Train.Steps(new HardCMeansTrainer.Options(), Peers.Start, peer.Iterations)).Fit(_iris).Model;

        Expect.Close(peer.Centers, model.Centers, 2e-6);
        Expect.Relative(peer.Objective, model.Summary.Objective, 1e-6);
    });

    [Fact]
    public void ManhattanFollowsE1071() => Assert.All(Peers.Manhattan, peer =>
    {
        var options = new Options { Distance = DistanceMetric.Manhattan, Fuzzifier = peer.Fuzzifier };

        var stage = Train.Stage(_iris, Train.Steps(options, Peers.Start, peer.Iterations));

        Expect.Close(peer.Centers, stage.Model.Centers, 1e-6);
        Expect.Relative(peer.Objective, stage.Model.Summary.Objective, 2e-6);
        Expect.Close([peer.MembershipsOfRow70], [stage.Transform(_iris).Memberships()[70]], 2e-6);
    });

    private static T StartAs<T>(MixtureFit peer, T options) where T : MixtureOptions
    {
        (options.CovarianceType, options.Regularization) = (Enum.Parse<CovarianceType>(peer.Type), 0);
        (options.InitialProportions, options.InitialCovariances) =
            (Peers.Proportions, [Peers.Covariance, Peers.Covariance, Peers.Covariance]);
        return Train.Steps(options, Peers.Start, peer.Iterations);
    }

    private static void SameMixture(MixtureFit peer, MixtureModel model, ITransformer stage)
    {
        Expect.Close(peer.Means, model.Centers, 2e-5);
        Expect.Close([peer.Proportions], [model.Proportions], 2e-5);
        Expect.Close(peer.Covariances.SelectMany(matrix => matrix), model.Covariances.SelectMany(matrix => matrix), 2e-5);
        Expect.Close(peer.Posteriors, stage.Transform(Peers.Probes.AsDoubles()).Memberships(), 1e-4);
    }

    private sealed record PeerFits(
        double[][] Start, double[] Proportions, double[][] Covariance, double[][] Probes, MixtureFit[] Mixtures, CenterFit[] Lloyd,
        CenterFit[] Manhattan, BestFits Best);

    private sealed record BestFits(double LogLikelihood, double SumOfSquares);

    private sealed record MixtureFit(
        string Type, int Iterations, double[] Proportions, double[][] Means, double[][][] Covariances, double LogLikelihood, double Bic,
        double Aic, double[] LogDensities, double[][] Posteriors);

    private sealed record CenterFit(int Iterations, double[][] Centers, double Objective, double Fuzzifier, double[] MembershipsOfRow70);
}
