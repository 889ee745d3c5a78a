using Microsoft.ML;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// Returns the current row's values of a side column, which are valid until the next call. An empty span means that the row is to be
/// skipped.
/// </summary>
internal delegate ReadOnlySpan<double> SideValueReader();

/// <summary>
/// An extra input that a trainer reads with each row, such as fuzzy EM's intervals or a known label. A trainer lists it in its
/// <see cref="RowRules"/>, and finds the values in <see cref="RowBlock.GetSideColumn"/>. Sampling, streaming, checksums and shards carry
/// them without knowing their meaning.
/// </summary>
/// <remarks>Implement it as a record, because the trials of a sweep share their rows only if their side columns are equal.</remarks>
internal interface ISideColumn : IPortable
{
    /// <summary>Finds the columns of the data view that the values are read from, and checks their types.</summary>
    DataViewSchema.Column[] FindInputs(DataViewSchema schema);

    /// <summary>Describes how blocks store the column, for data with <paramref name="dimensions"/> features.</summary>
    SideColumnLayout GetLayout(int dimensions);

    /// <summary>Opens a reader that throws for a value that cannot be trained on.</summary>
    /// <param name="cursor">A cursor in which the inputs are active.</param>
    /// <param name="inputs">The result of <see cref="FindInputs"/>.</param>
    SideValueReader OpenForTraining(DataViewRow cursor, DataViewSchema.Column[] inputs);
}
