using System.CommandLine;
using System.Text;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Input.Delimited;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>The argument that names the data file, and the flags that say how to read it. Every command has them.</summary>
internal sealed class InputFlags
{
    private readonly Option<char?> _separator = Flags.Parsed(
        "--separator", "comma|semicolon|tab|pipe|space|gap", "What stands between cells.",
        "comma, semicolon, tab, pipe, space, gap or one such mark",
        ParseSeparator);

    private readonly Option<char?> _decimal = Flags.Parsed<char?>(
        "--decimal", "point|comma", "The decimal mark.", "point or comma", text => text switch
        {
            "point" or "." => '.',
            "comma" or "," => ',',
            _ => null,
        });

    private readonly Option<Encoding?> _encoding = Flags.Parsed(
        "--encoding", "NAME", "For a file with no byte-order mark that is neither UTF-8 nor Windows-1252.",
        "a name such as utf-8, windows-1250 or shift_jis", TextEncoding.Find);

    private readonly Option<string?> _sheet = Flags.Text("--sheet", "NAME", "The sheet of a workbook, by name or number.");
    private readonly Option<bool> _noHeader = Flags.Switch("--no-header", "The first line is data. Columns are column_1, column_2...");
    private readonly Option<int?> _headerLine =
        Flags.Parsed("--header-line", "N", "The line with the names of the columns.", "a line's number, from 1", Flags.ParsePositive);

    private readonly Option<(int? First, int? Last)?> _dataLines = Flags.Parsed(
        "--data-lines", "FIRST..LAST", "The lines that hold data. Either end may be left out.", "a range such as 3..152 or 3..",
        Flags.ParseRange);

    private readonly Option<(int First, int Last)[]?> _skipLines =
        Flags.Parsed("--skip-lines", "LIST", "Lines to pass over.", "lines and ranges such as 8,20..22", ParseLines);

    private readonly Option<bool> _skipHidden = Flags.Switch("--skip-hidden", "Leave out the rows and columns that a sheet hides.");

    private readonly Option<string[]> _missing =
        Flags.List("--na", "TEXT...", "What else stands for a missing value, besides NA, ? and an empty cell.");

    /// <summary>The path of the data file, or "-" for standard input.</summary>
    public Argument<string> Data { get; } = new("DATA")
    {
        Description = $"A text, Excel, ARFF or Parquet file, also packed with gzip, or - for standard input. At most "
            + $"{Limits.Columns:N0} columns, and {Limits.LineLength:N0} characters in a line. Its format is found from its contents.",
    };

    public IEnumerable<Option> Options =>
        [_separator, _decimal, _encoding, _sheet, _noHeader, _headerLine, _dataLines, _skipLines, _skipHidden, _missing];

    /// <summary>Collects the flags' values, and throws if those about the header and the data lines contradict each other.</summary>
    public InputSettings Read(ParseResult parsed)
    {
        var settings = new InputSettings
        {
            Separator = parsed.GetValue(_separator),
            DecimalMark = parsed.GetValue(_decimal),
            Encoding = parsed.GetValue(_encoding),
            Sheet = parsed.GetValue(_sheet),
            HasNoHeader = parsed.GetValue(_noHeader),
            HeaderLine = parsed.GetValue(_headerLine),
            FirstLine = parsed.GetValue(_dataLines)?.First,
            LastLine = parsed.GetValue(_dataLines)?.Last ?? int.MaxValue,
            SkippedLines = parsed.GetValue(_skipLines) ?? [],
            SkipsHidden = parsed.GetValue(_skipHidden),
            MissingTexts = [.. (parsed.GetValue(_missing) ?? []).Select(text => text.Trim())],
        };
        if (settings is { HasNoHeader: true, HeaderLine: not null })
            throw ToolException.Usage("Give --no-header or --header-line, not both.");
        return settings.HeaderLine >= (settings.FirstLine ?? settings.LastLine)
            ? throw ToolException.Usage("--data-lines has to start below --header-line.")
            : settings;
    }

    private static (int First, int Last)[]? ParseLines(string text)
    {
        var ranges = text.Split(',').Select(item => Flags.ParsePositive(item) is { } line ? (line, line) : Flags.ParseRange(item)).ToList();
        return ranges.Contains(null) ? null : [.. ranges.Select(range => (range!.Value.First ?? 1, range.Value.Last ?? int.MaxValue))];
    }

    private static char? ParseSeparator(string text) =>
        DelimitedSource.Separators.Where(known => known.Name == text).Select(known => (char?)known.Mark).FirstOrDefault()
        ?? text switch { "\\t" => '\t', [var mark and ('\t' or ' ' or ',' or ';' or '|' or ':' or '^' or '~')] => mark, _ => null };
}
