using System.Globalization;

namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>Reads the rows of an ARFF file, dense or sparse.</summary>
internal sealed class ArffReader(ArffSource source) : RecordReader
{
    private readonly LineReader _lines = new(source.File, source.Encoding);
    private List<string> _cells = [];

    protected override bool HasOnlyRows => true;

    public override ReadOnlySpan<char> this[int column] => _cells[column];

    public override void Dispose() => _lines.Dispose();

    protected override bool Advance()
    {
        while (_lines.Read() is { } line)
        {
            if (_lines.Line <= source.DataLine || Trim(line) is [] or ['%', ..])
                continue;
            Line = _lines.Line;
            _cells = Split(line);
            Count = _cells.Count;
            return true;
        }

        return false;
    }

    private static List<string> ReadDense(ArffScanner scanner, string ends)
    {
        List<string> cells = [];
        do
        {
            RefuseWeight(scanner);
            cells.Add(scanner.ReadValue(ends));
        }
        while (scanner.Take(',') || !scanner.IsAtEnd);
        return cells;
    }

    private static void RefuseWeight(ArffScanner scanner)
    {
        if (scanner.Take('{'))
            throw scanner.Error("the row has a weight in braces. Make the weights a numeric attribute, and name that with --weight");
    }

    private List<string> Split(string line)
    {
        ArffScanner Scan() => new(line, $"{source.File.Name}, line {Line}");
        if (Scan() is var scanner && scanner.Take('{'))
            return ReadSparse(scanner);

        // Weka also separates values by white space, but other programs leave spaces in values that have no quotes.
        var cells = ReadDense(scanner, ",%");
        return cells.Count < source.Attributes.Count && ReadDense(Scan(), ", \t%") is var spaced && spaced.Count == source.Attributes.Count
            ? spaced
            : cells;
    }

    /// <summary>Reads pairs of a column's number from 0 and its value, up to the closing brace.</summary>
    private List<string> ReadSparse(ArffScanner scanner)
    {
        List<string> cells = [.. source.Attributes.Select(attribute => attribute.Default)];
        for (int previous = -1; !scanner.Take('}'); scanner.Take(','))
        {
            string index = scanner.IsAtEnd ? throw scanner.Error("the brace of a sparse row is not closed") : scanner.ReadValue(" \t,}");
            if (!int.TryParse(index, CultureInfo.InvariantCulture, out int column) || column <= previous || column >= cells.Count)
                throw scanner.Error($"a sparse row needs rising column numbers from 0 to {cells.Count - 1}, but has {Words.Quote(index)}");
            (cells[column], previous) = (scanner.ReadValue(",}"), column);
        }

        scanner.Take(',');
        RefuseWeight(scanner);
        return scanner.IsAtEnd ? cells : throw scanner.Error($"{Words.Quote(scanner.Rest)} follows the end of a sparse row");
    }
}
