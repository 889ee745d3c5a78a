using System.Buffers;
using System.Globalization;
using csFastFloat;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// Parses the numbers of a table as spreadsheets write them, under one decimal mark. It does not depend on the system's locale.
/// </summary>
internal sealed class NumberParser
{
    // The most characters in a number that needs more than plain parsing, such as one with thousands marks.
    private const int MaxFormattedLength = 64;

    private static readonly NumberParser WithPoint = new('.', []);

    // The spaces and apostrophes that can be thousands marks.
    private static readonly SearchValues<char> ThousandsSpacers = SearchValues.Create(" \u00A0\u2009\u202F'’");
    private static readonly string[] MissingAnywhere = ["NA", "N/A", "#N/A", "NaN", "null", "?"];

    // What a spreadsheet shows for a formula that has failed, in English, German, French and Spanish, and in LibreOffice. Its #N/A is left
    // out, because people also type that for a missing value.
    private static readonly string[] SpreadsheetErrors =
    [
        "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!",
        "#WERT!", "#BEZUG!", "#ZAHL!", "#NV", "#VALEUR!", "#NOMBRE!", "#¡VALOR!", "#¡DIV/0!", "Err:502", "Err:522",
    ];

    // The full-width forms of East Asian text are the visible ASCII characters in the same order.
    private const char FirstFullWidth = '！', LastFullWidth = '～';

    // These mean a missing value only among numbers, because they can be real values of a text column. Statistics offices write the
    // colon, the points and the bracketed letters.
    private static readonly string[] MissingAmongNumbers =
        ["-", "--", "---", "–", "—", ".", "None", "\\N", "<NA>", "n.a.", ":", "..", "...", "…", "***", "****", "[x]", "[c]", "[z]"];

    private readonly char _mark, _otherMark;
    private readonly string[] _missingTexts;
    private readonly double[] _missingValues = [];

    /// <summary>Creates a parser for one decimal mark.</summary>
    /// <param name="mark">The decimal mark, which is a point or a comma.</param>
    /// <param name="missingTexts">
    /// Additional texts that mean a missing value. If one is a number, every spelling of that number is a missing value.
    /// </param>
    public NumberParser(char mark, string[] missingTexts)
    {
        // The missing texts are parsed while _missingTexts is still empty. Otherwise each would be parsed as missing, not as its number.
        (_mark, _otherMark, _missingTexts) = (mark, mark == '.' ? ',' : '.', []);
        _missingValues = [.. missingTexts.Select(text => Parse(text).Value).Where(value => !double.IsNaN(value))];
        _missingTexts = missingTexts;
    }

    /// <summary>Whether the cell is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) => WithPoint.Parse(cell).Kind is not (CellKind.Missing or CellKind.Text);

    /// <summary>Whether the cell is neither a number nor a missing value.</summary>
    public static bool IsText(ReadOnlySpan<char> cell) => WithPoint.Parse(cell).Kind == CellKind.Text;

    /// <summary>The additional texts that mean a missing value.</summary>
    public string[] MissingTexts => _missingTexts;

    public bool IsMissingLabel(ReadOnlySpan<char> trimmed) =>
        trimmed.IsEmpty || IsAmong(trimmed, MissingAnywhere) || IsAmong(trimmed, _missingTexts) || IsSpreadsheetError(trimmed);

    public static bool IsSpreadsheetError(ReadOnlySpan<char> trimmed) => trimmed is ['#' or 'E', ..] && IsAmong(trimmed, SpreadsheetErrors);

    /// <summary>
    /// Parses one cell. A percentage becomes a fraction, so that 5% is 0.05, and a currency sign does not change the value.
    /// </summary>
    public Cell Parse(ReadOnlySpan<char> cell)
    {
        // A cell that starts and ends with a visible ASCII character needs no trimming.
        cell = cell is [> ' ' and <= '~', .., > ' ' and <= '~'] ? cell : RecordReader.Trim(cell);
        var parsed = TryPlain(cell, _mark, out double value)
            ? new(
                !cell.Contains(_mark) ? CellKind.NoMark : LooksGrouped(cell) ? CellKind.AmbiguousDecimalMark : CellKind.DecimalMark, value)
            : ParseUnusual(cell);
        return _missingValues.Length > 0 && _missingValues.Contains(parsed.Value) ? new(CellKind.Missing, HasFormatting: true) : parsed;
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
        // The last character is checked first, because FastDoubleParser would accept a prefix of text such as "1e" or "1-".
        value = double.NaN;
        return !text.IsEmpty && (char.IsAsciiDigit(text[^1]) || (text[^1] == mark && text.Length > 1 && char.IsAsciiDigit(text[^2])))
            && FastDoubleParser.TryParseDouble(text, out int used, out value, NumberStyles.Float, mark, thousands_separator: '\0')
            && used == text.Length && double.IsFinite(value);
    }

    /// <summary>
    /// Parses a number that may have thousands marks. They must all be the same character, and stand between groups of three digits.
    /// </summary>
    private static bool TryGrouped(ReadOnlySpan<char> text, char mark, char other, out double value)
    {
        int end = text.IndexOf(mark) is >= 0 and var at ? at : text.Length;
        int first = text.IndexOfAnyExceptInRange('0', '9');
        if (first < 0 || first >= end || !(text[first] == other || ThousandsSpacers.Contains(text[first])))
            return TryPlain(text, mark, out value);

        value = double.NaN;
        if (first is 0 or > 3 || text[0] == '0' || (end - first) % 4 != 0)
            return false;
        Span<char> plain = stackalloc char[MaxFormattedLength];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            bool isThousandsMark = i >= first && i < end && (i - first) % 4 == 0;
            if (isThousandsMark ? text[i] != text[first] : i < end && !char.IsAsciiDigit(text[i]))
                return false;
            if (!isThousandsMark)
                plain[length++] = text[i];
        }

        return TryPlain(plain[..length], mark, out value);
    }

    private static bool IsUnit(char c) => c == '%' || char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    /// <summary>
    /// Removes a leading sign, or the parentheses that accountants use for a minus, and returns whether the number is negative.
    /// </summary>
    private static bool RemoveSign(ref ReadOnlySpan<char> text)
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

    /// <summary>Whether the decimal mark of a plain number could also be a thousands mark, as in 1.234.</summary>
    private bool LooksGrouped(ReadOnlySpan<char> number)
    {
        // Such a number has 1 to 3 digits, the mark and 3 more digits. That makes 5 to 7 characters, or up to 8 with a sign.
        if (number.Length is < 5 or > 8 || number[^4] != _mark)
            return false;
        RemoveSign(ref number);
        return number.Length is >= 5 and <= 7 && number[0] != '0' && !number[^3..].ContainsAnyExceptInRange('0', '9');
    }

    /// <summary>
    /// Parses a cell that is not a plain number: a missing value, an infinity, a number with a unit or thousands marks, or text.
    /// </summary>
    private Cell ParseUnusual(ReadOnlySpan<char> cell)
    {
        if (IsMissingLabel(cell) || IsAmong(cell, MissingAmongNumbers))
            return new(CellKind.Missing);
        if (cell.Length <= MaxFormattedLength && cell.ContainsAnyInRange(FirstFullWidth, LastFullWidth))
        {
            var narrow = cell.ToArray().Select(c => c is >= FirstFullWidth and <= LastFullWidth ? (char)(c - FirstFullWidth + '!') : c);
            return Parse([.. narrow]) with { HasFormatting = true };
        }

        if (cell.Length <= MaxFormattedLength && ValueFlags.Remove(cell) is var bare && bare.Length < cell.Length)
            return Parse(bare) with { HasFormatting = true, IsFlagged = true };

        var text = cell;
        bool isNegative = RemoveSign(ref text);
        if (IsAmong(text, ["inf", "infinity", "∞"]))
        {
            double infinity = isNegative ? double.NegativeInfinity : double.PositiveInfinity;
            return new(CellKind.Infinite, infinity, HasFormatting: cell is not ("Infinity" or "-Infinity"));
        }

        char unit = '\0';
        if (text is [var before, ..] && IsUnit(before))
        {
            bool hasSign = text.Length < cell.Length;
            unit = before;
            text = text[1..].TrimStart();
            isNegative |= !hasSign && RemoveSign(ref text);
        }
        else if (text is [.., var after] && IsUnit(after))
        {
            unit = after;
            text = text[..^1].TrimEnd();
        }

        if (text.Length is 0 or > MaxFormattedLength || !(char.IsAsciiDigit(text[0]) || text[0] is '.' or ','))
            return new(CellKind.Text);

        bool fitsMark = TryGrouped(text, _mark, _otherMark, out double value),
            fitsOtherMark = TryGrouped(text, _otherMark, _mark, out double otherValue);
        var kind = !fitsMark ? fitsOtherMark ? CellKind.OtherDecimalMark : CellKind.Text
            : !fitsOtherMark ? text.Contains(_otherMark) ? CellKind.ThousandsMark : CellKind.DecimalMark
            : value == otherValue ? CellKind.NoMark
            : text.Contains(_otherMark) ? CellKind.AmbiguousThousandsMark
            : CellKind.AmbiguousDecimalMark;
        return fitsMark ? new(kind, (isNegative ? -value : value) / (unit == '%' ? 100 : 1), unit, HasFormatting: true) : new(kind);
    }
}
