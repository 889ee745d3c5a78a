using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>
/// The state of the search for one weighted median, which is the smallest value at or below which half of the weight lies. The search is
/// exact and needs no sorting, which streamed rows would not allow. Each <see cref="BracketPass"/> bins the rows inside the bracket, and
/// the bin that holds the median becomes the next bracket, until it holds a single value.
/// </summary>
/// <param name="From">The lower end of the bracket, inclusive, in working units.</param>
/// <param name="To">The upper end of the bracket, inclusive, in working units.</param>
/// <param name="State">What is known so far about where the median lies.</param>
internal readonly record struct MedianBracket(float From, float To, MedianBracket.Stage State) : IPortable
{
    /// <summary>The offsets within a histogram, which holds the weight below the bracket, the total weight, and then the bins.</summary>
    public const int BelowAt = 0, TotalAt = 1, BinsAt = 2;

    /// <summary>
    /// The offsets within a bin, which holds the weight of its rows and their least and greatest values, and the length of a bin.
    /// </summary>
    public const int WeightAt = 0, LeastAt = 1, GreatestAt = 2, PerBin = 3;

    // This is a little under a half, so that rounding does not decide between the two middle values of an exact tie.
    private const double Half = 0.5 - 1e-7;

    // A bracket that misses the median is followed by an adjacent one that is this many times as wide.
    private const double GrowthFactor = 8;

    // A bracket counts as at least this wide, because a width of 0 could not grow.
    private const double LeastWidth = 1e-9;

    internal enum Stage
    {
        /// <summary>The bracket is the first guess, and may miss the median on either side.</summary>
        Guessed,

        /// <summary>The median lay below the previous bracket.</summary>
        MovingDown,

        /// <summary>The median lay above the previous bracket.</summary>
        MovingUp,

        /// <summary>The bracket holds the median, and other values too.</summary>
        Inside,

        /// <summary>The lower end of the bracket is the median.</summary>
        Found,

        /// <summary>No row has any weight, so there is no median.</summary>
        Weightless,
    }

    object?[] IPortable.Arguments => [From, To, State];

    public bool IsSettled => State is Stage.Found or Stage.Weightless;

    /// <summary>The median, or null if the search has not settled or no row has any weight.</summary>
    public double? Median => State == Stage.Found ? From : null;

    public static MedianBracket Around(double guess, double halfWidth) =>
        new(ToFloat(guess - halfWidth), ToFloat(guess + halfWidth), Stage.Guessed);

    /// <summary>Returns the next bracket, from the histogram of this one.</summary>
    public MedianBracket Narrow(ReadOnlySpan<double> histogram)
    {
        if (histogram[TotalAt] == 0)
            return this with { State = Stage.Weightless };

        // Rounding differs between passes. So the search never reverses its direction, and never leaves a bracket that has held the median.
        double remaining = (Half * histogram[TotalAt]) - histogram[BelowAt],
            width = GrowthFactor * Math.Max((double)To - From, LeastWidth);
        if (remaining <= 0 && State is Stage.Guessed or Stage.MovingDown)
            return new(ToFloat(MathF.BitDecrement(From) - Math.Max(width, RoundingWidth)), MathF.BitDecrement(From), Stage.MovingDown);

        ReadOnlySpan<double> chosen = [];
        for (var bins = histogram[BinsAt..]; !bins.IsEmpty && (remaining > 0 || chosen.IsEmpty); bins = bins[PerBin..])
        {
            if (bins[WeightAt] > 0)
                chosen = bins;
            remaining -= bins[WeightAt];
        }

        if (remaining > 0 && State is Stage.Guessed or Stage.MovingUp)
            return new(MathF.BitIncrement(To), ToFloat(MathF.BitIncrement(To) + Math.Max(width, RoundingWidth)), Stage.MovingUp);
        if (chosen.IsEmpty)
            return this with { State = Stage.Found };
        return new((float)chosen[LeastAt], (float)chosen[GreatestAt], chosen[LeastAt] == chosen[GreatestAt] ? Stage.Found : Stage.Inside);
    }

    /// <summary>
    /// A width of a few rounding steps of a float, which is large enough to change an end of the bracket when it is added.
    /// </summary>
    private double RoundingWidth => GrowthFactor * (MathF.BitIncrement(Math.Abs(From)) - Math.Abs(From));

    private static float ToFloat(double value) => (float)Math.Clamp(value, -1e30, 1e30);
}
