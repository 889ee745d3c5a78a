using Microsoft.ML;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// The spatial term of fuzzy c-means (Chen and Zhang, 2004). With x̄ the mean of a row's neighbors, the dissimilarity
/// ‖x − v‖² + α ‖x̄ − v‖² equals (1 + α)(‖z − v‖² + g²), where z = (x + α x̄)/(1 + α) and g = √α ‖x − x̄‖/(1 + α). So a row is read as the
/// blend z, on which every kernel runs unchanged, with its gap g as a side column.
/// </summary>
/// <param name="ColumnName">The name of the column that holds x̄.</param>
/// <param name="Weight">The weight α, 0 or more.</param>
internal sealed record Neighborhood(string ColumnName, double Weight) : IPortable
{
    public const string Role = "neighborhood";

    /// <summary>The side column of the gaps, which are lengths in the user's units.</summary>
    public static SideColumnLayout Gaps { get; } = new("Gap", Width: 1);

    object?[] IPortable.Arguments => [ColumnName, Weight];

    /// <summary>Finds the column, and checks that it matches the feature column.</summary>
    public static DataViewSchema.Column Find(DataViewSchema schema, string name, DataViewSchema.Column features)
    {
        var column = InputColumns.Features(InputColumns.Find(schema, name, Role), role: Role);
        var (size, expected) = (InputColumns.FeatureCount(column), InputColumns.FeatureCount(features));
        return size == expected ? column : throw InputColumns.Mismatch(MessageText.Join(
            $"The {Role} column '{name}' has {MessageFormat.Count(size, "value")}, "
                + $"but {Mention.FeatureColumn(features.Name)} has {expected}.",
            "Give it the mean of each feature over the row's neighbors, as Data.LoadFromRaster and Data.AddNeighborhood do."));
    }

    /// <summary>
    /// Writes a row's blend, and returns its gap. Where the neighbors' value is NaN, as for a row without neighbors, the row's own takes
    /// its place. Where the row's own is NaN the blend is too, and the gap is scaled up from the other features, as a partial distance is.
    /// </summary>
    public static double Blend(ReadOnlySpan<double> own, ReadOnlySpan<double> neighbors, double weight, Span<double> blend)
    {
        (double share, double largest, double sum, int observed) = (weight / (1 + weight), 0, 0, 0);
        for (int j = 0; j < blend.Length; j++)
        {
            blend[j] = double.IsNaN(neighbors[j] - own[j]) ? 0 : neighbors[j] - own[j];
            (largest, observed) = (Math.Max(largest, Math.Abs(blend[j])), observed + (double.IsNaN(own[j]) ? 0 : 1));
        }

        // The differences are squared as shares of the largest, so that none overflows or underflows.
        for (int j = 0; j < blend.Length; j++)
            (sum, blend[j]) = (sum + (blend[j] / largest * (blend[j] / largest)), own[j] + (share * blend[j]));
        return largest == 0 ? 0 : largest * Math.Sqrt(sum * share / (1 + weight) * blend.Length / observed);
    }
}
