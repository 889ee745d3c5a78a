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
    /// Reads all the rows. It is called once, and once more if <see cref="Reset"/> has added fill values to the request.
    /// </summary>
    TrainingData Load(MemoryBudget budget);

    /// <summary>
    /// Discards any loaded rows and changes the request, to add what a first reading has found: the classes of known labels, or fill values
    /// (suspected codes for missing data).
    /// </summary>
    void Reset(RowRequest changed);

    /// <summary>Reads a column of known labels, and returns its classes in order. It stops once it has <paramref name="limit"/>.</summary>
    KnownClass[] ReadClasses(string columnName, int limit);

    /// <summary>
    /// Reads the source again, and returns up to <paramref name="wanted"/> usable rows that are distinct at the source's own precision.
    /// </summary>
    double[][] ReadDistinct(int wanted);

    /// <summary>
    /// Reads the source again for the rows with these values of the <see cref="RowNumberColumn"/>. It returns the position of each among
    /// all the source's rows, and its features at the source's own precision, or none if the row is gone.
    /// </summary>
    (long Position, double[] Features)[] ReadRows(long[] numbers);
}
