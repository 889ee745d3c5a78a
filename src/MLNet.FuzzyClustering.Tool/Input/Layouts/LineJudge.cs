using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Input.Delimited;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

internal enum LineKind
{
    /// <summary>A line that is meant as a row, even if it is faulty.</summary>
    Row,

    /// <summary>A marked line that cannot be a row. It is skipped wherever it stands.</summary>
    Comment,

    /// <summary>A line of words. It is skipped only if no row follows.</summary>
    Note,
}

/// <summary>Tells rows from comments and notes, for <see cref="DataRows"/>. A line that is mostly measurements is always a row.</summary>
internal sealed partial class LineJudge(TableSource source, Layout layout, RowPattern pattern)
{
    // Where spaces separate cells, a sentence can fill a row by chance, and put a year into a numeric column.
    private readonly bool _splitsWords = source is DelimitedSource { Separator: ' ' };

    /// <summary>Matches how notes start: with a footnote's sign, or with a label such as "Source:".</summary>
    [GeneratedRegex(@"^([*†©]|\p{L}[\p{L} ()]{1,30}:(\s|$)|(sources?|(foot)?notes?)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex NoteLabel { get; }

    /// <summary>Judges the reader's record.</summary>
    /// <param name="reader">The reader.</param>
    /// <param name="followsNote">Whether the record before it was a note.</param>
    public LineKind Judge(RecordReader reader, bool followsNote)
    {
        bool fits = layout.Fits(reader), followsGap = reader.FollowsBlank && pattern.HasAdjacentRows;
        if (fits && !followsNote && !followsGap && StartsWithNumber(reader))
            return LineKind.Row;

        var record = reader.Copy();
        var (numbers, texts) = (pattern.CountNumbers(record), pattern.CountTexts(record));
        bool isMarked = pattern.IsMarked(record), isMostlyFilled = pattern.IsMostlyFilled(record);

        // A marked line with numbers may be a faulty row, unless it is far too short, or is a sentence that spaces have split.
        if (isMarked && (!fits || texts > 0) && (numbers == 0 || !(fits || isMostlyFilled) || (_splitsWords && record.HasLoneMark)))
            return LineKind.Comment;
        if (numbers > texts)
            return LineKind.Row;

        // A line that a label or a blank line sets apart is a note, unless it is a whole row with nothing wrong in it.
        bool isLabelled = followsNote || isMarked || NoteLabel.IsMatch(record[0]);
        if (isLabelled || followsGap)
            return fits && isMostlyFilled && texts == 0 ? LineKind.Row : LineKind.Note;

        // Any other line is a row if it has numbers, even in the wrong columns, or has a row's shape.
        bool hasNumbers = numbers > 0 || record.NumberCount >= Math.Max(2, pattern.NumericColumns.Length);
        bool hasShapeOfRow = texts > 0 ? fits && isMostlyFilled : fits || isMostlyFilled;
        return hasNumbers || hasShapeOfRow ? LineKind.Row : LineKind.Note;
    }

    /// <summary>
    /// A quick test that nearly all rows pass: the first filled cell of the numeric columns starts and ends like a number.
    /// </summary>
    private bool StartsWithNumber(RecordReader reader)
    {
        foreach (int column in pattern.NumericColumns)
        {
            if (column < reader.Count && RecordReader.Trim(reader[column]) is [var first, ..] cell)
            {
                return char.IsAsciiDigit(cell[^1]) && (char.IsAsciiDigit(first) || first == '-')
                    && !(_splitsWords && column > 0 && IsLabel(reader[0]));
            }
        }

        return pattern.NumericColumns is [] && !reader.IsBlankFrom(Math.Max(1, layout.RequiredWidth - 1));
    }

    private static bool IsLabel(ReadOnlySpan<char> cell) => cell is [_] or [.., ':'];
}
