using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Data;

/// <summary>Words the trouble of data whose extreme values leave a float too few digits for the differences that matter.</summary>
internal static class WideRange
{
    public static string Explain(TrainingData data)
    {
        double[] lowest = new double[data.Rows.Dimensions], highest = new double[data.Rows.Dimensions];
        foreach (var block in data.Rows.Blocks)
        {
            var values = block.StoredValues;
            for (int k = 0; k < values.Length; k++)
            {
                int j = block.Sparse?.Indices[k] ?? k / Panel.Height;
                (lowest[j], highest[j]) = (double.MinNumber(lowest[j], values[k]), double.MaxNumber(highest[j], values[k]));
            }
        }

        int slot = Enumerable.Range(0, lowest.Length).MaxBy(j => highest[j] - lowest[j]);
        double range = Math.ScaleB(highest[slot] - lowest[slot], data.Units.LengthExponent);
        return $"Slot {slot} (counted from 0) of the feature column '{data.FeatureColumnName}' has values {Text.Of(range, digits: 2)} "
            + "apart, and beside that the differences between other rows are lost in single precision. If the extreme values stand "
            + "for missing ones, replace them with NaN; otherwise cluster the far groups of rows separately.";
    }
}
