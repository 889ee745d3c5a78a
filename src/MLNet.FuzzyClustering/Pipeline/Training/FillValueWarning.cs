using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Training;

internal static class FillValueWarning
{
    /// <param name="fills">One or more.</param>
    /// <param name="data">The rows that are trained on.</param>
    /// <param name="areIgnored">Whether those that are beyond doubt were taken for missing values.</param>
    /// <param name="leftOut">The rows that were skipped for that.</param>
    public static string Format(FillValue[] fills, TrainingData data, bool areIgnored, long leftOut)
    {
        var first = fills.OrderByDescending(fill => fill.IsBeyondDoubt).ThenByDescending(fill => fill.Rows).First();
        string values = string.Join(" and ", fills.Where(fill => fill.Slot == first.Slot)
            .Select(fill => $"{MessageFormat.Exact(fill.Value)} in {MessageFormat.Count(fill.Rows, "row")}"));
        string[] others = [.. fills.Select(fill => fill.Slot).Except([first.Slot]).Order().Select(slot => MessageFormat.Number(slot))];
        string slots = others.Length > 1 ? "slots" : "slot";
        string treatment = !areIgnored ? "but training has used it as a number, so it may have shaped the clusters. If it is a code, "
            : data.Source.Request.Rules.MissingValues == MissingValueHandling.UseAvailable
                ? "so training has taken it for one. The model cannot tell, and gives such rows meaningless memberships: "
                : $"so training has left those rows out, {MessageFormat.Count(leftOut, "row")} in all. The model cannot tell, and gives them "
                    + "meaningless memberships: ";
        return $"Slot {first.Slot} (counted from 0) of the feature column '{data.FeatureColumnName}' has {values}, while the other "
            + $"values lie between {MessageFormat.Number(first.Least)} and {MessageFormat.Number(first.Greatest)}. That looks like a code for missing values, "
            + $"{treatment}replace it with NaN."
            + (others is [] ? "" : $" There are such values in {slots} {MessageFormat.List(others)} (counted from 0) too.");
    }
}
