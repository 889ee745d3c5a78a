namespace MLNet.FuzzyClustering;

/// <summary>The way in which a cluster's rows differ from the other rows in one column.</summary>
public enum ClusterTraitKind
{
    /// <summary>The number is higher.</summary>
    High = 0,

    /// <summary>The number is lower.</summary>
    Low = 1,

    /// <summary>The number lies between those of the other rows.</summary>
    Medium = 2,

    /// <summary>One value of a category is more common.</summary>
    CommonValue = 3,

    /// <summary>One value of a category is less common.</summary>
    RareValue = 4,

    /// <summary>Some words of a text are more common.</summary>
    Words = 5,
}

/// <summary>One thing that sets a cluster apart from the other rows.</summary>
public sealed class ClusterTrait
{
    private readonly string _text;

    internal ClusterTrait(string columnName, ClusterTraitKind kind, double strength, string text) =>
        (ColumnName, Kind, Strength, _text) = (columnName, kind, strength, text);

    /// <summary>The name of the column or of the slot.</summary>
    public string ColumnName { get; }

    /// <summary>How the cluster differs.</summary>
    public ClusterTraitKind Kind { get; }

    /// <summary>The category's value or the best word, or null for a number.</summary>
    public string? Value { get; internal init; }

    /// <summary>
    /// The share of the cluster's rows that have the trait, less that share of the other rows, from 0 to 1. For a number the trait is a
    /// range of values, chosen to make this largest. So it depends only on the values' order, and outliers cannot hide it.
    /// </summary>
    public double Strength { get; }

    /// <summary>
    /// Whether the number is high or low relative to the rest of its own row, because the model compares directions or profiles.
    /// </summary>
    public bool IsRelative { get; internal init; }

    /// <summary>Returns the trait in words, as in "low Tenure (median 6 against 29 overall)".</summary>
    public override string ToString() => _text;
}
