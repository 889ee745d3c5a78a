namespace MLNet.FuzzyClustering.Tests.Pipeline;

[Trait("Category", "Quick")]
public sealed class SchemaTests
{
    private readonly IDataView _iris = DataSets.Iris.AsSingles();

    [Fact]
    public void TheOutputsHaveTheirTypesAndClusterNames()
    {
        var schema = Train.AndScore(_iris, new() { NumberOfClusters = 3 }).Schema;

        Assert.Equal(
            ["Features", "Weight", "Label", "Known", "Membership", "PredictedLabel", "Score"], schema.Select(column => column.Name));
        Assert.Equal(new VectorDataViewType(NumberDataViewType.Single, 3), schema["Membership"].Type);
        Assert.Equal(new VectorDataViewType(NumberDataViewType.Single, 3), schema["Score"].Type);
        Assert.Equal(new KeyDataViewType(typeof(uint), 3), schema["PredictedLabel"].Type);
        Assert.All(["Membership", "Score"], name =>
        {
            VBuffer<ReadOnlyMemory<char>> slots = default;
            schema[name].GetSlotNames(ref slots);
            Assert.Equal(["Cluster 1", "Cluster 2", "Cluster 3"], slots.DenseValues().Select(slot => slot.ToString()));
        });
    }

    [Fact]
    public void MembershipIsAnnotatedWithCopiesOfTheCentersAndTheFuzzifier()
    {
        var stage = Train.Stage(_iris, new() { NumberOfClusters = 3, Fuzzifier = 1.7 });
        var annotations = stage.Transform(_iris).Schema["Membership"].Annotations;
        double[] expected = [.. stage.Model.Centers.SelectMany(center => center)];

        VBuffer<double> centers = default;
        double fuzzifier = 0;
        annotations.GetValue("Centers", ref centers);
        annotations.GetValue("Fuzzifier", ref fuzzifier);

        Assert.Equal(1.7, fuzzifier);
        Assert.Equal(new VectorDataViewType(NumberDataViewType.Double, 3, 4), annotations.Schema["Centers"].Type);
        Assert.Equal(expected, centers.DenseValues());
        VBufferEditor.CreateFromBuffer(ref centers).Values.Clear();
        Assert.Equal(expected, stage.Model.Centers.SelectMany(center => center));
    }

    [Theory]
    [InlineData("Membership", "PredictedLabel", "Score")]
    [InlineData("Features", "Label", "Distances")]
    public void TheSchemaPromisedBeforeFitIsTheOneGivenAfter(string membership, string label, string score)
    {
        var trainer = Train.Trainer(new() { MembershipColumnName = membership, PredictedLabelColumnName = label, ScoreColumnName = score });

        var promised = trainer.GetOutputSchema(Shapes.Of(_iris));
        var stage = trainer.Fit(_iris);

        var scored = stage.Transform(_iris);
        Assert.Equal(Shapes.Describe(promised), Shapes.Describe(Shapes.Of(scored)));
        Assert.Equal(
            scored.Schema.Select(column => column.ToString()), stage.GetOutputSchema(_iris.Schema).Select(column => column.ToString()));
    }
}
