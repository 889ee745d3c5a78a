namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>A text file with a separator between its cells. A space stands for any run of spaces.</summary>
internal sealed record DelimitedSource(InputFile File, TextEncoding Encoding, char Separator, bool HasQuotes) : TableSource(File)
{
    /// <summary>The names that <c>--separator</c> takes. Of two that explain a file equally well, the earlier is taken.</summary>
    public static readonly IReadOnlyList<(string Name, char Mark)> Separators =
        [("tab", '\t'), ("semicolon", ';'), ("pipe", '|'), ("comma", ','), ("space", ' ')];

    public override string Description =>
        $"{Separators.FirstOrDefault(known => known.Mark == Separator).Name ?? $"{Separator}"}-separated, {Encoding.Name}";

    public override char LikelyMark => Separator == ';' ? ',' : '.';

    // Whoever separates with commas or spaces mostly writes decimal points.
    public override bool ImpliesMark => Separator is ',' or ' ';

    public override RecordReader Open() => new DelimitedReader(this);
}
