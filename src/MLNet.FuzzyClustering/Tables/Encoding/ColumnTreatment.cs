namespace MLNet.FuzzyClustering;

/// <summary>How <c>FeaturizeTable</c> turns a column into features. Every result is then multiplied by the column's weight.</summary>
public enum ColumnTreatment
{
    /// <summary>The treatment is chosen from the column's type and values. A fitted stage never reports this.</summary>
    Auto = 0,

    /// <summary>
    /// The number is standardized and clipped at 4 deviations. The mean and the deviation are those of the clipped values, so a few wild
    /// values do not flatten the others.
    /// </summary>
    Number = 1,

    /// <summary>A logarithm that allows zeros and negative values is taken first, and is then treated as a <see cref="Number"/>.</summary>
    Logarithm = 2,

    /// <summary>The lower of two values becomes 0 and the other √2, however rare either is.</summary>
    Flag = 3,

    /// <summary>Each frequent value gets a slot, which is √2 for the rows that have it. Rare values share one slot.</summary>
    Category = 4,

    /// <summary>
    /// The column is both a <see cref="Number"/> and a <see cref="Category"/>, each with half of the squared distance. This suits a few
    /// whole numbers, which may be either ratings or codes.
    /// </summary>
    NumberAndCategory = 5,

    /// <summary>The number less its plain mean is divided by its plain standard deviation. Nothing is clipped.</summary>
    Standardized = 6,

    /// <summary>The number or the vector is passed on as it is.</summary>
    Unchanged = 7,

    /// <summary>The vector is divided by its length. A sparse vector stays sparse.</summary>
    UnitLength = 8,

    /// <summary>
    /// The numbers of all the columns with this treatment are standardized within each row, so that only the shape of the row counts.
    /// </summary>
    Profile = 9,

    /// <summary>The column gives no feature, and the fitted stage does not need it.</summary>
    LeftOut = 10,

    /// <summary>The column has one value, such as "Yes", or else is blank. The value becomes √2, and a blank 0.</summary>
    TickBox = 11,
}
