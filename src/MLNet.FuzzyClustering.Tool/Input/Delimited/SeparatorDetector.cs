namespace MLNet.FuzzyClustering.Tool.Input.Delimited;

/// <summary>
/// Detects the separator of a text file, for <see cref="TableReader"/>. It prefers a separator under which a header fits the rows, and
/// then the one that puts the most digits into cells that are numbers.
/// </summary>
/// <remarks>
/// Merely counting separators could not tell whether <c>1,5;2,5</c> is two cells with decimal commas or three cells between commas.
/// </remarks>
internal static class SeparatorDetector
{
    /// <summary>
    /// Returns the source with its separator set: the one that <c>--separator</c> gives, or the one that a "sep=" line names, or else the
    /// candidate that splits the first records best. A file with one column counts as comma-separated, unless it has decimal commas.
    /// </summary>
    public static DelimitedSource Detect(DelimitedSource source, InputSettings settings)
    {
        if (settings.Separator is { } given)
            return source with { Separator = given };

        var splits = DelimitedSource.Separators.Select(known => new Split(source with { Separator = known.Mark }, settings)).ToList();
        var commas = splits.Single(split => split.Source.Separator == ',');

        // Excel names the separator in a first line such as "sep=;".
        if (splits[0].Head is [{ Cells: [var first] }, ..] && first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && splits.Find(split => first[4..] == $"{split.Source.Separator}") is { } named)
        {
            return named.Source;
        }

        // Spaces also occur between words, so they need stronger evidence if another separator gives a table of numbers. Tabs that give
        // every row the same width are separators, and those that do not may align the columns.
        bool hasOtherTable = splits.Exists(split => !split.IsAtSpaces && split.IsTable);
        var tabs = splits.Single(split => split.Source.Separator == '\t');
        bool IsEligible(Split split) => split.DigitCount > 0
            && (!hasOtherTable || split.IsAllNumbers || (tabs.IsTable ? !tabs.IsEven && split.IsEven : split.HasHeader));
        var best = splits.Where(split => !split.IsAtSpaces || IsEligible(split))
            .MaxBy(split => (split is { HasHeader: true, Width: > 1 }, split.DigitCount, split.Width > 1))!;
        if (best.DigitCount == 0 && splits.Select(split => split.QuoteError).OfType<ToolException>().FirstOrDefault() is { } fault)
            throw fault;

        var oneColumn = splits.Find(split => split.Width == 1 && !split.IsAtSpaces);
        if (commas.Width == 2 && oneColumn is { DigitCount: > 0 } && oneColumn.DigitCount >= best.DigitCount
            && (best == commas || best.Width == 1))
        {
            return OneColumnOrTwo(oneColumn, commas, settings).Source;
        }

        return best.Width > 1 || commas.Width > 1 ? best.Source : commas.Source;
    }

    /// <summary>Decides whether lines such as <c>1,5</c> hold two integers or one number with a decimal comma.</summary>
    private static Split OneColumnOrTwo(Split oneColumn, Split commas, InputSettings settings)
    {
        if (settings.DecimalMark is { } mark)
            return mark == ',' ? oneColumn : commas;

        // "Weight, kg" is one name, since the rows have no space after their commas.
        var header = commas.Head.TakeWhile(record => !NumberParser.IsNumber(record[0])).LastOrDefault();
        if (header?.Cells is [_, not [' ', ..]])
            return commas;
        if (oneColumn.DigitCount > commas.DigitCount)
            return oneColumn;

        var row = oneColumn.Head.First(record => NumberParser.IsNumber(record[0]));
        return header is null ? commas : throw new ToolException(
            $"{oneColumn.Source.File.Name}, line {row.Line}: {Words.Quote(row[0])} is two columns, or one with a decimal comma. "
            + "Give --separator comma for the first, or --decimal comma for the second.");
    }

    /// <summary>
    /// The first records of the file, split at one candidate separator. The records of the width that holds the most digits count as its
    /// rows.
    /// </summary>
    private sealed class Split
    {
        public Split(DelimitedSource source, InputSettings settings)
        {
            Source = source;
            try
            {
                foreach (var record in source.Head(settings))
                    Head.Add(record);
            }
            catch (StrayQuoteException stray)
            {
                // Under a wrong separator, quotes appear out of place, so this is not yet an error. If the separator is right, the error
                // is thrown again when the rows are read.
                QuoteError = stray;
            }

            var (rows, digits) = Head.GroupBy(record => record.Cells.Length)
                .Select(same => (Rows: same.ToList(), DigitCount: same.Sum(CountDigits)))
                .OrderByDescending(same => (same.DigitCount, same.Rows.Count)).FirstOrDefault(([], 0));
            (Width, DigitCount) = (rows.FirstOrDefault()?.Cells.Length ?? 0, digits);
            HasHeader = digits > 0 && CountDigits(rows[0]) == 0 && 2 * rows.Count > Head.Count(record => record.Line >= rows[0].Line);
            IsEven = QuoteError is null && Head.Where(record => CountDigits(record) > 0).All(record => record.Cells.Length == Width);
            IsAllNumbers = rows.TrueForAll(record => record.Cells.All(cell => NumberParser.IsNumber(cell)));
        }

        public DelimitedSource Source { get; }

        public List<Record> Head { get; } = [];

        public ToolException? QuoteError { get; }

        public int Width { get; }

        /// <summary>The number of digits in those cells of the rows that are numbers.</summary>
        public long DigitCount { get; }

        /// <summary>Whether the first of the rows has no number, and most lines below it have the same width.</summary>
        public bool HasHeader { get; }

        public bool IsAllNumbers { get; }

        /// <summary>Whether the quotes are in place, and every record that has a number has the rows' width.</summary>
        public bool IsEven { get; }

        public bool IsTable => Width > 1 && DigitCount > 0;

        public bool IsAtSpaces => Source.Separator == ' ';

        private static long CountDigits(Record record) =>
            record.Cells.Where(cell => NumberParser.IsNumber(cell)).Sum(cell => (long)cell.Count(char.IsAsciiDigit));
    }
}
