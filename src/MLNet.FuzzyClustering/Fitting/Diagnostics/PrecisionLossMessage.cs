using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Diagnostics;

/// <summary>
/// Builds the explanation, for a warning or an error, that extreme values leave single precision too few digits for the differences between
/// the other rows.
/// </summary>
internal static class PrecisionLossMessage
{
    /// <summary>Names the feature with the widest range, which takes one pass, and gives advice.</summary>
    public static MessageText Explain(TrainingData data, PassRunner runner)
    {
        // Each range is extended to include 0. The origin lies within the rows anyway, and sparse rows do not store their zeros.
        var (least, greatest) = Extents.Of(data.Rows, runner);
        double Width(int j) => Math.Max(greatest[j], 0) - Math.Min(least[j], 0);
        int slot = Enumerable.Range(0, least.Length).MaxBy(Width);
        double range = Math.ScaleB(Width(slot), data.Units.LengthExponent);
        return MessageText.Join(
            $"{Mention.Slots([slot], "Slot", data.FeatureColumnName)} has values {Mention.Distance(range, digits: 2)} apart, "
            + $"and beside that the differences between other rows are lost in single precision.",
            "If the extreme values stand for missing ones, replace them with NaN; otherwise cluster the far groups of rows separately.");
    }
}
