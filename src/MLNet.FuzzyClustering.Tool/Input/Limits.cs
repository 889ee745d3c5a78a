namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>What a file may not exceed. The help and the docs state these.</summary>
internal static class Limits
{
    public const int LineLength = 1_000_000, Columns = 10_000;

    /// <summary>Excel's own.</summary>
    public const int WorkbookRows = 1 << 20;

    /// <summary>A workbook's reader holds all of its text in memory.</summary>
    public const long UnpackedWorkbookBytes = 2L << 30;

    public static ToolException TooManyColumns(string file, int line, int found) =>
        new($"{file}, line {line}: there are {found:N0} columns, and the limit is {Columns:N0}. If each column is a sample, transpose it.");
}
