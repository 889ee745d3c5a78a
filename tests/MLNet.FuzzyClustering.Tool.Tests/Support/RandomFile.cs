using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace MLNet.FuzzyClustering.Tool.Tests.Support;

/// <summary>A random table of numbers, perhaps beside a column of words, written as text in a random dialect.</summary>
internal sealed class RandomFile
{
    private static readonly string[] Words = ["oak", "red pine", "Zoë", "O'Neil", "a, b", "c;d", "say \"hi\"", "#3", "@home"];

    private readonly Random _random;
    private readonly string _separator, _missing;
    private readonly bool _isAligned, _isArff, _hasDecimalComma, _quotesAll, _hasFlags;

    // The position of the column of words, or -1.
    private readonly int _wordColumn;

    public RandomFile(int seed)
    {
        _random = new(seed);
        _isArff = Chance(0.1);
        _separator = _isArff ? "," : Pick(",", ",", ";", "\t", "|", " ");
        _isAligned = _separator == " ";
        _hasDecimalComma = _separator != "," && Chance(0.3);
        (_quotesAll, _hasFlags) = (!_isArff && Chance(0.15), !_isArff && !_isAligned && Chance(0.15));
        _missing = _isArff ? "?" : Pick("NA", "?", ":", "..", "#DIV/0!", _isAligned ? "NaN" : "");
        int width = _random.Next(2, 7);
        _wordColumn = Pick(-1, 0, 0, width);

        // The first row is complete, and every column has numbers that show the decimal mark.
        double gaps = Pick(0, 0, 0.1), scale = Pick(1, 100, 10_000);
        Rows = [.. Enumerable.Range(0, Chance(0.05) ? 400 : _random.Next(12, 50)).Select(row => Enumerable.Range(0, width)
            .Select(column => row > 0 && column != row % width && Chance(gaps) ? double.NaN
                : Math.Round(Math.Round(scale * (_random.NextDouble() - 0.2), 1) + 0.03, 2)).ToArray())];

        bool hasYears = !_isArff && _wordColumn >= 0 && Chance(0.3), hasHeader = hasYears || _isArff || Chance(0.8);
        Names = [.. Enumerable.Range(0, width).Select(column =>
            !hasHeader ? $"column_{column + (_wordColumn == 0 ? 2 : 1)}"
            : hasYears ? $"{1990 + column}" : Pick("x", "mean size ") + column)];
        Text = string.Join(Pick("\n", "\r\n"), _isArff ? ArffLines() : DelimitedLines(hasHeader)) + Pick("", "\n");
    }

    public string[] Names { get; }

    public double[][] Rows { get; }

    public string Text { get; }

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>Returns the text in a random encoding, perhaps packed.</summary>
    public byte[] Encode()
    {
        var encoding = Pick(new UTF8Encoding(false), new UTF8Encoding(true), Encoding.Unicode, Encoding.Latin1);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(Text)];
        return Chance(0.2) ? Gzip(bytes) : bytes;
    }

    private string[] ArffLines() =>
    [
        "% A random table", Pick("@relation random", "@RELATION 'a random table'"),
        .. WithWord(Names.Select(name => $"@attribute {Quote(name)} {Pick("numeric", "REAL")}"), "@attribute word string"), "@data",
        .. Rows.Select(Line),
    ];

    private string[] DelimitedLines(bool hasHeader)
    {
        string[] above = Pick<string[]>(
            [], [], ["# Made by a program", "# on 3 May 2020, at 10"],
            ["% one", "%", "% one more; it has too many words to be the header"], ["Measurements", ""],
            ["^SERIES = 12", .. Enumerable.Repeat("!Series_note = 5 of \"some, all\" runs", Pick(1, 350)), "!table_begin"],
            hasHeader ? ["!title\tRandom", Join(WithWord(Names.Select(_ => "9606"), "1").Skip(1).Prepend("!taxid")), "!begin"] : []);
        string[] below = Pick<string[]>(
            [], [], ["!table_end"], ["", "Source: a survey of 2019"], ["# end", "# of file"], ["", "Notes:", "* Figures are rounded."]);
        string[] header = hasHeader ? [Join(WithWord(Names, "word").Select(Quote))] : [];
        string[] units = hasHeader && Chance(0.2) ? [Join(WithWord(Names.Select(_ => Pick("cm", "kg", "(s)", "%")), "-"))] : [];
        return [.. above, .. header, .. units, .. Rows.Select(Line), .. below];
    }

    private string Line(double[] row, int index) =>
        Join(WithWord(row.Select(value => Cell(value, index)), Words[index % Words.Length]).Select(Quote));

    private string Cell(double value, int row) => double.IsNaN(value) ? _missing
        : value.ToString(CultureInfo.InvariantCulture).Replace('.', _hasDecimalComma ? ',' : '.')
            + (_hasFlags && row > 0 && Chance(0.1) ? Pick(" p", " be", "*") : "");

    private IEnumerable<string> WithWord(IEnumerable<string> cells, string word) =>
        _wordColumn < 0 ? cells : _wordColumn == 0 ? cells.Prepend(word) : cells.Append(word);

    private string Join(IEnumerable<string> cells) =>
        cells.Aggregate((line, cell) => line + (_isAligned ? Pick(" ", "   ", "\t", " \t\t") : _separator) + cell);

    private string Quote(string cell) => _isArff ? cell.AsSpan().ContainsAny(" ,'\"") ? $"'{cell.Replace("'", "\\'")}'" : cell
        : _quotesAll || cell.Contains(_separator) || cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\""
        : cell;

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
