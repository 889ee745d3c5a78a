using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Tests.Selection;

public sealed class SweepAdviceTests
{
    [Theory]
    [InlineData(typeof(FuzzyCMeansTrainer.Options), "FuzzyCMeans", Consensus)]
    [InlineData(typeof(HardCMeansTrainer.Options), "HardCMeans", Consensus)]
    [InlineData(typeof(EntropyCMeansTrainer.Options), "EntropyCMeans", Consensus)]
    [InlineData(typeof(PossibilisticCMeansTrainer.Options), "FuzzyCMeans", Consensus)]
    [InlineData(typeof(PossibilisticFuzzyCMeansTrainer.Options), "FuzzyCMeans", Consensus)]
    [InlineData(typeof(BayesianFuzzyClusteringTrainer.Options), "FuzzyCMeans", Consensus)]
    [InlineData(typeof(GustafsonKesselTrainer.Options), "GaussianMixture", Bic)]
    [InlineData(typeof(GathGevaTrainer.Options), "GaussianMixture", Bic)]
    [InlineData(typeof(KLFuzzyCMeansTrainer.Options), "GaussianMixture", Bic)]
    [InlineData(typeof(GaussianMixtureTrainer.Options), "GaussianMixture", Bic)]
    [InlineData(typeof(FuzzyEMTrainer.Options), "FuzzyEM", Bic)]
    [InlineData(typeof(BayesianPossibilisticCMeansTrainer.Options), "BayesianPossibilisticCMeans", Bic)]
    public void EachTrainerGetsTheSweepThatSuitsIt(Type options, string trainer, ClusterCountCriterion criterion)
    {
        var advice = SweepAdvice.For((FixedCountClusteringOptions)Activator.CreateInstance(options)!);

        Assert.Equal((trainer, criterion), (advice.TrainerName, advice.Criterion));
        Expect.Mentions(advice.ToString(), trainer, $"{criterion}");
    }
}
