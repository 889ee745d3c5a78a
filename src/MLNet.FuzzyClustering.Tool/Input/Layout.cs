namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>Where in a file its table is.</summary>
/// <param name="Header">Null if there is none.</param>
/// <param name="FirstLine">Of the data.</param>
/// <param name="LastLine">Of the data, or beyond it.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="RequiredWidth">The fewest cells that a row may have. The columns after those have no name.</param>
/// <param name="SkippedLines">The lines above the data that are neither blank nor the header.</param>
internal sealed record Layout(Record? Header, int FirstLine, int LastLine, int Width, int RequiredWidth, int[] SkippedLines);
