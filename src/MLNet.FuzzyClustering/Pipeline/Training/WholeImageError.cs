using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>
/// The error for data that is one picture, as <c>ExtractPixels</c> gives it: a single row with every pixel as a feature. Depending on the
/// trainer and the picture's size, a fit first fails for too few rows, too many features or too little memory, and none is the real fault.
/// </summary>
internal static class WholeImageError
{
    // A single row with fewer values is more likely a tiny table.
    private const int FewestValues = 16;

    public static bool Explains(Exception error, IDataView data, string featureColumnName)
    {
        if (error.Data[ClusteringDiagnostic.DataKey] is not ClusteringDiagnostic { Code: var code }
            || data.Schema.GetColumnOrNull(featureColumnName)?.Type is not VectorDataViewType { Size: >= FewestValues } type)
        {
            return false;
        }

        bool isAboutSize = code is DiagnosticCode.NotEnoughMemory or DiagnosticCode.UnsuitableColumn && type.Dimensions.Length > 1;
        if (code != DiagnosticCode.TooFewRows && !isAboutSize)
            return false;

        using var cursor = data.GetRowCursor([]);
        return cursor.MoveNext() && !cursor.MoveNext();
    }

    public static Exception Create(Exception cause, IDataView data, string featureColumnName) => Errors.InvalidOperation(
        DiagnosticCode.TooFewRows,
        $"{Mention.FeatureColumn(featureColumnName, "The")} has only 1 distinct row, of "
            + $"{MessageFormat.Count(((VectorDataViewType)data.Schema[featureColumnName].Type).Size, "value")}, "
            + $"which is too few to cluster. "
            + MessageText.Advice(
                "If that row is a whole image, as ExtractPixels makes it, and its pixels are to be segmented, pass its values to "
                    + "Data.LoadFromRaster, which gives a row for each pixel. The example ImageSegmentation shows the steps."),
        cause);
}
