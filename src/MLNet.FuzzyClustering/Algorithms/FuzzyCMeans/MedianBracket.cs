using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>
/// The search for one weighted median: the least value at or below which half of the weight lies. It is exact, and needs no
/// sorting, which rows that are streamed would not allow. Each pass over the rows counts those in the bracket into bins, and
/// the bin with the median is the next bracket, until it holds a single value.
/// </summary>
/// <param name="From">The lower end, which is inside.</param>
/// <param name="To">The upper end, which is inside too.</param>
/// <param name="State">What is known of the median.</param>
internal readonly record struct MedianBracket(float From, float To, MedianBracket.Stage State) : IPortable
{
    /// <summary>A histogram is the weight below the bracket, the total weight, and then the bins.</summary>
    public const int BelowAt = 0, TotalAt = 1, BinsAt = 2;

    /// <summary>A bin is the weight of its rows, and their least and greatest values.</summary>
    public const int WeightAt = 0, LeastAt = 1, GreatestAt = 2, PerBin = 3;

    // A little under a half, so that rounding does not decide between the two middle values of an exact tie.
    private const double Half = 0.5 - 1e-7;

    private const double Growth = 8;

    // A bracket of no width could not grow.
    private const double LeastWidth = 1e-9;

    internal enum Stage
    {
        Guessed,
        MovingDown,
        MovingUp,
        Inside,
        Found,
        Weightless,
    }

    object?[] IPortable.Arguments => [From, To, State];

    public bool IsSettled => State is Stage.Found or Stage.Weightless;

    /// <summary>Once settled; null if no row has any weight.</summary>
    public double? Median => State == Stage.Found ? From : null;

    public static MedianBracket Around(double guess, double reach) =>
        new(ToFloat(guess - reach), ToFloat(guess + reach), Stage.Guessed);

    public MedianBracket Narrow(ReadOnlySpan<double> histogram)
    {
        if (histogram[TotalAt] == 0)
            return this with { State = Stage.Weightless };

        // Rounding differs between passes, so a bracket never turns back, and never leaves once it has held the median.
        double wanted = (Half * histogram[TotalAt]) - histogram[BelowAt], width = Growth * Math.Max((double)To - From, LeastWidth);
        if (wanted <= 0 && State is Stage.Guessed or Stage.MovingDown)
            return new(ToFloat(MathF.BitDecrement(From) - Math.Max(width, Step)), MathF.BitDecrement(From), Stage.MovingDown);

        ReadOnlySpan<double> chosen = [];
        for (var bins = histogram[BinsAt..]; !bins.IsEmpty && (wanted > 0 || chosen.IsEmpty); bins = bins[PerBin..])
        {
            if (bins[WeightAt] > 0)
                chosen = bins;
            wanted -= bins[WeightAt];
        }

        if (wanted > 0 && State is Stage.Guessed or Stage.MovingUp)
            return new(MathF.BitIncrement(To), ToFloat(MathF.BitIncrement(To) + Math.Max(width, Step)), Stage.MovingUp);
        if (chosen.IsEmpty)
            return this with { State = Stage.Found };
        return new((float)chosen[LeastAt], (float)chosen[GreatestAt], chosen[LeastAt] == chosen[GreatestAt] ? Stage.Found : Stage.Inside);
    }

    /// <summary>A width that a float can still add to the ends.</summary>
    private double Step => Growth * (MathF.BitIncrement(Math.Abs(From)) - Math.Abs(From));

    private static float ToFloat(double value) => (float)Math.Clamp(value, -1e30, 1e30);
}
