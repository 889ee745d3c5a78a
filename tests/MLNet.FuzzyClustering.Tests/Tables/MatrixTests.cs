namespace MLNet.FuzzyClustering.Tests.Tables;

[Trait("Category", "Quick")]
public sealed class MatrixTests
{
    private readonly DataOperationsCatalog _data = new MLContext().Data;

    [Fact]
    public void EachKindOfMatrixKeepsItsValuesAndItsType()
    {
        double[][] doubles = [[1e300, 2], [3, double.NaN], [0.1, 6]];
        float[][] singles = [[1, 2], [3, float.NaN], [0.1f, 6]];

        Assert.Equal(doubles, _data.LoadFromMatrix(doubles).GetColumn<double[]>("Features"));
        Assert.Equal(doubles, _data.LoadFromMatrix(new[,] { { 1e300, 2 }, { 3, double.NaN }, { 0.1, 6 } }).GetColumn<double[]>("Features"));
        Assert.Equal(singles, _data.LoadFromMatrix(singles).GetColumn<float[]>("Features"));
        Assert.Equal(singles, _data.LoadFromMatrix(new[,] { { 1, 2 }, { 3, float.NaN }, { 0.1f, 6 } }).GetColumn<float[]>("Features"));
        Assert.Equal(
            singles, _data.LoadFromMatrix(singles.Select(row => new ReadOnlyMemory<float>(row)).ToList()).GetColumn<float[]>("Features"));
    }

    [Fact]
    public void ASequenceIsReadOnceAndMayReuseItsBuffer()
    {
        var (buffer, next) = (new float[1], 0);
        var data = _data.LoadFromMatrix(Enumerable.Range(0, 3).Select(_ =>
        {
            buffer[0] = ++next;
            return new ReadOnlyMemory<float>(buffer);
        }));

        Assert.Equal([[1], [2], [3], [1], [2], [3]], data.GetColumn<float[]>("Features").Concat(data.GetColumn<float[]>("Features")));
    }

    [Fact]
    public void TheStockKMeansAndOurTrainersTakeIt()
    {
        var blobs = DataSets.Blobs(count: 3, dimensions: 2, rowsEach: 50, seed: 1);
        var data = _data.LoadFromMatrix(Array.ConvertAll(blobs.Rows, row => row.ToSingles()));

        Assert.All(
            new IEstimator<ITransformer>[] { Train.Catalog.KMeans(numberOfClusters: 3), Train.Catalog.AutoFuzzyCMeans() },
            trainer => Assert.Equal(1, Agreement.AdjustedRand(blobs.Classes, trainer.Fit(data).Transform(data).Labels())));
    }

    [Fact]
    public void AFaultyMatrixIsRefusedAtOnce()
    {
        Expect.Error<ArgumentException>(() => _data.LoadFromMatrix(new double[][] { [1, 2], [3, 4], [5] }), "Row 2", "1 value", "has 2");
        Expect.Error<ArgumentException>(() => _data.LoadFromMatrix(new float[][] { [1], null! }), "Row 1", "0 values");
        Expect.Error<ArgumentException>(() => _data.LoadFromMatrix(Array.Empty<double[]>()), "no rows");
        Expect.Error<ArgumentException>(() => _data.LoadFromMatrix(new double[3, 0]), "no values");
        Expect.Error<ArgumentException>(() => _data.LoadFromMatrix(new double[3, 2], "a"), "slotNames has 1");
    }
}
