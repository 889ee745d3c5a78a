namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>What <see cref="NumberParser"/> found in a cell. The examples assume that the file is read with a decimal point.</summary>
internal enum CellKind : byte
{
    Missing,
    Text,

    /// <summary>A number that has neither a point nor a comma.</summary>
    NoMark,

    /// <summary>A number with a decimal mark, such as 0.5, that would not be a number under the other decimal mark.</summary>
    DecimalMark,

    /// <summary>A number with a thousands mark, such as 1,234.5, that would not be a number under the other decimal mark.</summary>
    ThousandsMark,

    /// <summary>A number whose decimal mark could be a thousands mark, such as 1.234.</summary>
    AmbiguousDecimalMark,

    /// <summary>A number whose thousands mark could be a decimal mark, such as 1,234.</summary>
    AmbiguousThousandsMark,

    /// <summary>Text that is a number only under the other decimal mark, such as 0,5.</summary>
    OtherDecimalMark,
    Infinite,
}

/// <summary>The result of parsing one cell with <see cref="NumberParser"/>.</summary>
/// <param name="Kind">What kind of text the cell holds.</param>
/// <param name="Value">The number, which may be infinite, or NaN if the cell holds none.</param>
/// <param name="Unit">The cell's percent or currency sign, or NUL if it has none.</param>
/// <param name="HasFormatting">Whether a plain number parser, such as that of ML.NET's loader, would reject or misread the cell.</param>
/// <param name="IsFlagged">Whether a flag or a footnote's sign follows the number.</param>
internal readonly record struct Cell(
    CellKind Kind, double Value = double.NaN, char Unit = '\0', bool HasFormatting = false, bool IsFlagged = false);
