namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>Finds what only several numeric fields show together, from the survey's sample of rows.</summary>
internal static class ColumnGroups
{
    // Rows differ mostly in level if their mean logarithm has this share of the logarithms' variance, and at least this deviation, which
    // is a factor of 2. The test needs enough fields to have a shape, and those must be of one kind, with typical values within this
    // factor.
    private const double LeastLevelShare = 0.65, LeastLevelDeviation = 0.7, LargestRatioOfFields = 20;
    private const int FewestProfileFields = 3, FewestProfileRows = 20;

    // A few fields decide every row's shape if each is this many times as large as any of the others.
    private const double LeastOutsizedRatio = 10;

    /// <summary>
    /// Returns the fields that are standardized within each row: the numbers whose treatment is not set. Flags are no part of a shape,
    /// unless there are too few other numbers to make one.
    /// </summary>
    public static HashSet<FieldSurvey> FindProfile(FieldSurvey[] fields)
    {
        HashSet<FieldSurvey> numbers =
            [.. fields.Where(field => field is { IsNumber: true, Requested: ColumnTreatment.Auto, DistinctValues: > 0 })];
        HashSet<FieldSurvey> amounts = [.. numbers.Where(field => field is not { DistinctValues: 2, HasFewWholeNumbers: true })];
        return amounts.Count >= 2 ? amounts : numbers;
    }

    /// <summary>Returns the fields, fewer than half of a profile, that are so much larger than the rest that they hide its shape.</summary>
    public static IEnumerable<FieldSurvey> FindOutsized(FieldSurvey[] profile)
    {
        static double Size(FieldSurvey field) => double.Hypot(field.Moments.Mean, field.Moments.Deviation);
        FieldSurvey[] sorted = [.. profile.OrderByDescending(Size)];
        return sorted.Take(Enumerable.Range(1, Math.Max(sorted.Length - 1, 0) / 2)
            .LastOrDefault(count => Size(sorted[count - 1]) > LeastOutsizedRatio * Size(sorted[count])));
    }

    /// <summary>
    /// Finds the scalar columns that together are vectors of length 1, as an embedding is when each of its values has a column. It tries
    /// the columns whose names differ only in their digits, and then all the numeric columns.
    /// </summary>
    public static HashSet<FieldSurvey> FindUnitVectors(TableSurvey survey)
    {
        var scalars = survey.NumberFields.Index().Where(field => !field.Item.Column.IsVector).ToList();
        var families = scalars.GroupBy(field => string.Concat(field.Item.Name.Where(letter => !char.IsAsciiDigit(letter))));
        var automatic = scalars.Where(field => field.Item.Requested == ColumnTreatment.Auto);
        return [.. families.Append(automatic).Select(group => group.ToList()).Where(AreUnitVectors).SelectMany(group => group)
            .Select(field => field.Item)];

        bool AreUnitVectors(List<(int Index, FieldSurvey Item)> group)
        {
            // A column that stays near 1 would pass with any small numbers beside it. Flags of which one is always set are better
            // treated as flags.
            if (group.Count < 2 || group.Any(field => Math.Abs(field.Item.Moments.Mean) > 0.95)
                || group.All(field => field.Item.Moments.AreAllWhole))
            {
                return false;
            }

            var lengths = new UnitLengthCheck();
            foreach (double[] row in survey.SampledRows)
                lengths.Add(group.Sum(field => row[field.Index] * row[field.Index]));
            return lengths.AreUnitLength;
        }
    }

    /// <summary>
    /// Returns whether the given fields are amounts of one kind, and the rows differ far more in their overall level than in their shape.
    /// </summary>
    public static bool DifferMostlyInLevel(TableSurvey survey, HashSet<FieldSurvey> fields)
    {
        int[] used = [.. survey.NumberFields.Index().Where(field => fields.Contains(field.Item)).Select(field => field.Index)];
        if (used.Length < FewestProfileFields || fields.Any(field => field.Moments.Least.Value < 0))
            return false;

        // Each row keeps the logarithms of its positive values, less the means of their fields.
        double[][] logs = Array.ConvertAll(survey.SampledRows, row => Array.ConvertAll(used, j => Math.Log(row[j])));
        double[] means = [.. used.Select((_, k) => logs.Select(row => row[k]).Where(double.IsFinite).DefaultIfEmpty().Average())];
        double[][] rows = [.. logs.Select(row => row.Select((log, k) => log - means[k]).Where(double.IsFinite).ToArray())
            .Where(row => row.Length >= FewestProfileFields)];
        if (rows.Length < FewestProfileRows || means.Max() - means.Min() > Math.Log(LargestRatioOfFields))
            return false;
        double levelVariance = rows.Average(row => Math.Pow(row.Average(), 2));
        return levelVariance >= LeastLevelDeviation * LeastLevelDeviation
            && levelVariance >= LeastLevelShare * rows.Average(row => row.Average(log => log * log));
    }
}
