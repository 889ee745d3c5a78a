using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>A source that keeps the rows which a trainer has loaded from it, for the steps that follow every trainer's own.</summary>
internal sealed class RecordedSource(IRowSource source) : IRowSource
{
    /// <summary>The result of the latest <see cref="Load"/>.</summary>
    public TrainingData? Loaded { get; private set; }

    public RowRequest Request => source.Request;

    public int Dimensions => source.Dimensions;

    public TrainingData Load(MemoryBudget budget) => Loaded = source.Load(budget);

    public void Reset(RowRequest changed)
    {
        Loaded = null;
        source.Reset(changed);
    }

    public KnownClass[] ReadClasses(string columnName, int limit) => source.ReadClasses(columnName, limit);

    public double[][] ReadDistinct(int wanted) => source.ReadDistinct(wanted);

    public (long Position, double[] Features)[] ReadRows(long[] numbers) => source.ReadRows(numbers);
}
