namespace MLNet.FuzzyClustering.Tool.Input.Delimited;

/// <summary>
/// A text file with a separator between its cells. If the separator is a space, any run of spaces and tabs counts as one separator.
/// </summary>
internal sealed record DelimitedSource(InputFile File, TextEncoding Encoding, char Separator, bool HasQuotes) : TableSource(File)
{
    /// <summary>Stands for any run of spaces and tabs but a single space, which then belongs to a cell such as New York.</summary>
    public const char Gap = '\u2003';

    /// <summary>
    /// The separators that are detected, with their names for <c>--separator</c>. If two fit a file equally well, the earlier one is
    /// chosen.
    /// </summary>
    public static readonly IReadOnlyList<(string Name, char Mark)> Separators =
        [("tab", '\t'), ("semicolon", ';'), ("pipe", '|'), ("comma", ','), ("space", ' '), ("gap", Gap)];

    /// <summary>Whether white space aligns the columns, so that no cell can be empty.</summary>
    public bool IsAligned => Separator is ' ' or Gap;

    public override string Description =>
        $"{Separators.FirstOrDefault(known => known.Mark == Separator).Name ?? $"{Separator}"}-separated, {Encoding.Name}";

    public override char LikelyDecimalMark => Separator == ';' ? ',' : '.';

    // Files that are separated by commas or spaces mostly use decimal points.
    public override bool ImpliesDecimalMark => Separator == ',' || IsAligned;

    public override RecordReader Open() => new DelimitedReader(this);
}
