using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>Builds the warning about fill values: values such as −999 that look like codes for missing data.</summary>
internal static class FillValueWarning
{
    /// <summary>
    /// Describes the fill values of one feature and how training treated them, and lists the other features that have any.
    /// </summary>
    /// <param name="fills">The fill values that were found. There must be at least one.</param>
    /// <param name="data">The rows that are trained on.</param>
    /// <param name="areIgnored">
    /// Whether those that are <see cref="FillValue.IsSafeToTreatAsMissing"/> were treated as missing values.
    /// </param>
    /// <param name="leftOut">The number of rows that were skipped as a result.</param>
    public static MessageText Format(FillValue[] fills, TrainingData data, bool areIgnored, long leftOut)
    {
        var first = fills.OrderByDescending(fill => fill.IsSafeToTreatAsMissing).ThenByDescending(fill => fill.Rows).First();
        var values = fills.Where(fill => fill.Slot == first.Slot)
            .Select(MessageText (fill) => $"{Mention.FillValue(fill.Slot, fill.Value)} in {MessageFormat.Count(fill.Rows, "row")}")
            .Aggregate((earlier, next) => $"{earlier} and {next}");
        int[] otherSlots = [.. fills.Select(fill => fill.Slot).Except([first.Slot]).Order()];
        string treatment = !areIgnored ? "but training has used it as a number, so it may have shaped the clusters. If it is a code, "
            : data.Source.Request.Rules.MissingValues == MissingValueHandling.UseAvailable
                ? "so training has taken it for one. The model cannot tell, and gives such rows meaningless memberships: "
                : $"so training has left those rows out, {MessageFormat.Count(leftOut, "row")} in all. The model cannot tell, "
                    + "and gives them meaningless memberships: ";
        string advice = data.Source.Request.Rules.Neighborhood is null ? "replace it with NaN."
            : "replace it with NaN before the neighborhood is computed, as the raster option NoDataValue does.";
        MessageText message = $"{Mention.Slots([first.Slot], "Slot", data.FeatureColumnName)} has {values}, while the other values lie "
            + $"between {Mention.FeatureValue(first.Slot, first.Least)} and {Mention.FeatureValue(first.Slot, first.Greatest)}. That looks "
            + $"like a code for missing values, {treatment}{MessageText.Advice(advice)}";
        return otherSlots is [] ? message : $"{message} There are such values in {Mention.Slots(otherSlots)} too.";
    }
}
