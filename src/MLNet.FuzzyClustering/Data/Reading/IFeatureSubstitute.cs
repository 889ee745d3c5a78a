using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// A side column that is read in place of the feature column, for observations that are not points, such as fuzzy EM's intervals and
/// trapezoids, which come from up to four input columns. Each block still has features: a representative point of each row, which is used
/// for scaling and sampling. A fitted stage reads the same inputs when it scores.
/// </summary>
/// <remarks>
/// An implementation needs a constructor that takes the feature column's name and a reader, which is used to load a saved stage.
/// </remarks>
internal interface IFeatureSubstitute : ISideColumn
{
    /// <summary>The input that messages and annotations call the feature column. For intervals it holds the lower ends.</summary>
    string FeatureColumnName { get; }

    /// <summary>The input that holds the intervals' upper ends, or null if those equal the lower ends.</summary>
    string? UpperColumnName { get; }

    /// <summary>The names of the inputs, in the order of <see cref="ISideColumn.FindInputs"/>.</summary>
    string[] InputNames { get; }

    /// <summary>The words that messages about unusable rows and columns use for this kind of input.</summary>
    UnusableInputWording Wording { get; }

    /// <summary>Returns the number of features about which a row's values give any information. A row with none is skipped.</summary>
    int CountKnownFeatures(ReadOnlySpan<double> values);

    /// <inheritdoc cref="RepresentativePointWriter"/>
    void WriteRepresentativePoints(SideColumnPanel values, int feature, ref double origin, Span<double> points);

    /// <summary>Opens a reader that returns an empty span, and does not throw, for a row that cannot be scored.</summary>
    SideValueReader OpenForScoring(DataViewRow cursor, DataViewSchema.Column[] inputs);

    /// <summary>Writes the names of the inputs other than the feature column into a saved stage.</summary>
    void Write(BinaryWriter writer);
}
