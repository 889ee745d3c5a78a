namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// The position and the width of the table within a file, as found by <see cref="LayoutDetector"/>. Lines are numbered from 1.
/// </summary>
/// <param name="Header">The header, or null if there is none.</param>
/// <param name="FirstLine">The first line of data.</param>
/// <param name="LastLine">The last line to read, which may be beyond the end of the file.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="RequiredWidth">The fewest cells that a row may have. The columns after those have no name.</param>
/// <param name="SkippedLines">The lines above the data that are neither blank nor the header.</param>
internal sealed record Layout(Record? Header, int FirstLine, int LastLine, int Width, int RequiredWidth, int[] SkippedLines);
