using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>The input of a fit, whose columns have been checked. It is either one data view or shards in other processes.</summary>
internal interface IRowSource
{
    /// <summary>The columns to read, and the rules for reading them.</summary>
    RowRequest Request { get; }

    /// <summary>The number of features.</summary>
    int Dimensions { get; }

    /// <summary>
    /// Reads all the rows. It is called once, and once more if <see cref="ResetWithFillValues"/> has changed the request.
    /// </summary>
    TrainingData Load(MemoryBudget budget);

    /// <summary>
    /// Discards the loaded rows and adds the fill values (suspected codes for missing data) to the request, so that the rows can be loaded
    /// again. It is called at most once.
    /// </summary>
    void ResetWithFillValues(FillValue[] fillValues);

    /// <summary>
    /// Reads the source again, and returns up to <paramref name="wanted"/> usable rows that are distinct at the source's own precision.
    /// </summary>
    double[][] ReadDistinct(int wanted);
}
