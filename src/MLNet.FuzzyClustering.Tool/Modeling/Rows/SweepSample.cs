using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Columns;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>The rows on which counts are compared.</summary>
/// <param name="Rows">Of the table.</param>
/// <param name="WeightName">The column of their weights, or null.</param>
/// <param name="IsWhole">Whether no usable row is left out.</param>
internal sealed record SweepSample(RowView Rows, string? WeightName, bool IsWhole)
{
    // As in AutoFuzzyCMeans, so few weighted rows count as their repeats, which lets each be a cluster.
    private const int FewRows = 20;

    public static SweepSample Draw(FeatureSpace space, int[] usable, int size, int seed)
    {
        var weights = space.Choice.Weight;
        if (weights is not null && usable.Length <= FewRows && usable.All(row => double.IsInteger(weights[row]))
            && usable.Sum(row => weights[row]) <= size)
        {
            return new(space.View.Pick([.. usable.SelectMany(row => Enumerable.Repeat(row, (int)weights[row]))]), null, IsWhole: true);
        }

        if (usable.Length <= size)
            return new(space.View.Pick(usable), space.Extras.WeightName, IsWhole: true);

        int[] drawn = weights is null ? Sample.Draw(usable, size, seed) : Sample.DrawByWeight(usable, row => weights[row], size, seed);
        var rare = space.Features.SelectMany(feature => Differing(feature, drawn).Count() < 2 ? Differing(feature, usable) : []);

        // A heavy row that is drawn many times is given once, with that weight, since its copies would pass for a cluster.
        var draws = drawn.Concat(rare.Except(drawn)).CountBy(row => row).ToDictionary();
        var column = ViewColumn.Scalar("fuzzyclust draws", NumberDataViewType.Int32, row => draws[row]);
        return new(space.View.With(column).Pick([.. draws.Keys.Order()]), weights is null ? null : column.Name, IsWhole: false);
    }

    /// <summary>Two rows with different values. A feature that is seldom filled in or seldom changes may have none in a sample.</summary>
    private static IEnumerable<int> Differing(Feature feature, int[] rows) =>
        rows.Where(row => !double.IsNaN(feature.Typical(row))).DistinctBy(feature.Typical).Take(2);
}
