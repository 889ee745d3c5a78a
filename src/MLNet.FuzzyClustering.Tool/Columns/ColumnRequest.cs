namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>
/// The columns that the command line names, as the user spelled them. <see cref="ColumnChoice"/> looks them up in the table.
/// </summary>
internal sealed record ColumnRequest
{
    /// <summary>The columns that <c>--features</c> names. If it is empty, every suitable column is used.</summary>
    public string[] Features { get; init; } = [];

    public string[] Ignored { get; init; } = [];

    public string? Weight { get; init; }

    /// <summary>
    /// The flags about the treatment of columns if the table is to be prepared, which lets text be used too. Otherwise null.
    /// </summary>
    public Preparation? Preparation { get; init; }

    /// <summary>
    /// One entry for each flag that names imprecise values, such as <c>--interval</c>. It holds the flag, the number of columns that make
    /// one value, and the names of all the columns in order.
    /// </summary>
    public (string Flag, int Size, string[] Names)[] Groups { get; init; } = [];

    /// <summary>Whether to detect the bounds of imprecise values from the columns' names when <see cref="Groups"/> is empty.</summary>
    public bool FindsGroups { get; init; }

    /// <summary>Whether the numbers are a square matrix of distances, whose columns may look like ids by chance.</summary>
    public bool IsDistanceMatrix { get; init; }
}
