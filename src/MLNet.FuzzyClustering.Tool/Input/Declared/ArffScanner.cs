using System.Text;

namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>Reads the values on one line of an ARFF file. They may be in single or double quotes, with backslash escapes.</summary>
/// <param name="line">The line.</param>
/// <param name="place">The file and line, as the start of a message.</param>
internal sealed class ArffScanner(string line, string place)
{
    private int _at;

    public string Rest => line[_at..];

    /// <summary>Whether only white space or a comment is left.</summary>
    public bool IsAtEnd => Peek() is null or '%';

    /// <summary>Moves past the next character after any white space if it is the given one, and returns whether it was.</summary>
    public bool Take(char mark)
    {
        bool isNext = Peek() == mark;
        _at += isNext ? 1 : 0;
        return isNext;
    }

    /// <summary>Reads a quoted value, or else everything before one of the characters <paramref name="ends"/>.</summary>
    public string ReadValue(string ends)
    {
        if (Peek() is not (('\'' or '"') and char quote))
        {
            int start = _at;
            _at = line.AsSpan(start).IndexOfAny(ends) is >= 0 and var length ? start + length : line.Length;
            return line[start.._at].TrimEnd();
        }

        var value = new StringBuilder();
        while (++_at < line.Length && line[_at] != quote)
        {
            value.Append(line[_at] != '\\' || _at + 1 == line.Length ? line[_at]
                : line[++_at] switch { 'n' => '\n', 'r' => '\r', 't' => '\t', var other => other });
        }

        return _at++ < line.Length ? value.ToString() : throw Error("a quote mark is not closed");
    }

    public ToolException Error(string fault) => new($"{place}: {fault}.");

    private char? Peek()
    {
        while (_at < line.Length && char.IsWhiteSpace(line[_at]))
            _at++;
        return _at < line.Length ? line[_at] : null;
    }
}
