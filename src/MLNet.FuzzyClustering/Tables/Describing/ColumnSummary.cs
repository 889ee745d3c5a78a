using System.Collections.ObjectModel;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>How a column is best described.</summary>
public enum ColumnSummaryKind
{
    /// <summary>By its typical value and its spread.</summary>
    Number = 0,

    /// <summary>By the shares of its values. This is also the kind of a flag, and of a number with only two values.</summary>
    Category = 1,

    /// <summary>By its words, because it has too many different values for shares.</summary>
    Text = 2,
}

/// <summary>
/// The values of one column, or of one slot of a vector, in one cluster or in all the rows. They are in the column's own units, and blanks
/// are left out of all but the shares. A statistic that does not apply, or that no row has a value for, is NaN.
/// </summary>
public sealed class ColumnSummary
{
    internal ColumnSummary(string name, ColumnSummaryKind kind, bool isClusteredOn, double missingShare) =>
        (Name, Kind, IsClusteredOn, MissingShare) = (name, kind, isClusteredOn, missingShare);

    /// <summary>The name of the column or of the slot.</summary>
    public string Name { get; }

    /// <summary>How the column is best described. It is the same in every cluster.</summary>
    public ColumnSummaryKind Kind { get; }

    /// <summary>Whether the memberships were computed from the column.</summary>
    public bool IsClusteredOn { get; }

    /// <summary>The share of the rows in which it is blank, NaN or infinite.</summary>
    public double MissingShare { get; }

    /// <summary>The mean of a number. For a Boolean, or a number that is 0 or 1, it is the rate.</summary>
    public double Mean { get; internal init; } = double.NaN;

    /// <summary>The standard deviation of a number, with the number of rows as its divisor.</summary>
    public double StandardDeviation { get; internal init; } = double.NaN;

    /// <summary>The median of a number. Like the quartiles, it comes from a sample if there are many rows.</summary>
    public double Median { get; internal init; } = double.NaN;

    /// <summary>The least value at or below which a quarter of the rows lie.</summary>
    public double LowerQuartile { get; internal init; } = double.NaN;

    /// <summary>The least value at or below which three quarters of the rows lie.</summary>
    public double UpperQuartile { get; internal init; } = double.NaN;

    /// <summary>The least value of a number.</summary>
    public double Minimum { get; internal init; } = double.NaN;

    /// <summary>The greatest value of a number.</summary>
    public double Maximum { get; internal init; } = double.NaN;

    /// <summary>
    /// The share of each value of a category, or of a few whole numbers. Every cluster has the same keys in the same order. Rare
    /// values are pooled under "(other)", and any blanks are counted under "(blank)". It is empty for other columns.
    /// </summary>
    public IReadOnlyDictionary<string, double> Shares { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Up to ten words of a text that are most characteristic of the cluster, best first. It is empty for all the rows.</summary>
    public IReadOnlyList<string> TopWords { get; internal init; } = [];

    /// <summary>Returns the name with the median and the quartiles, the shares, or the top words.</summary>
    public override string ToString() => $"{Name}: " + Kind switch
    {
        ColumnSummaryKind.Number => FormatTypicalValue(UpperQuartile - LowerQuartile),
        ColumnSummaryKind.Category => string.Join(", ", Shares.Select(share => $"{share.Key} {MessageFormat.Percent(share.Value)}")),
        _ => string.Join(", ", TopWords),
    };

    /// <summary>Writes the median with the quartiles, as in "12 (8 to 20)", with enough digits to resolve the spread.</summary>
    internal string FormatTypicalValue(double spread) => double.IsNaN(Median) ? "-"
        : MessageFormat.Readable(Median, spread) + (LowerQuartile == UpperQuartile
            ? ""
            : $" ({MessageFormat.Readable(LowerQuartile, spread)} to {MessageFormat.Readable(UpperQuartile, spread)})");
}
