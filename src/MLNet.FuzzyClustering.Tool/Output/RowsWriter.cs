using System.Buffers;
using System.Globalization;
using System.Text;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Input.Delimited;
using MLNet.FuzzyClustering.Tool.Modeling.Results;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>
/// Writes the input's rows as CSV, with their clusters and memberships added. It keeps the input's separator and decimal mark, so that a
/// spreadsheet opens the output as it did the input.
/// </summary>
internal sealed class RowsWriter(Table table, Scores scores, string? path)
{
    // A text cell with any of these characters is quoted, because a spreadsheet may split at them whichever separator the file uses. So
    // is one that starts with # or /, because some readers treat # or // as a comment.
    private static readonly SearchValues<char> CharactersToQuote = SearchValues.Create("\",;\t\r\n");

    private readonly char _separator = Path.GetExtension(path)?.ToUpperInvariant() == ".TSV" ? '\t' : SeparatorFor(table);

    // The number of input columns to write. Trailing columns with neither a name nor a value are dropped. A separator at the end of each
    // line creates such a column.
    private readonly int _width = table.Columns.LastOrDefault(column => column.IsNamed || column.HasContent)?.Index + 1 ?? 0;

    private bool _escapesControls;
    private string _lineEnd = "\n";

    /// <summary>Returns a row's distance to its cluster, or is null if that column is not wanted.</summary>
    public Func<int, double>? GetDistance { get; init; }

    public static char SeparatorFor(Table table) =>
        table.Source is DelimitedSource { IsAligned: false } text && table.Columns.Count > 1 && text.Separator != table.DecimalMark
            ? text.Separator
            : table.DecimalMark == ',' ? ';' : ',';

    public static void CheckName(string? path)
    {
        if (Path.GetExtension(path)?.ToUpperInvariant() is ".XLSX" or ".XLS")
            throw ToolException.Usage($"--output writes CSV, which Excel would refuse under the name {path}. End the name in .csv.");
    }

    /// <summary>
    /// Returns the names of the added columns. If the input already has one of those names, all of them get the same suffix.
    /// </summary>
    public string[] AddedNames()
    {
        IEnumerable<string> Numbered(string stem) => Enumerable.Range(1, scores.ClusterCount).Select(cluster => $"{stem}_{cluster}");
        string[] names = ["cluster", .. Numbered("membership"), .. scores.HasTypicalities ? Numbered("typicality") : []];
        names = scores.NoiseRows is null ? names : [.. names, "noise"];
        names = GetDistance is null ? names : [.. names, "center_distance"];
        names = scores.ClassNames is null ? names : [.. names, "cluster_name"];
        var taken = table.Columns.Select(column => column.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        while (Array.Exists(names, taken.Contains))
            names = Array.ConvertAll(names, name => name + "_new");
        return names;
    }

    public IEnumerable<string> Warnings() => AddedNames() is [not "cluster" and var first, var second, ..]
        ? [$"{table.Name} already has a column with a name that the output adds, so the new ones are {first}, {second} and so on."]
        : [];

    public void Write(Stream destination, CancellationToken token)
    {
        // Excel assumes the system's own encoding for a file with no byte-order mark.
        bool needsByteOrderMark = table.Source is not DelimitedSource { Encoding: { IsUtf8: true, HasByteOrderMark: false } };
        using var writer = new StreamWriter(destination, new UTF8Encoding(needsByteOrderMark), bufferSize: 1 << 16, leaveOpen: true);
        Write(writer, token);
    }

    public void Print(Terminal terminal, IEnumerable<string> warnings, CancellationToken token)
    {
        // A Windows console that handles escapes does not return to the left margin at a bare line feed.
        if (terminal.Width is not null)
            (_escapesControls, _lineEnd) = (true, terminal.Out.NewLine);
        Write(terminal.Out, token);
        terminal.Out.Flush();
        terminal.Warn(warnings);
    }

    /// <summary>
    /// Writes the header and the rows, reading the input's text again. The added cells of a row that could not be scored are empty.
    /// </summary>
    private void Write(TextWriter writer, CancellationToken token)
    {
        var header = table.Layout.Header;
        foreach (var column in table.Columns.Take(_width))
            WriteText(writer, header is null ? column.Name : header.Cells.ElementAtOrDefault(column.Index), isNumber: false);
        string[] added = AddedNames();
        writer.Write(string.Join(_separator, added));
        writer.Write(_lineEnd);

        bool[] hasOnlyNumbers = [.. table.Columns.Select(column => column.InvalidCount == 0)];
        foreach (var (row, cells) in table.Reread(token))
        {
            // Empty rows are not data, but they are written so that the output lines up with the input.
            for (int empty = row > 0 || header is not null ? cells.EmptyRowsAbove : 0; empty > 0; empty--)
                writer.Write(new string(_separator, _width + added.Length - 1) + _lineEnd);
            for (int column = 0; column < _width; column++)
                WriteText(writer, column < cells.Count ? cells[column] : [], hasOnlyNumbers[column]);
            if (scores.Cluster(row) > 0)
                writer.Write(scores.Cluster(row));
            WriteDegrees(writer, scores.Memberships(row));
            WriteDegrees(writer, scores.Typicalities(row));
            WriteDegrees(writer, scores.NoiseRows is null ? [] : [scores.Noise(row)]);
            if (GetDistance is not null)
                WriteDistance(writer, scores.Cluster(row) > 0 ? GetDistance(row) : double.NaN);
            if (scores.ClassNames is { } names)
            {
                writer.Write(_separator);
                WriteCell(writer, scores.Cluster(row) > 0 ? names[scores.Cluster(row) - 1] : null, isNumber: false);
            }

            writer.Write(_lineEnd);
        }
    }

    /// <summary>Whether a spreadsheet could run the cell as a formula. Such a cell is written with an apostrophe before it.</summary>
    private static bool StartsFormula(ReadOnlySpan<char> cell) =>
        (cell is ['\t' or '\r', ..] || RecordReader.Trim(cell) is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', _, ..])
        && !NumberParser.IsNumber(cell);

    private void WriteText(TextWriter writer, ReadOnlySpan<char> cell, bool isNumber)
    {
        WriteCell(writer, cell, isNumber);
        writer.Write(_separator);
    }

    /// <summary>
    /// Writes one cell of text. It quotes the cell if necessary, and puts an apostrophe before text that a
    /// spreadsheet could run as a formula. <paramref name="isNumber"/> is true if the cell's column holds no text.
    /// </summary>
    private void WriteCell(TextWriter writer, ReadOnlySpan<char> cell, bool isNumber)
    {
        cell = _escapesControls ? Words.EscapeControls(cell.ToString()) : cell;
        bool isFormula = !isNumber && StartsFormula(cell);
        bool needsQuotes = cell.ContainsAny(_separator, '\r', '\n')
            || (!isNumber && (cell.ContainsAny(CharactersToQuote) || cell is ['#' or '/', ..]));
        if (needsQuotes)
            writer.Write('"');
        if (isFormula)
            writer.Write('\'');
        writer.Write(needsQuotes ? cell.ToString().Replace("\"", "\"\"", StringComparison.Ordinal) : cell);
        if (needsQuotes)
            writer.Write('"');
    }

    /// <summary>Writes memberships or typicalities, each after a separator. NaN becomes an empty cell.</summary>
    private void WriteDegrees(TextWriter writer, ReadOnlySpan<float> degrees)
    {
        Span<char> text = stackalloc char[32];
        foreach (float degree in degrees)
        {
            writer.Write(_separator);
            if (!float.IsNaN(degree))
                writer.Write(text[..Format(degree, text)]);
        }
    }

    /// <summary>
    /// Writes a membership or typicality with up to eight decimals, and returns the number of characters. It is formatted as an integer,
    /// because formatting floats would take most of the time of writing the file.
    /// </summary>
    private int Format(float degree, Span<char> text)
    {
        // The degree is in [0, 1], so degree * 1e8 has nine digits when padded. The first moves left to make room for the decimal mark.
        ((int)Math.Round(degree * 1e8)).TryFormat(text[1..], out int digits, "D9", CultureInfo.InvariantCulture);
        (text[0], text[1]) = (text[1], table.DecimalMark);
        return text[..(1 + digits)].TrimEnd('0').TrimEnd(table.DecimalMark).Length;
    }

    private void WriteDistance(TextWriter writer, double distance)
    {
        writer.Write(_separator);
        if (!double.IsNaN(distance))
            writer.Write(distance.ToString("G7", CultureInfo.InvariantCulture).Replace('.', table.DecimalMark));
    }
}
