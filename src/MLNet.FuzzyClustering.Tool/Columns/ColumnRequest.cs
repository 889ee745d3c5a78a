namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>The columns that the command line names, as it spells them.</summary>
internal sealed record ColumnRequest
{
    /// <summary>Empty for every column that suits.</summary>
    public string[] Features { get; init; } = [];

    public string[] Ignored { get; init; } = [];

    public string? Weight { get; init; }

    /// <summary>For each flag of imprecise values: its name, the columns in one value, and all its columns in order.</summary>
    public (string Flag, int Size, string[] Names)[] Groups { get; init; } = [];

    /// <summary>Whether columns are grouped by their names if <see cref="Groups"/> has none.</summary>
    public bool FindsGroups { get; init; }
}
