using System.Globalization;
using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>One of the values of a column of known labels.</summary>
/// <param name="Name">The text itself, or the name of the key.</param>
/// <param name="Key">The key's number from 1, or 0 for text.</param>
internal sealed record KnownClass(string Name, long Key) : IPortable
{
    object?[] IPortable.Arguments => [Name, Key];

    /// <summary>
    /// Returns each class once, in an order that does not depend on that of the rows: keys by their numbers, text that is a number by its
    /// value, and other text by its characters.
    /// </summary>
    public static KnownClass[] InOrder(IEnumerable<KnownClass> classes) =>
    [
        .. classes.DistinctBy(each => each.Name).OrderBy(each => each.Key)
            .ThenBy(each =>
                double.TryParse(each.Name, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) ? x : double.MaxValue)
            .ThenBy(each => each.Name, StringComparer.Ordinal),
    ];
}
