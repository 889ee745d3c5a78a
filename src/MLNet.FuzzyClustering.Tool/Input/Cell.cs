namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The examples are for a decimal point.</summary>
internal enum CellKind : byte
{
    Missing,
    Text,

    /// <summary>A number that has neither a point nor a comma.</summary>
    Whole,

    /// <summary>A number with a decimal mark that is none under the other decimal mark, such as 0.5.</summary>
    Marked,

    /// <summary>A number with a thousands mark that is none under the other decimal mark, such as 1,234.5.</summary>
    Grouped,

    /// <summary>A number whose decimal mark could be a thousands mark, such as 1.234.</summary>
    MaybeGrouped,

    /// <summary>A number whose thousands mark could be a decimal mark, such as 1,234.</summary>
    MaybeMarked,

    /// <summary>A number only under the other decimal mark.</summary>
    OtherMark,
    Infinite,
}

/// <param name="Kind">What the text is.</param>
/// <param name="Value">NaN unless it is a number or infinite.</param>
/// <param name="Unit">The percent or currency sign, or NUL.</param>
/// <param name="IsDecorated">Whether a plain parser would refuse or misread it.</param>
internal readonly record struct Cell(CellKind Kind, double Value = double.NaN, char Unit = '\0', bool IsDecorated = false);
