namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// The position and the width of the table within a file, as the format declares them or <see cref="LayoutDetector"/> finds them. Lines are
/// numbered from 1.
/// </summary>
/// <param name="Header">The header, or null if there is none.</param>
/// <param name="FirstLine">The first line of data.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="RequiredWidth">The fewest cells that a row may have. The columns after those have no name.</param>
internal sealed record Layout(Record? Header, int FirstLine, int Width, int RequiredWidth)
{
    /// <summary>The lines above the data that are neither blank nor the header.</summary>
    public int[] SkippedLines { get; init; } = [];

    /// <summary>What rows look like. It is null for a format in which every record is a row.</summary>
    public RowPattern? Pattern { get; init; }

    /// <summary>If the header was joined from several lines, this is the lowest of them, whose names also find the columns.</summary>
    public Record? LowestHeader { get; init; }

    /// <summary>Whether the first column holds the names of the rows, and has no cell in the file's header.</summary>
    public bool HasRowNames { get; init; }

    /// <summary>Whether the header is one name short, either for row names or because decimal commas have split a column.</summary>
    public bool MayHaveRowNames { get; init; }

    /// <summary>Whether each column is declared to be numeric, or null if the format declares no types.</summary>
    public bool[]? DeclaredNumeric { get; init; }

    /// <summary>The choices that the file did not settle beyond doubt, each with the flag that reverses it.</summary>
    public string[] Warnings { get; init; } = [];

    /// <summary>Creates the layout of a format that declares its columns.</summary>
    public static Layout Declare(IReadOnlyList<(string Name, bool IsNumeric)> columns, InputSettings settings) =>
        new(new(Line: 0, [.. columns.Select(column => column.Name)]), settings.FirstLine ?? 1, columns.Count, columns.Count)
        {
            DeclaredNumeric = [.. columns.Select(column => column.IsNumeric)],
        };

    /// <summary>Whether the reader's record has neither too few nor too many cells for a row.</summary>
    public bool Fits(RecordReader reader) => reader.Count >= RequiredWidth && reader.IsBlankFrom(Width);
}
