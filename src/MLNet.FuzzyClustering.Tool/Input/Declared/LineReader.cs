using System.Text;

namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>Reads a text file from its start, line by line, and refuses a line beyond the limit without reading it to its end.</summary>
internal sealed class LineReader(InputFile file, TextEncoding encoding) : IDisposable
{
    private readonly StreamReader _text = encoding.Open(file);
    private readonly StringBuilder _line = new();

    /// <summary>The number of the last line that was read, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>Returns the next line without its ending, or null at the end of the file.</summary>
    public string? Read()
    {
        _line.Clear();
        int next;
        while ((next = _text.Read()) is >= 0 and not ('\r' or '\n'))
        {
            if (_line.Append((char)next).Length > Limits.LineLength)
            {
                throw new ToolException(
                    $"{file.Name}, line {Line + 1}: the line is longer than the limit of {Limits.LineLength:N0} characters.");
            }
        }

        if (next == '\r' && _text.Peek() == '\n')
            _text.Read();
        if (next < 0 && _line.Length == 0)
            return null;
        Line++;
        return _line.ToString();
    }

    public void Dispose() => _text.Dispose();
}
