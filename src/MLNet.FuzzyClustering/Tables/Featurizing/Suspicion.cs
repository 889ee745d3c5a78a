using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>A doubt that a field, judged by its name and values, is a trait on which rows should be clustered.</summary>
/// <param name="Field">The field.</param>
/// <param name="Code">The kind of doubt.</param>
/// <param name="ReasonToLeaveOut">What the field almost surely is, as a phrase, or null if the doubt is weaker than that.</param>
/// <param name="Value">The suspected code for missing values, for <see cref="DiagnosticCode.FillValue"/>.</param>
internal sealed partial record Suspicion(FieldSurvey Field, DiagnosticCode Code, string? ReasonToLeaveOut = null, double Value = double.NaN)
{
    // A year with more values than this is more often a trait, such as a year of birth, than the wave of a survey.
    private const int MostYearsOfASurvey = 10;

    private const int MostClasses = 50, FewestRows = 10;

    // A running number goes up by 1 in most rows, and hardly ever falls except to start again.
    private const double LeastShareOfSteps = 0.8, LargestShareOfFalls = 0.02;

    // Once standardized, the two values of a flag that is rarer than this lie 5 deviations apart.
    private const double LargestRareShare = 0.04;

    // This many columns with the same few whole numbers are a battery of ratings.
    private const int FewestRatings = 3;

    // A repeated extreme value is suspect if its gap to the other values is this many times their interquartile range.
    private const double LeastFillGap = 3;
    private const int FewestFillRows = 2;

    // A 0 that more of the rows have is taken for a true value, as of a machine that is off.
    private const double LargestShareOfFalseZeros = 0.1;

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})")]
    private static partial Regex WordBoundary { get; }

    [GeneratedRegex(@"^((is|has|did) )?(class|label|target|outcome|churn(ed)?|exited|attrition|survived|diagnosis|species|fraud)"
        + @"( (flag|label|class|value|yn))?$")]
    private static partial Regex OutcomeName { get; }

    /// <summary>Matches the names that tell an outcome only if the field has two values.</summary>
    [GeneratedRegex(@"^((is|has|did) )?(convert(ed)?|conversion|respon(se|ded)|default(ed)?)( (flag|yn))?$")]
    private static partial Regex BinaryOutcomeName { get; }

    /// <summary>Matches the names of codes that have any number of values.</summary>
    [GeneratedRegex(@"\b(zip|zip ?code|post(al)? ?code|fips)$")]
    private static partial Regex PlaceCodeName { get; }

    [GeneratedRegex(@"\b(class|label|target|category|cluster|group|type|species|digit)$")]
    private static partial Regex ClassName { get; }

    [GeneratedRegex(@"\b(year|yr)\b")]
    private static partial Regex YearName { get; }

    /// <summary>Lists the doubts about the fields, each of which has two or more values.</summary>
    public static IEnumerable<Suspicion> Find(IReadOnlyList<FieldSurvey> fields)
    {
        static (double, double) Range(FieldSurvey field) => (field.Moments.Least.Value, field.Moments.Greatest.Value);
        var sameRange = fields.Where(field => field.HasFewWholeNumbers).CountBy(Range).ToDictionary();
        return
            from field in fields
            let fills = field.IsNumber ? FindFillValues(field).ToList() : []
            let isRating = fills.Count > 0 || sameRange.GetValueOrDefault(Range(field)) >= FewestRatings
            from suspicion in fills.Append(Judge(field, isRating, [.. fills.Select(fill => fill.Value)]))
            where suspicion is not null
            select suspicion;
    }

    /// <summary>Returns the first doubt that applies to a field, apart from the given fill values, or null if there is none.</summary>
    private static Suspicion? Judge(FieldSurvey field, bool isRating, double[] fills)
    {
        string name = string.Join(' ', WordBoundary.Split(field.Name).Where(word => word != "")).ToLowerInvariant();
        var (numbers, distinct) = (field.Moments, field.DistinctValues);
        bool isWhole = field.IsNumber && numbers.AreAllWhole, mayBeClasses = distinct <= MostClasses && (isWhole || !field.IsNumber);
        double TrueEnd(RangeEnd end) => fills.Contains(end.Value) ? end.Next : end.Value;
        var (least, greatest) = (TrueEnd(numbers.Least), TrueEnd(numbers.Greatest));
        if (mayBeClasses && (OutcomeName.IsMatch(name) || (distinct - fills.Length == 2 && BinaryOutcomeName.IsMatch(name))))
            return new(field, DiagnosticCode.LikelyOutcome, "an outcome or a class, by its name");
        if (isWhole && (YearName.IsMatch(name) ? least >= 1800 && greatest <= 2100 : least >= 1950 && greatest <= 2050))
            return new(field, DiagnosticCode.LikelyYear, distinct <= MostYearsOfASurvey && YearName.IsMatch(name) ? "a year" : null);
        if (isWhole && least >= 1900_01_01 && greatest <= 2100_12_31 && field.Numbers.GetValues().All(entry => IsDate(entry.Value)))
            return new(field, DiagnosticCode.LikelyYear);
        if (isWhole && field.Total.Rows >= FewestRows && field.StepsOfOne >= LeastShareOfSteps * (field.Total.Rows - 1)
            && field.OtherFalls <= LargestShareOfFalls * field.Total.Rows)
        {
            // A small table that is sorted by a measurement can count up too. Its name then often ends in a unit.
            bool mayBeMeasured = least > 1 && field.Name is [.., ')' or ']' or '%' or '$' or '€' or '£'];
            return new(field, DiagnosticCode.LikelyRunningNumber, mayBeMeasured ? null : "a running number");
        }

        if (mayBeClasses && isWhole && ClassName.IsMatch(name))
            return new(field, DiagnosticCode.LikelyOutcome);
        if (distinct == 2 && field.Values.Min(value => value.Rows.Weight) < LargestRareShare * field.Total.Weight)
            return new(field, DiagnosticCode.NearlyConstantFlag);
        if (field.Column.Type == CellType.Text && HasVariantSpellings(field))
            return new(field, DiagnosticCode.VariantSpellings);
        bool isNamedCode = isWhole && ((mayBeClasses && name.Split(' ')[^1] == "code") || PlaceCodeName.IsMatch(name));
        return (least, greatest) != (0, 1) && (isNamedCode || (field.HasFewWholeNumbers && !isRating))
            ? new(field, DiagnosticCode.LikelyCode)
            : null;

        bool IsDate(double value) => fills.Contains(value) || (value % 100 is >= 1 and <= 31 && value % 10_000 is > 100 and < 1300);
    }

    private static bool HasVariantSpellings(FieldSurvey field)
    {
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        return !field.Values.All(value => seen.Add(value.Name.Trim()));
    }

    /// <summary>
    /// Finds a least or greatest value that repeats, or is written like -999, and stands apart from the others: far from them, or as the
    /// only negative value and a frequent one.
    /// </summary>
    private static IEnumerable<Suspicion> FindFillValues(FieldSurvey field) => field.DistinctValues <= 2 ? [] :
        from end in new[] { field.Moments.Least, field.Moments.Greatest }
        where MayBeFillValue(field, end) && StandsApart(field, end)
        select new Suspicion(field, DiagnosticCode.FillValue, Value: end.Value);

    /// <summary>Among few distinct values, one that most rows have is no code, and neither is 0.</summary>
    private static bool MayBeFillValue(FieldSurvey field, RangeEnd end)
    {
        bool hasFewValues = field.DistinctValues <= Category.MostValuesOfACode;
        double largestShare = end.Value == 0 ? hasFewValues ? 0 : LargestShareOfFalseZeros : hasFewValues ? 0.5 : 1;
        return field.Total.Rows >= FewestRows && end.Rows.Weight <= largestShare * field.Total.Weight
            && (end.Rows.Rows >= FewestFillRows || FillValue.IsWrittenAsCode(end.Value));
    }

    private static bool StandsApart(FieldSurvey field, RangeEnd end)
    {
        if (end is { Value: < 0, Next: >= 0 } && field.DistinctValues > Category.MostValuesOfACode && end.Rows.Rows > FewestFillRows
            && end.Rows.Weight > 3 * end.NextRows.Weight)
        {
            return true;
        }

        // A sixth of the range stands in for the interquartile range where most of the other values are equal, or have a long tail.
        var others = new WeightedValues(field.Numbers.GetValues().Where(entry => entry.Value != end.Value));
        double spread = Math.Max(others.Quantile(0.75) - others.Quantile(0.25), (others.Quantile(1) - others.Quantile(0)) / 6);
        return Math.Abs(end.Value - end.Next) >= LeastFillGap * spread;
    }
}
