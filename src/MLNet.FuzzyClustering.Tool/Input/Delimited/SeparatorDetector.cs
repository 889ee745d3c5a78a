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
    // White space that puts this many times more digits into numbers than any other separator does needs no further evidence.
    private const double ClearLead = 1.5;

    /// <summary>
    /// Returns the source with its separator set: the one that <c>--separator</c> gives, or the one that a "sep=" line names, or else the
    /// candidate that splits the first records best. A file with one column counts as comma-separated, unless it has decimal commas.
    /// </summary>
    public static DelimitedSource Detect(DelimitedSource source, InputSettings settings)
    {
        if (settings.Separator is { } given)
            return source with { Separator = given };

        var splits = DelimitedSource.Separators.Select(known => new TrialSplit(source with { Separator = known.Mark }, settings)).ToList();
        var commas = splits.Single(split => split.Source.Separator == ',');

        // Excel names the separator in a first line such as "sep=;".
        if (splits[0].Head is [{ Cells: [var first] }, ..] && first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && splits.Find(split => first[4..] == $"{split.Source.Separator}") is { } named)
        {
            return named.Source;
        }

        var best = splits.Where(split => IsEligible(split, splits))
            .MaxBy(split => (split is { HasHeader: true, Width: > 1 }, split.DigitCount, split.IsRegular, split.Width > 1))!;

        // A stray quote mark cuts the trial of the true separator short, and a poor one must not win for that.
        if (best is { DigitCount: 0, IsRegular: false } or { HasHeader: false, HasRunTogetherNumbers: true }
            && splits.Select(split => split.QuoteError).OfType<ToolException>().FirstOrDefault() is { } fault)
        {
            throw fault;
        }

        var oneColumn = splits.Find(split => split.Width == 1 && !split.Source.IsAligned);
        if (commas.Width == 2 && oneColumn is { DigitCount: > 0 } && oneColumn.DigitCount >= best.DigitCount
            && (best == commas || best.Width == 1))
        {
            return OneColumnOrTwo(oneColumn, commas, settings).Source;
        }

        return best.Width > 1 || commas.Width > 1 ? best.Source : commas.Source;
    }

    /// <summary>Rules out a separator that only seems to find numbers, as spaces do within sentences.</summary>
    private static bool IsEligible(TrialSplit split, List<TrialSplit> splits)
    {
        bool hasRegularRival = !split.IsRegular && splits.Exists(other => other.IsRegular && !other.Source.IsAligned);
        if (!split.Source.IsAligned)
            return !hasRegularRival || split.IsMostlyRows;
        if (split.DigitCount == 0 || (split.Source.Separator != ' ' && !split.IsEven))
            return false;
        if (split is { IsMostlyRows: true, IsMostlyNumbers: true }
            && splits.TrueForAll(other => other.Source.IsAligned || split.DigitCount > ClearLead * other.DigitCount))
        {
            return true;
        }

        if (hasRegularRival && !split.IsAllNumbers)
            return false;

        // White space needs stronger evidence if another separator gives a table of numbers. Tabs that give every row the same width are
        // separators, and those that do not may align the columns.
        var tabs = splits.Single(other => other.Source.Separator == '\t');
        return !splits.Exists(other => !other.Source.IsAligned && other.IsTable) || split.IsAllNumbers
            || (tabs.IsTable ? !tabs.IsEven && split.IsEven : split.HasHeader);
    }

    /// <summary>Decides whether lines such as <c>1,5</c> hold two integers or one number with a decimal comma.</summary>
    private static TrialSplit OneColumnOrTwo(TrialSplit oneColumn, TrialSplit commas, InputSettings settings)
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
}
