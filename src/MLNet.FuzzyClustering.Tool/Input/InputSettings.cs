using System.Text;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The flags that say how to read a file. A setting that is null is detected from the file's contents.</summary>
internal sealed record InputSettings
{
    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public string? Sheet { get; init; }

    public bool HasNoHeader { get; init; }

    public int? HeaderLine { get; init; }

    public int? FirstLine { get; init; }

    public int LastLine { get; init; } = int.MaxValue;

    /// <summary>The lines that <c>--skip-lines</c> names, as inclusive ranges.</summary>
    public (int First, int Last)[] SkippedLines { get; init; } = [];

    /// <summary>Whether the rows and columns that a sheet hides are left out.</summary>
    public bool SkipsHidden { get; init; }

    /// <summary>
    /// The names of the columns that a saved model needs. A line that has them all is the header, even if they are numbers.
    /// </summary>
    public string[] KnownNames { get; init; } = [];

    /// <summary>The texts that <c>--na</c> declares to be missing values, in addition to the built-in ones.</summary>
    public string[] MissingTexts { get; init; } = [];

    /// <summary>Whether the user has asked to pass over the reader's current record.</summary>
    public bool Skips(RecordReader reader)
    {
        foreach (var (first, last) in SkippedLines)
        {
            if (reader.Line >= first && reader.Line <= last)
                return true;
        }

        return SkipsHidden && reader.IsHidden;
    }
}
