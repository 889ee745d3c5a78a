using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Tables.Columns;
using MLNet.FuzzyClustering.Tables.Encoding;
using static MLNet.FuzzyClustering.ColumnTreatment;
using Category = MLNet.FuzzyClustering.Tables.Columns.Category;

namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>Chooses the treatment of one field from its own values, and fits the encoding for a treatment.</summary>
internal sealed class FieldPlanner(FieldSurvey survey, TableFeaturizingOptions options)
{
    public const string AsRequested = "set in the options", ConstantOrBlank = "constant apart from its blanks";

    // A logarithm is considered for a number with more distinct values and more skewness than these. It also has to be an amount, which
    // has one sign in all but a small share of the rows.
    private const int MostValuesWithoutLogarithm = 10;
    private const double LeastSkewness = 1, LargestShareOfOtherSign = 0.15;

    // Values far below the logarithm's unit are not spread out. The unit is this share of the median magnitude, so that zeros stay near the
    // small amounts. With both signs it is the whole median, so that the sign does not split the rows.
    private const double LogUnitShare = 0.25;

    // Two different categories then lie 2 apart, as two numbers do that differ by 2 deviations.
    private static readonly double CategoryHeight = Math.Sqrt(2);

    // A column with nothing but one of these and blanks is a tick box. With any other value, the blanks may well be unknown values.
    private static readonly string[] Ticks = ["1", "x", "y", "yes", "true", "checked", "✓", "✔"];

    // Each of these takes a sort of the sample, so it is computed only when it is needed, and once.
    private double? _logUnit;
    private RobustScale? _plainScale, _logScale;

    private (double Value, double Weight)[] Values => field ??= survey.Numbers.GetValues();

    private double LogUnit => _logUnit ??= FindLogUnit();

    private RobustScale PlainScale => _plainScale ??= RobustScale.Of(new(Values));

    private RobustScale LogScale =>
        _logScale ??= RobustScale.Of(new(Values.Select(entry => (NumberScale.Log(entry.Value, LogUnit), entry.Weight))));

    private Category[] Frequent => field ??=
        Category.ChooseFrequent(survey.Values, survey.Total, options.MinimumCategoryShare, options.MaximumNumberOfCategories);

    private bool IsValueOrBlank => survey is { DistinctValues: 1, HasBlanks: true };

    private bool FillsBlanks => options.MissingValues == TableMissingValueHandling.FillAll
        || (options.MissingValues == TableMissingValueHandling.FillCategories && survey.Column.Type is CellType.Text or CellType.Key);

    /// <summary>Returns the encoding that the options ask for, or else the one that suits the field's type and values.</summary>
    /// <param name="isInProfile">Whether it is one of the numbers that are standardized within each row.</param>
    public FeaturizedColumn Plan(bool isInProfile)
    {
        int distinct = survey.DistinctValues;
        if (survey.Requested == LeftOut || (survey.Requested != Auto && distinct > 0))
            return Fit(CheckRequested(), AsRequested);
        if (distinct == 0)
            return Fit(LeftOut, "empty");
        if (isInProfile)
            return Fit(Profile, "a number, and rows are standardized");
        if (IsValueOrBlank && Ticks.Contains(Frequent[0].Name, StringComparer.OrdinalIgnoreCase))
            return Fit(TickBox, $"{Frequent[0].Name} or blank");
        if (distinct == 1)
            return Fit(LeftOut, IsValueOrBlank ? ConstantOrBlank : "constant");
        if (distinct == 2)
            return Fit(Flag, $"two values, {string.Join(" and ", Frequent.Select(value => MessageFormat.Shorten(value.Name)))}");
        if (!survey.IsNumber)
            return PlanCategory();
        return survey.HasFewWholeNumbers
            ? Fit(NumberAndCategory, $"{distinct} whole numbers, which may be amounts or codes")
            : PlanNumber();
    }

    /// <summary>Fits the encoding for a treatment that suits the field's type.</summary>
    public FeaturizedColumn Fit(ColumnTreatment treatment, string reason)
    {
        var (numbers, weight) = (survey.Moments, survey.Weight);
        double half = weight / Math.Sqrt(2);
        (NumberScale? Number, CategorySlots? Slots) parts = treatment switch
        {
            Number => (Clipped(PlainScale, logUnit: 0, weight), null),
            Logarithm => (Clipped(LogScale, LogUnit, weight), null),
            Flag when survey.Column.Type is CellType.Number or CellType.Boolean => (FitFlag(weight), null),
            Flag or ColumnTreatment.Category => (null, FitSlots(weight)),
            TickBox => (null, FitTickBox(weight)),
            NumberAndCategory => (Clipped(PlainScale, logUnit: 0, half), FitSlots(half)),
            Standardized => (Linear(numbers.Mean, weight / (numbers.Deviation > 0 ? numbers.Deviation : 1), mean: 0), null),
            Unchanged => (Linear(0, weight, weight * numbers.Mean), null),
            Profile => (Linear(0, weight, mean: 0), null),
            _ => (null, null),
        };
        if (parts.Number is { } scale && !(double.IsNormal(scale.Factor) && double.IsFinite(scale.Offset)))
        {
            throw Errors.InvalidOperation(DiagnosticCode.InvalidValue, MessageText.Join(
                $"The values of the column {Mention.Column(survey.Name)} are too large or too small to be scaled.", "Change its unit."));
        }

        return new(survey.Name, treatment, reason, weight, parts.Number, parts.Slots);
    }

    private FeaturizedColumn PlanCategory()
    {
        if (!Category.CoverMostRows(Frequent, survey.Total))
            return Fit(LeftOut, $"{(survey.Column.Type == CellType.Text ? "text" : "a key")} with too many values");
        string pooled = PooledShare() is > 0 and var share ? $", and rare ones pooled in {MessageFormat.Percent(share)} of the rows" : "";
        return Fit(ColumnTreatment.Category, MessageFormat.Count(Frequent.Length, "value") + pooled);
    }

    /// <summary>Takes the logarithm of a skewed amount, if that makes it more symmetric.</summary>
    private FeaturizedColumn PlanNumber()
    {
        var plain = PlainScale;
        double Weight(int sign) => Values.Where(entry => Math.Sign(entry.Value) == sign).Sum(entry => entry.Weight);
        int tailSign = plain.Skewness > 0 ? 1 : -1;
        if (survey.DistinctValues > MostValuesWithoutLogarithm && Math.Abs(plain.Skewness) > LeastSkewness
            && Weight(-tailSign) <= LargestShareOfOtherSign * Values.Sum(entry => entry.Weight)
            && LogScale.Skewness is var logged && Math.Abs(logged) < Math.Abs(plain.Skewness))
        {
            static string Format(double skewness) => MessageFormat.Number(Math.Round(skewness, 1) + 0);
            return Fit(Logarithm, $"a skewed amount (skewness {Format(plain.Skewness)}, and {Format(logged)} after the logarithm)");
        }

        double clipped = Values.Where(entry => Math.Abs(entry.Value - plain.Mean) > RobustScale.Limit * plain.Deviation)
            .Sum(entry => entry.Weight) / Values.Sum(entry => entry.Weight);
        return Fit(Number, clipped > 0 ? $"a number, with outliers clipped in {MessageFormat.Percent(clipped)} of the rows" : "a number");
    }

    /// <summary>Returns the treatment that the options set, and throws if the field cannot have it.</summary>
    private ColumnTreatment CheckRequested()
    {
        var requested = IsValueOrBlank && survey.Requested is Flag or ColumnTreatment.Category ? TickBox : survey.Requested;
        string? fault = requested switch
        {
            LeftOut => null,
            UnitLength => "is not a vector of numbers. Choose another treatment",
            Flag when survey.DistinctValues != 2 => "does not have exactly two values. Make it a Category",
            TickBox => survey.DistinctValues == 1 ? null : "has more than one value. Make it a Flag or a Category",
            ColumnTreatment.Category or NumberAndCategory when Frequent is [] =>
                "has no value in enough rows. Lower MinimumCategoryShare, or leave it out",
            not (Flag or ColumnTreatment.Category) when survey.Column.Type == CellType.Text =>
                "holds text. Load it as numbers, or convert it with Transforms.Conversion.ConvertType",
            _ => null,
        };
        return fault is null ? requested : throw Errors.Argument(
            DiagnosticCode.InvalidOption, $"The column {Mention.Column(survey.Name)} is to be a {requested}, but it {fault}.",
            nameof(TableFeaturizingOptions.Treatments));
    }

    private double FindLogUnit()
    {
        var magnitudes = Values.Where(entry => entry.Value != 0).Select(entry => (Math.Abs(entry.Value), entry.Weight)).ToList();
        bool hasBothSigns = survey.Moments is { Least.Value: < 0, Greatest.Value: > 0 };
        return magnitudes is [] ? 1 : new WeightedValues(magnitudes).Median * (hasBothSigns ? 1 : LogUnitShare);
    }

    private NumberScale Clipped(RobustScale scale, double logUnit, double weight) =>
        new(logUnit, scale.Mean, weight / scale.Deviation, RobustScale.Limit * weight, FillsBlanks ? 0 : double.NaN);

    private NumberScale FitFlag(double weight)
    {
        var (low, high) = (survey.Moments.Least.Value, survey.Moments.Greatest.Value);
        double factor = weight * RobustScale.FlagStep / (high - low);
        return Linear(low, factor, (survey.Moments.Mean - low) * factor) with { Limit = RobustScale.Limit * weight };
    }

    /// <summary>Returns a scale that clips nothing. <paramref name="mean"/> is the mean of its feature.</summary>
    private NumberScale Linear(double offset, double factor, double mean) =>
        new(LogUnit: 0, offset, factor, double.PositiveInfinity, FillsBlanks ? mean : double.NaN);

    private CategorySlots FitSlots(double weight)
    {
        double[] shares = Array.ConvertAll(Frequent, value => Math.Min(value.Rows.Weight / survey.Total.Weight, 1));
        return new(
            Array.ConvertAll(Frequent, value => value.Name),
            survey.Column.Type == CellType.Text ? [] : Array.ConvertAll(Frequent, value => value.Number),
            PooledShare() is > 0 and var pooled ? [.. shares, pooled] : shares, weight * CategoryHeight, FillsBlanks);
    }

    /// <summary>A blank, like an unknown value, is filled with its slot's mean, which is therefore given as 0.</summary>
    private CategorySlots FitTickBox(double weight) => new(
        [Frequent[0].Name], survey.Column.Type == CellType.Text ? [] : [Frequent[0].Number], shares: [0], weight * RobustScale.FlagStep,
        fillsBlanks: true);

    /// <summary>Returns the share of the weight that has none of the frequent values. It is 0 only if no row has another value.</summary>
    private double PooledShare() => Frequent.Sum(value => value.Rows.Rows) == survey.Total.Rows
        ? 0
        : Math.Max(1 - (Frequent.Sum(value => value.Rows.Weight) / survey.Total.Weight), double.Epsilon);
}
