namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The size limits of an input file. The help and the documentation state them.</summary>
internal static class Limits
{
    public const int LineLength = 1_000_000, Columns = 10_000;

    /// <summary>Excel's own limit on the rows of a sheet.</summary>
    public const int WorkbookRows = 1 << 20;

    /// <summary>
    /// The limit on the unpacked size of a workbook or a Parquet file, of which parts are held in memory, and of a gzip file, which is
    /// unpacked to the disk.
    /// </summary>
    public const long UnpackedBytes = 2L << 30;

    public static ToolException TooLargeUnpacked(string file, string advice) =>
        new($"{file} unpacks to more than {UnpackedBytes >> 30} GB. {advice}");

    public static ToolException TooManyColumns(string file, int? line, int found) =>
        new($"{file}{(line is null ? "" : $", line {line}")}: there are {found:N0} columns, and the limit is {Columns:N0}. "
            + "If each column is a sample, transpose it.");
}
