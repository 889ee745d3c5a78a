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
        bool fits = layout.Fits(reader);
        if (fits && !followsNote && StartsWithNumber(reader))
            return LineKind.Row;

        var record = reader.Copy();
        var (numbers, texts) = (pattern.CountNumbers(record), pattern.CountTexts(record));
        bool isMostlyFilled = pattern.IsMostlyFilled(record), isFull = fits && isMostlyFilled;
        if (pattern.IsMarked(record) && (!fits || (texts > 0 && (numbers == 0 || record[0].Length == 1))))
            return LineKind.Comment;

        bool isLabelled = followsNote || pattern.IsMarked(record) || NoteLabel.IsMatch(record[0]);
        bool isApart = isLabelled || (reader.FollowsBlank && pattern.HasAdjacentRows);
        bool isNote = numbers > texts ? false
            : isFull ? texts > 0 && (_splitsWords ? isApart : isLabelled && numbers == 0)
            : isApart || (numbers == 0 && (texts > 0 || !(fits || isMostlyFilled)));
        return isNote ? LineKind.Note : LineKind.Row;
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
