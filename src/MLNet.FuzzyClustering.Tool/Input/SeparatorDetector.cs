namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// Finds the separator: the one under which a header fits the rows, and then the one that puts the most digits into numbers.
/// </summary>
/// <remarks>Counting separators cannot tell <c>1,5;2,5</c> from three cells between commas.</remarks>
internal static class SeparatorDetector
{
    public static DelimitedSource Detect(DelimitedSource source, InputSettings settings)
    {
        if (settings.Separator is { } given)
            return source with { Separator = given };

        var splits = DelimitedSource.Separators.Select(known => new Split(source with { Separator = known.Mark }, settings)).ToList();
        var commas = splits.Single(split => split.Source.Separator == ',');

        // Excel's own way of naming the separator.
        if (splits[0].Head is [{ Cells: [var first] }, ..] && first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && splits.Find(split => first[4..] == $"{split.Source.Separator}") is { } named)
        {
            return named.Source;
        }

        // Spaces also stand between words, so they need more in their favor if anything else gives a table of numbers.
        bool hasOtherTable = splits.Exists(split => !split.IsAtSpaces && split is { Width: > 1, Digits: > 0 });
        bool IsEligible(Split split) => split.Digits > 0 && (!hasOtherTable || split.HasHeader || split.IsAllNumbers);
        var best = splits.Where(split => !split.IsAtSpaces || IsEligible(split))
            .MaxBy(split => (split is { HasHeader: true, Width: > 1 }, split.Digits, split.Width > 1))!;
        if (best.Digits == 0 && splits.Select(split => split.Fault).OfType<ToolException>().FirstOrDefault() is { } fault)
            throw fault;

        var whole = splits.Find(split => split.Width == 1 && !split.IsAtSpaces);
        if (commas.Width == 2 && whole is { Digits: > 0 } && whole.Digits >= best.Digits && (best == commas || best.Width == 1))
            return OneColumnOrTwo(whole, commas, settings).Source;
        return best.Width > 1 || commas.Width > 1 ? best.Source : commas.Source;
    }

    /// <summary>Lines such as <c>1,5</c> are two whole numbers, or one with a decimal comma.</summary>
    private static Split OneColumnOrTwo(Split whole, Split commas, InputSettings settings)
    {
        if (settings.DecimalMark is { } mark)
            return mark == ',' ? whole : commas;

        // "Weight, kg" is one name, since the rows have no space after their commas.
        var header = commas.Head.TakeWhile(record => !NumberParser.IsNumber(record[0])).LastOrDefault();
        if (header?.Cells is [_, not [' ', ..]])
            return commas;
        if (whole.Digits > commas.Digits)
            return whole;

        var row = whole.Head.First(record => NumberParser.IsNumber(record[0]));
        return header is null ? commas : throw new ToolException(
            $"{whole.Source.File.Name}, line {row.Line}: {Words.Quote(row[0])} is two columns, or one with a decimal comma. "
            + "Give --separator comma for the first, or --decimal comma for the second.");
    }

    /// <summary>The head of the file under one separator. Its rows are the records of the width that holds the most digits.</summary>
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
                // Under the wrong separator, quotes are out of place. Under the right one, reading the rows meets this again.
                Fault = stray;
            }

            var (rows, digits) = Head.GroupBy(record => record.Cells.Length)
                .Select(same => (Rows: same.ToList(), Digits: same.Sum(CountDigits)))
                .OrderByDescending(same => (same.Digits, same.Rows.Count)).FirstOrDefault(([], 0));
            (Width, Digits) = (rows.FirstOrDefault()?.Cells.Length ?? 0, digits);
            HasHeader = digits > 0 && CountDigits(rows[0]) == 0 && 2 * rows.Count > Head.Count(record => record.Line >= rows[0].Line);
            IsAllNumbers = rows.TrueForAll(record => record.Cells.All(cell => NumberParser.IsNumber(cell)));
        }

        public DelimitedSource Source { get; }

        public List<Record> Head { get; } = [];

        public ToolException? Fault { get; }

        public int Width { get; }

        public long Digits { get; }

        /// <summary>Whether the first of the rows has no number, and most lines below it are as wide.</summary>
        public bool HasHeader { get; }

        public bool IsAllNumbers { get; }

        public bool IsAtSpaces => Source.Separator == ' ';

        private static long CountDigits(Record record) =>
            record.Cells.Where(cell => NumberParser.IsNumber(cell)).Sum(cell => (long)cell.Count(char.IsAsciiDigit));
    }
}
