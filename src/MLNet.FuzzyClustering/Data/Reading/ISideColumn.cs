using Microsoft.ML;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Gives the current row's values of a side column, valid until the next call. An empty span leaves the row out.</summary>
internal delegate ReadOnlySpan<double> SideValueReader();

/// <summary>
/// A further input that a trainer wants with each row, such as a known label. A trainer lists it in its <see cref="RowRules"/>, and finds
/// the values in <see cref="RowBlock.GetSideColumn"/>. Sampling, streaming, checksums and shards carry them without knowing their meaning.
/// </summary>
/// <remarks>Implement it as a record, because the trials of a sweep share their rows only if their side columns are equal.</remarks>
internal interface ISideColumn : IPortable
{
    /// <summary>Finds the columns of the data view that the values are read from, and checks their types.</summary>
    DataViewSchema.Column[] FindInputs(DataViewSchema schema);

    /// <param name="dimensions">The number of features.</param>
    SideColumnLayout GetLayout(int dimensions);

    /// <summary>Opens a reader that throws for a value that cannot be trained on.</summary>
    /// <param name="cursor">A cursor in which the inputs are active.</param>
    /// <param name="inputs">The result of <see cref="FindInputs"/>.</param>
    SideValueReader OpenForTraining(DataViewRow cursor, DataViewSchema.Column[] inputs);
}
