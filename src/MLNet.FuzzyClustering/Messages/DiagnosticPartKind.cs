namespace MLNet.FuzzyClustering;

/// <summary>What a <see cref="DiagnosticPart"/> refers to.</summary>
public enum DiagnosticPartKind
{
    /// <summary>Plain text. It names options, trainers and criteria by their C# identifiers.</summary>
    Text = 0,

    /// <summary>A mention of the feature column, such as "the feature column 'Features'".</summary>
    FeatureColumn = 1,

    /// <summary>A mention of clusters, such as "clusters 2, 5". <see cref="DiagnosticPart.Indices"/> has their labels.</summary>
    Clusters = 2,

    /// <summary>A mention of slots, such as "slot 3 (counted from 0)". <see cref="DiagnosticPart.Indices"/> has their indices.</summary>
    Slots = 3,

    /// <summary>A value of the slot in <see cref="DiagnosticPart.Indices"/>, in the units of the feature column.</summary>
    FeatureValue = 4,

    /// <summary>
    /// A value that looks like a code for missing values, in the slot in <see cref="DiagnosticPart.Indices"/> or else in the column that
    /// the message names.
    /// </summary>
    FillValue = 5,

    /// <summary>A distance in the units of the feature column.</summary>
    Distance = 6,

    /// <summary>The name of a table's column, or of a slot of a vector column. The part's text is the name alone, without quotes.</summary>
    Column = 7,

    /// <summary>A mention of a row, such as "row 7". <see cref="DiagnosticPart.Value"/> is its position, counted from 0.</summary>
    Row = 8,
}
