using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Tests.Selection;

public sealed class CriterionTests
{
    private static readonly IDataView Iris = DataSets.Iris.Standardized().AsSingles();
    private static readonly ClusterSweepResult OfIris = Sweeps.Of(Iris, new() { MaximumNumberOfClusters = 7, IncludeStability = true });

    /// <summary>Table 4 of Falasconi et al. (2010).</summary>
    [Theory]
    [InlineData(ModifiedPartitionCoefficient)]
    [InlineData(ChenLinkens)]
    [InlineData(XieBeni)]
    [InlineData(HardVariability)]
    [InlineData(FuzzyVariability)]
    public void IrisHasTwoClustersAsPublished(ClusterCountCriterion criterion) => Assert.Equal(2, OfIris.Choices[criterion]);

    [Fact]
    public void WineHasThreeClustersAsPublished()
    {
        var result = Sweeps.Of(
            DataSets.Wine.Standardized().AsSingles(), new() { MaximumNumberOfClusters = 6, Criterion = FuzzyVariability }, fuzzifier: 2);
        ClusterCountCriterion[] criteria = [Consensus, ModifiedPartitionCoefficient, ChenLinkens, XieBeni, Kwon, FuzzyHypervolume];
        Assert.All(criteria, criterion => Assert.Equal(3, result.Choices[criterion]));
        Assert.Equal(3, result.Best.NumberOfClusters);
        Expect.Mentions(result.Reason, "Chose 3 clusters", "FuzzyVariability is smallest");
    }

    /// <summary>Table 3(a) of the same paper, where both are right in 20 of 20 trials.</summary>
    [Fact]
    public void StabilityAndHypervolumeFindSevenSeparatedClusters() => Assert.All(Enumerable.Range(0, 3), seed =>
    {
        var result = Sweeps.Of(
            DataSets.StabilityPaper(7, 5, 9, seed).AsSingles(), new() { MaximumNumberOfClusters = 10, Criterion = FuzzyVariability }, 3);
        Assert.Equal((7, 7), (result.Best.NumberOfClusters, result.Choices[FuzzyHypervolume]));
    });

    [Theory]
    [InlineData(PartitionCoefficient, 1)]
    [InlineData(PartitionEntropy, -1)]
    [InlineData(ModifiedPartitionCoefficient, 1)]
    [InlineData(ChenLinkens, 1)]
    [InlineData(CompensatedChenLinkens, 1)]
    [InlineData(XieBeni, -1)]
    [InlineData(Kwon, -1)]
    [InlineData(FukuyamaSugeno, -1)]
    [InlineData(ZahidSC, 1)]
    [InlineData(Pbmf, 1)]
    [InlineData(FuzzyHypervolume, -1)]
    [InlineData(PartitionDensity, 1)]
    [InlineData(FuzzySilhouette, 1)]
    public void EachIndexChoosesInItsOwnDirection(ClusterCountCriterion criterion, int direction)
    {
        var expected = OfIris.Trials.MaxBy(trial => direction * Partitions.Numbers(trial.Metrics!)[$"{criterion}"])!;
        var alone = Sweeps.Of(Iris, new() { MaximumNumberOfClusters = 7, Criterion = criterion, Indices = ValidityIndices.None });
        Assert.Equal(expected.NumberOfClusters, alone.Best.NumberOfClusters);
    }

    [Fact]
    public void TheKneeIsTheSmallestAngleOfTheXieBeniCurve()
    {
        double[] curve = [.. OfIris.Trials.Select(trial => trial.Metrics!.XieBeni)];
        double[] angles = [.. Enumerable.Range(1, curve.Length - 2).Select(i =>
        {
            double left = curve[i - 1] - curve[i], right = curve[i + 1] - curve[i];
            return Math.Acos(((left * right) - 1) / Math.Sqrt((1 + (left * left)) * (1 + (right * right)))) * 180 / Math.PI;
        })];
        Expect.Close([[double.NaN, .. angles, double.NaN]], [OfIris.GetValues(XieBeniKnee).Values], 1e-6);
        Assert.Equal(3 + Array.IndexOf(angles, angles.Min()), OfIris.Choices[XieBeniKnee]);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(2.0)]
    public void TheKneeIsFoundJustBeforeCentersCoincide(double? fuzzifier)
    {
        var wine = DataSets.Wine.Standardized().AsSingles();
        Assert.Equal(3, Sweeps.Of(wine, new() { MaximumNumberOfClusters = 4, Criterion = XieBeniKnee }, fuzzifier).Best.NumberOfClusters);
    }

    [Fact]
    public void TheSphericalBicFollowsItsFormula()
    {
        double[][] rows = DataSets.Iris.Rows;
        var result = Sweeps.Of(rows.AsDoubles(), new() { MinimumNumberOfClusters = 3, MaximumNumberOfClusters = 3 });
        var clusters = rows.Zip(result.Best.Model.Transform(rows.AsDoubles()).Labels()).GroupBy(row => row.Second, row => row.First)
            .Select(group => (Rows: group, Mean: rows[0].Select((_, j) => group.Average(row => row[j])).ToArray())).ToList();
        double variance = clusters.Sum(c => c.Rows.Sum(row => DataSets.SquaredDistance(row, c.Mean))) / ((150 - 3) * 4);
        double likelihood = rows.Sum(row => Math.Log(clusters.Sum(c =>
            c.Rows.Count() / 150.0 * Math.Exp(-DataSets.SquaredDistance(row, c.Mean) / (2 * variance))
            / Math.Pow(Math.Tau * variance, 2))));
        Expect.Relative((3 * 5 * Math.Log(150)) - (2 * likelihood), result.GetValues(SphericalBic)[3], 1e-10);
    }

    [Theory]
    [InlineData(Bic, 4)]
    [InlineData(Aic, 5)]
    public void AModelsOwnInformationCriterionIsFoundInAChain(ClusterCountCriterion criterion, int expected)
    {
        var result = Partitions.Clustering.SweepClusterCount(
            Iris, count => Train.Trainer(new() { NumberOfClusters = count }).Append(new Estimator(_ => new WithLikelihood(count))),
            new() { MaximumNumberOfClusters = 6, Criterion = criterion });
        Assert.Equal(expected, result.Best.NumberOfClusters);
        Assert.Equal(expected, result.Best.ClusteringModel!.NumberOfClusters);
    }

    [Theory]
    [InlineData(Bic, 2, 4, "no likelihood")]
    [InlineData(XieBeniKnee, 2, 3, "three counts")]
    [InlineData(XieBeni, 1, 1, "two clusters")]
    [InlineData(FuzzyHypervolume, 2, 3, "singular")]
    public void ACriterionWithNoValueSaysWhy(ClusterCountCriterion criterion, int first, int last, string reason)
    {
        var data = DataSets.Iris.Rows.Map((value, j) => j == 0 ? 1 : value).AsSingles();
        Expect.Error<InvalidOperationException>(
            () => Sweeps.Of(data, new() { Criterion = criterion, MinimumNumberOfClusters = first, MaximumNumberOfClusters = last }),
            $"Criterion is {criterion}", reason);
    }

    [Fact]
    public void OneClusterDoesNotWinByBeingCrisp()
    {
        var result = Sweeps.Of(Iris, new() { MinimumNumberOfClusters = 1, MaximumNumberOfClusters = 4, IncludeStability = true });
        Assert.Equal(1, result.GetValues(PartitionCoefficient)[1]);
        Assert.All((ClusterCountCriterion[])[Consensus, PartitionCoefficient, FuzzyVariability], c => Assert.Equal(2, result.Choices[c]));
    }

    [Fact]
    public void AFitWithCoincidentCentersIsPassedOver()
    {
        // The fit for 3 is that for 2 with a center doubled, so its labels are the best separated.
        Options doubled = new() { InitialCenters = [[-1, 1, -1, -1], [1, 0, 1, 1], [1, 0, 1, 1]] };
        var result = Partitions.Clustering.SweepClusterCount(
            Iris, count => Train.Trainer(count == 3 ? doubled : new() { NumberOfClusters = count }),
            new() { MinimumNumberOfClusters = 3, MaximumNumberOfClusters = 5 });
        Expect.Mentions(result.Trials[0].Defect!, "coincide");
        Assert.DoesNotContain(3, result.Choices.Values);
        Expect.Mentions(result.ToString(), "(3) Two of its centers coincide.");
    }

    [Fact]
    public void AFitWithALowerFuzzifierDoesNotWinByBeingCrisp()
    {
        var result = Partitions.Clustering.SweepClusterCount(
            Iris, count => Train.Trainer(new() { NumberOfClusters = count, Fuzzifier = count == 4 ? 1.1 : 2 }),
            new() { MaximumNumberOfClusters = 5, Criterion = ModifiedPartitionCoefficient });
        Assert.Equal(4, result.GetValues(ModifiedPartitionCoefficient).MaxBy(entry => entry.Value).Key);
        Assert.Equal(2, result.Best.NumberOfClusters);
        Expect.Mentions(string.Join(" ", result.Warnings), "4 clusters were passed over");
    }

    private sealed class WithLikelihood(int count) : ITransformer, IInformationCriteria
    {
        public double Bic => Math.Abs(count - 4);

        public double Aic => Math.Abs(count - 5);

        public bool IsRowToRowMapper => false;

        public IDataView Transform(IDataView input) => input;

        public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => inputSchema;

        public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => throw new NotSupportedException();

        public void Save(ModelSaveContext ctx) => throw new NotSupportedException();
    }
}
