namespace MLNet.FuzzyClustering.Tests.Pipeline;

[Trait("Category", "Quick")]
public sealed class ScoringTests
{
    private static readonly double[][] Rows = DataSets.Iris.Rows.Map((value, _) => (float)value);

    private readonly MLContext _ml = new(seed: 1);
    private readonly FuzzyClusteringTransformer<FuzzyCMeansModel> _stage = Train.Stage(Rows.AsSingles(), new() { NumberOfClusters = 3 });

    [Fact]
    public void APredictionEngineGivesWhatTransformGives() => CheckEngine(_stage, repeats: 1);

    [Fact]
    public async Task ManyEnginesShareOneModelAcrossThreads()
    {
        var pipeline =
            _ml.Transforms.NormalizeMinMax("Features").Append(Train.Trainer(new() { NumberOfClusters = 3 })).Fit(Rows.AsSingles());

        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Factory.StartNew(
            () => CheckEngine(pipeline, repeats: 50), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
    }

    [Fact]
    public void AnEngineSeesChangesToARowObjectThatIsReused()
    {
        using var engine = CreateEngine(_stage);
        var input = new Input<float> { Features = Rows[0].ToSingles() };
        Assert.Equal(2u, engine.Predict(input).PredictedLabel);

        Rows[100].ToSingles().CopyTo(input.Features, 0);

        Assert.Equal(3u, engine.Predict(input).PredictedLabel);
    }

    [Fact]
    public void ParallelCursorsGiveEachRowItsOwnOutputs()
    {
        var scored = _stage.Transform(_ml.Data.Cache(DataSets.Uniform(5000, 4, seed: 1).Map((value, _) => 7 * value).AsSingles()));

        int rows = scored.GetRowCursorSet(scored.Schema, 4).AsParallel().Sum(cursor =>
        {
            using var _ = cursor;
            var (getFeatures, getMembership) = (
                cursor.GetGetter<VBuffer<float>>(scored.Schema["Features"]), cursor.GetGetter<VBuffer<float>>(scored.Schema["Membership"]));
            VBuffer<float> features = default, membership = default;
            float[] expected = new float[3];
            int count = 0;
            for (; cursor.MoveNext(); count++)
            {
                getFeatures(ref features);
                getMembership(ref membership);
                _stage.Model.GetMemberships(features.GetValues(), expected);
                Assert.Equal(expected, membership.GetValues());
            }

            return count;
        });

        Assert.Equal(5000, rows);
    }

    [Fact]
    public void GetMembershipsGivesWhatTransformGives()
    {
        foreach (var (row, expected) in Rows.Zip(_stage.Transform(Rows.AsSingles()).Memberships()))
        {
            float[] fromSingles = [9, 9, 9, 9], fromDoubles = new float[3];
            _stage.Model.GetMemberships(row.ToSingles(), fromSingles);
            _stage.Model.GetMemberships(row, fromDoubles);

            Assert.Equal([.. expected.ToSingles(), 9], fromSingles);
            Assert.Equal(expected.ToSingles(), fromDoubles);
        }
    }

    [Fact]
    public void GetMembershipsRefusesSpansOfTheWrongLength()
    {
        var features = Assert.Throws<ArgumentException>("features", () => _stage.Model.GetMemberships(new float[5], new float[3]));
        var destination = Assert.Throws<ArgumentException>("destination", () => _stage.Model.GetMemberships(new float[4], new float[2]));

        Expect.Mentions(features.Message, "5 features", "trained on 4");
        Expect.Mentions(destination.Message, "2 values", "needs 3");
    }

    [Fact]
    public void AFarRowIsSharedEvenlyAndHasFiniteScores()
    {
        var scored = _stage.Transform(new double[][] { [3e38, 0, 0, 0] }.AsSingles());

        Expect.Close([[1.0 / 3, 1.0 / 3, 1.0 / 3]], scored.Memberships(), 1e-6);
        Expect.Close([[float.MaxValue, float.MaxValue, float.MaxValue]], scored.Vectors("Score"), 0);
    }

    [Fact]
    public void AModelCannotBeChangedThroughItsLists()
    {
        var model = _stage.Model;

        Assert.Throws<NotSupportedException>(() => ((IList<double>)model.Centers[0])[0] = 0);
        Assert.Throws<NotSupportedException>(() => ((IList<IReadOnlyList<double>>)model.Centers)[0] = []);
        Assert.Throws<NotSupportedException>(() => ((IList<double>)model.Summary.ObjectiveHistory)[0] = 0);
    }

    private PredictionEngine<Input<float>, Prediction> CreateEngine(ITransformer model) =>
        _ml.Model.CreatePredictionEngine<Input<float>, Prediction>(model, inputSchemaDefinition: Views.Schema<float>(4));

    private void CheckEngine(ITransformer model, int repeats)
    {
        var expected = _ml.Data.CreateEnumerable<Prediction>(model.Transform(Rows.AsSingles()), reuseRowObject: false).ToList();
        using var engine = CreateEngine(model);
        for (int i = 0; i < repeats * Rows.Length; i++)
        {
            var actual = engine.Predict(new() { Features = Rows[i % Rows.Length].ToSingles() });
            Assert.Equal(expected[i % Rows.Length].Membership, actual.Membership);
            Assert.Equal(expected[i % Rows.Length].Score, actual.Score);
            Assert.Equal(expected[i % Rows.Length].PredictedLabel, actual.PredictedLabel);
        }
    }
}
