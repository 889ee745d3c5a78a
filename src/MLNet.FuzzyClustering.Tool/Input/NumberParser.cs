using System.Buffers;
using System.Globalization;
using csFastFloat;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>Reads numbers as spreadsheets write them, under one decimal mark. The system's locale has no part in it.</summary>
internal sealed class NumberParser
{
    private const int LongestDecorated = 64;

    private static readonly NumberParser WithPoint = new('.', []);
    private static readonly SearchValues<char> Spacers = SearchValues.Create(" \u00A0\u2009\u202F'’");
    private static readonly string[] MissingAnywhere = ["NA", "N/A", "#N/A", "NaN", "null", "?"];

    // These can be a real value of a text column.
    private static readonly string[] MissingAmongNumbers = ["-", "–", "—", ".", "None", "\\N", "<NA>"];

    private readonly char _mark, _other;
    private readonly string[] _missingTexts;
    private readonly double[] _missingValues = [];

    /// <param name="mark">A point or a comma.</param>
    /// <param name="missingTexts">What else is a missing value. A number among them is one however it is spelled.</param>
    public NumberParser(char mark, string[] missingTexts)
    {
        (_mark, _other, _missingTexts) = (mark, mark == '.' ? ',' : '.', []);
        _missingValues = [.. missingTexts.Select(text => Parse(text).Value).Where(value => !double.IsNaN(value))];
        _missingTexts = missingTexts;
    }

    /// <summary>Whether the cell is a number under either mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) => WithPoint.Parse(cell).Kind is not (CellKind.Missing or CellKind.Text);

    public bool IsMissingLabel(ReadOnlySpan<char> trimmed) =>
        trimmed.IsEmpty || IsAmong(trimmed, MissingAnywhere) || IsAmong(trimmed, _missingTexts);

    public Cell Parse(ReadOnlySpan<char> cell)
    {
        cell = cell is [> ' ' and <= '~', .., > ' ' and <= '~'] ? cell : RecordReader.Trim(cell);
        var parsed = TryPlain(cell, _mark, out double value)
            ? new(!cell.Contains(_mark) ? CellKind.Whole : LooksGrouped(cell) ? CellKind.MaybeGrouped : CellKind.Marked, value)
            : ParseUnusual(cell);
        return _missingValues.Length > 0 && _missingValues.Contains(parsed.Value) ? new(CellKind.Missing, IsDecorated: true) : parsed;
    }

    public static bool IsAmong(ReadOnlySpan<char> cell, params ReadOnlySpan<string> texts)
    {
        foreach (string text in texts)
        {
            if (cell.Equals(text, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    private static bool TryPlain(ReadOnlySpan<char> text, char mark, out double value)
    {
        // The check of the end keeps out what the library would take a part of, such as "1e" and "1-".
        value = double.NaN;
        return !text.IsEmpty && (char.IsAsciiDigit(text[^1]) || (text[^1] == mark && text.Length > 1 && char.IsAsciiDigit(text[^2])))
            && FastDoubleParser.TryParseDouble(text, out int used, out value, NumberStyles.Float, mark, thousands_separator: '\0')
            && used == text.Length && double.IsFinite(value);
    }

    /// <summary>Removes the marks between thousands, which have to be all alike and in their places.</summary>
    private static bool TryGrouped(ReadOnlySpan<char> text, char mark, char other, out double value)
    {
        int end = text.IndexOf(mark) is >= 0 and var at ? at : text.Length;
        int first = text.IndexOfAnyExceptInRange('0', '9');
        if (first < 0 || first >= end || !(text[first] == other || Spacers.Contains(text[first])))
            return TryPlain(text, mark, out value);

        value = double.NaN;
        if (first is 0 or > 3 || text[0] == '0' || (end - first) % 4 != 0)
            return false;
        Span<char> plain = stackalloc char[LongestDecorated];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            bool isGap = i >= first && i < end && (i - first) % 4 == 0;
            if (isGap ? text[i] != text[first] : i < end && !char.IsAsciiDigit(text[i]))
                return false;
            if (!isGap)
                plain[length++] = text[i];
        }

        return TryPlain(plain[..length], mark, out value);
    }

    private static bool IsUnit(char c) => c == '%' || char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    /// <summary>Takes off a sign, or the brackets that accountants use for a minus, and gives whether it was negative.</summary>
    private static bool TakeSign(ref ReadOnlySpan<char> text)
    {
        if (text is ['(', .. var inner, ')'])
        {
            text = inner;
            return true;
        }

        if (text is not [var sign and ('-' or '+' or '−'), ..])
            return false;
        text = text[1..];
        return sign != '+';
    }

    private bool LooksGrouped(ReadOnlySpan<char> number)
    {
        if (number.Length is < 5 or > 8 || number[^4] != _mark)
            return false;
        TakeSign(ref number);
        return number.Length is >= 5 and <= 7 && number[0] != '0' && !number[^3..].ContainsAnyExceptInRange('0', '9');
    }

    private Cell ParseUnusual(ReadOnlySpan<char> cell)
    {
        if (IsMissingLabel(cell) || IsAmong(cell, MissingAmongNumbers))
            return new(CellKind.Missing);

        var text = cell;
        bool isNegative = TakeSign(ref text);
        if (IsAmong(text, ["inf", "infinity", "∞"]))
        {
            double infinity = isNegative ? double.NegativeInfinity : double.PositiveInfinity;
            return new(CellKind.Infinite, infinity, IsDecorated: cell is not ("Infinity" or "-Infinity"));
        }

        char unit = '\0';
        if (text is [var before, ..] && IsUnit(before))
        {
            bool hasSign = text.Length < cell.Length;
            unit = before;
            text = text[1..].TrimStart();
            isNegative |= !hasSign && TakeSign(ref text);
        }
        else if (text is [.., var after] && IsUnit(after))
        {
            unit = after;
            text = text[..^1].TrimEnd();
        }

        if (text.Length is 0 or > LongestDecorated || !(char.IsAsciiDigit(text[0]) || text[0] is '.' or ','))
            return new(CellKind.Text);

        bool isOurs = TryGrouped(text, _mark, _other, out double value), isOthers = TryGrouped(text, _other, _mark, out double others);
        var kind = !isOurs ? isOthers ? CellKind.OtherMark : CellKind.Text
            : !isOthers ? text.Contains(_other) ? CellKind.Grouped : CellKind.Marked
            : value == others ? CellKind.Whole
            : text.Contains(_other) ? CellKind.MaybeMarked
            : CellKind.MaybeGrouped;
        return isOurs ? new(kind, (isNegative ? -value : value) / (unit == '%' ? 100 : 1), unit, IsDecorated: true) : new(kind);
    }
}
