using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Fitting.Sources;

/// <summary>The input of a fit, with its columns checked: one data view, or shards in other processes.</summary>
internal interface IRowSource
{
    RowRequest Request { get; }

    int Dimensions { get; }

    /// <summary>Reads all the rows. A source is loaded once for each request.</summary>
    TrainingData Load(MemoryBudget budget);

    /// <summary>Drops the rows, so that they can be loaded again with these in the request. That happens at most once.</summary>
    void Revise(FillValue[] fillValues);

    /// <summary>Usable rows that all differ at the precision of the source, up to so many. It reads the source again.</summary>
    double[][] ReadDistinct(int wanted);
}
