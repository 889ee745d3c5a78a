namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>Finds the separator: the one under which the most digits stand in numbers, in rows of one width.</summary>
/// <remarks>Counting separators cannot tell <c>1,5;2,5</c> from three cells between commas.</remarks>
internal static class SeparatorDetector
{
    public static DelimitedSource Detect(DelimitedSource source, InputSettings settings)
    {
        if (settings.Separator is { } given)
            return source with { Separator = given };

        var splits = DelimitedSource.Separators.Select(known => Split.Try(source with { Separator = known.Mark }, settings)).ToList();
        var commas = splits.Single(split => split.Source.Separator == ',');

        // Excel's own way of naming the separator.
        if (splits[0].Head is [{ Cells: [var first] }, ..] && first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && splits.Find(split => first[4..] == $"{split.Source.Separator}") is { } named)
        {
            return named.Source;
        }

        // Spaces also stand between words, so they count only if nothing else gives a table of numbers.
        bool needsSpaces = !splits.Exists(split => split.Source.Separator != ' ' && split is { Width: > 1, Digits: > 0 });
        var best = splits.Where(split => needsSpaces || split.Source.Separator != ' ')
            .MaxBy(split => (split.Digits, split.Width > 1 && (split.Digits > 0 || split.Source.Separator != ' ')))!;
        if (best.Digits == 0 && splits.Select(split => split.Fault).OfType<ToolException>().FirstOrDefault() is { } fault)
            throw fault;

        var whole = splits.Find(split => split.Width == 1 && split.Source.Separator != ' ');
        if (commas.Width == 2 && whole is { Digits: > 0 } && whole.Digits >= best.Digits && (best == commas || best.Width == 1))
            return OneColumnOrTwo(whole, commas, settings).Source;
        return best.Width > 1 || commas.Width > 1 ? best.Source : commas.Source;
    }

    /// <summary>Lines such as <c>1,5</c> are two whole numbers, or one with a decimal comma.</summary>
    private static Split OneColumnOrTwo(Split whole, Split commas, InputSettings settings)
    {
        var header = commas.Head.TakeWhile(record => !NumberParser.IsNumber(record[0])).LastOrDefault();
        if (settings.DecimalMark is { } mark)
            return mark == ',' && header?.Cells.Length != 2 ? whole : commas;
        if (header?.Cells.Length == 2)
            return commas;
        if (whole.Digits > commas.Digits)
            return whole;

        var row = whole.Head.First(record => NumberParser.IsNumber(record[0]));
        return header is null ? commas : throw new ToolException(
            $"{whole.Source.File.Name}, line {row.Line}: {Words.Quote(row[0])} is two columns, or one with a decimal comma. "
            + "Give --separator comma for the first, or --decimal comma for the second.");
    }

    private sealed record Split(DelimitedSource Source, List<Record> Head, int Width, long Digits, ToolException? Fault)
    {
        public static Split Try(DelimitedSource source, InputSettings settings)
        {
            List<Record> head = [];
            ToolException? fault = null;
            try
            {
                foreach (var record in source.Head(settings))
                    head.Add(record);
            }
            catch (StrayQuoteException stray)
            {
                // Under the wrong separator, quotes are out of place. Under the right one, reading the rows meets this again.
                fault = stray;
            }

            var (width, digits) = head.GroupBy(record => record.Cells.Length)
                .Select(rows => (Width: rows.Key, Digits: rows.Sum(CountDigits), Rows: rows.Count()))
                .OrderByDescending(rows => (rows.Digits, rows.Rows))
                .Select(rows => (rows.Width, rows.Digits))
                .FirstOrDefault();
            return new(source, head, width, digits, fault);
        }

        private static long CountDigits(Record record) =>
            record.Cells.Where(cell => NumberParser.IsNumber(cell)).Sum(cell => (long)cell.Count(char.IsAsciiDigit));
    }
}
