using Microsoft.ML;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// The four input columns that hold a trapezoid for each feature, read as one side column in place of the features. One input may serve for
/// several knots: for intervals, the column of lower limits gives the first two, and that of upper limits the last two.
/// </summary>
internal sealed record KnotColumns(string SupportLower, string CoreLower, string CoreUpper, string SupportUpper) : IFeatureSubstitute
{
    /// <summary>The name of the side column in a block.</summary>
    public const string Name = "Knots";

    /// <summary>Reads the names that <see cref="Write"/> saved. The feature column is the one that holds the cores' lower ends.</summary>
    public KnotColumns(string featureColumnName, BinaryReader reader)
        : this(reader.ReadString(), featureColumnName, reader.ReadString(), reader.ReadString())
    {
    }

    object?[] IPortable.Arguments => [SupportLower, CoreLower, CoreUpper, SupportUpper];

    public string FeatureColumnName => CoreLower;

    public string? UpperColumnName => CoreUpper == CoreLower ? null : CoreUpper;

    public string[] InputNames => [SupportLower, CoreLower, CoreUpper, SupportUpper];

    public UnusableInputWording Wording => new(
        SkippedRowFault: "only NaN, or a precise value that is infinite,",
        SkippedRowAdvice: "A row has to say something of at least one feature, and only a limit can be infinite.",
        MissingFeature: "NaN, or without any limit,",
        // The other trainers' catalog methods take the weight column in the position where fuzzy EM's take a second knot.
        ScalarColumnAdvice: " If it holds the weights, pass it by name, as exampleWeightColumnName.");

    /// <summary>Returns the four columns in the order of the knots, and checks that they are vectors of the same size.</summary>
    public DataViewSchema.Column[] FindInputs(DataViewSchema schema)
    {
        var columns = Array.ConvertAll(InputNames, name => InputColumns.Features(schema, name, Wording.ScalarColumnAdvice));
        var (shortest, longest) = (columns.MinBy(InputColumns.FeatureCount), columns.MaxBy(InputColumns.FeatureCount));
        var (least, most) = (InputColumns.FeatureCount(shortest), InputColumns.FeatureCount(longest));
        return least == most ? columns : throw InputColumns.Mismatch(
            $"The feature column '{longest.Name}' has a size of {most}, but '{shortest.Name}' has a size of {least}, so from row 0 on "
            + $"feature {least} (both counted from 0) lacks a knot. Give every column the same features, in the same order.");
    }

    public SideColumnLayout GetLayout(int dimensions) => new(Name, Knots.PerFeature * dimensions, ReplacesFeatures: true);

    public SideValueReader OpenForTraining(DataViewRow cursor, DataViewSchema.Column[] inputs) =>
        new KnotReader(cursor, inputs).ReadForTraining;

    public SideValueReader OpenForScoring(DataViewRow cursor, DataViewSchema.Column[] inputs) =>
        new KnotReader(cursor, inputs).ReadForScoring;

    public int CountKnownFeatures(ReadOnlySpan<double> values) => Knots.CountKnown(values);

    /// <summary>
    /// The origin is the median of the cores' ends, and a row's point is the point of its core that is nearest to the origin. Midpoints
    /// would let one interval such as [0, 1e30] set the working units.
    /// </summary>
    public void WriteRepresentativePoints(SideColumnPanel values, int feature, ref double origin, Span<double> points)
    {
        var knots = new KnotPanel(values);
        ReadOnlySpan<double> lower = knots.CoreLower(feature), upper = knots.CoreUpper(feature);
        if (double.IsNaN(origin))
        {
            List<double> ends = [];
            for (int i = 0; i < points.Length; i++)
                ends.AddRange(Knots.IsMissing(lower[i], upper[i]) ? [] : [lower[i], upper[i]]);
            ends.Sort();
            if (ends.Count > 0)
                origin = Math.MinMagnitude(ends[(ends.Count / 2) - 1], ends[ends.Count / 2]);
        }

        for (int i = 0; i < points.Length; i++)
            points[i] = Knots.IsMissing(lower[i], upper[i]) ? double.NaN : Math.Clamp(origin, lower[i], upper[i]);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(SupportLower);
        writer.Write(CoreUpper);
        writer.Write(SupportUpper);
    }
}
