using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Messages;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>
/// Warns of suspect columns, and tells a plain <c>fit</c> what <c>auto</c> would do better. The findings are those of
/// <c>FeaturizeTable</c>, which for a plain fit is fitted only to be asked.
/// </summary>
internal static class ColumnAdvice
{
    // A plain fit is judged on at most this many runs of consecutive rows, in which a running number still shows.
    private const int Runs = 100, RowsPerRun = 1000;

    // Beyond this skewness, the few largest values of a standardized feature outweigh the differences among all the others.
    private const double DominantSkewness = 1.5;

    // The last column may hold classes if it has at most this many features, and at least this share of the others are plain numbers.
    private const int MaxClasses = 20;
    private const double MinNumericShare = 0.8;

    /// <param name="space">The features.</param>
    /// <param name="request">The settings of the fit.</param>
    /// <param name="trainerWarnings">The trainer's warnings, which are not repeated.</param>
    /// <param name="job">Carries the cancellation token.</param>
    public static IEnumerable<string> Find(
        FeatureSpace space, FitRequest request, IEnumerable<ClusteringDiagnostic> trainerWarnings, Job job)
    {
        if (((space as PreparedSpace)?.Stage ?? Survey(space, job)) is not { } stage)
            return [];
        HashSet<string> used = [.. space.Inputs.Select(column => column.Name)];
        HashSet<string> withFillValues = [.. trainerWarnings.Where(warning => warning.Code == DiagnosticCode.FillValue)
            .SelectMany(warning => warning.Slots).SelectMany(space.ColumnsOf).Select(column => column.Name)];
        bool isPrepared = space is PreparedSpace, isCosine = request.Trainer["Distance"] is DistanceMetric.Cosine;
        var warnings = stage.Diagnostics.Where(warning => warning.Code switch
        {
            // The summary lists what is left out, so only a column that the user has asked for needs a warning too.
            DiagnosticCode.ColumnLeftOut => isPrepared && space.Choice.AreNamed,
            DiagnosticCode.FillValue => !withFillValues.IsSupersetOf(warning.Columns),
            DiagnosticCode.RowsDifferInLevel => !isCosine,

            // The tool has unified the case itself, and says so.
            DiagnosticCode.VariantSpellings => false,
            _ => isPrepared || (!space.Choice.AreNamed && used.Overlaps(warning.Columns)),
        });

        string? last = FindClassesInLastColumn(space, stage);
        return
        [
            .. warnings.Select(warning => TableMessages.Translate(warning, isPrepared, isLeftOut: !used.Overlaps(warning.Columns))),
            .. last is null || !used.Contains(last) ? [] : new[]
            {
                $"The last column, {Words.Quote(last)}, has only a few values beside columns of measurements, as known classes do. "
                + $"If it holds those, give --label {Words.Quote(last)}. If not, "
                + (isPrepared ? $"give --categorical {Words.Quote(last)}." : "list the columns with --features."),
            },
            .. space is NumericSpace numeric ? CompareWithAuto(numeric, stage, last, isCosine) : [],
        ];
    }

    /// <summary>Fits the stage to the precise features of a plain fit and to its text. Returns null if that finds nothing to use.</summary>
    private static TableFeaturizingTransformer? Survey(FeatureSpace space, Job job)
    {
        var (table, choice) = (space.Table, space.Choice);
        var text =
            choice.LeftOut.Where(left => left.Reason == ColumnChoice.AsText && IdColumnDetector.WhyIdentifier(left.Column, table) is null)
            .Select(left => left.Column).ToList();
        TableDescriber.ReadTexts(space, job);
        Column[] columns = [.. choice.Features.Where(feature => feature.IsPrecise).Select(feature => feature.Columns[0])
            .Concat(text.Where(column => column.Texts is not null)).OrderBy(column => column.Index)];
        var rows = new RowView(columns.Select(ViewColumn.Of).Concat(space.Extras.Columns), table.RowCount);
        if (table.RowCount > Runs * RowsPerRun)
            rows = rows.Pick([.. Enumerable.Range(0, Runs).SelectMany(run => Enumerable.Range(run * (table.RowCount / Runs), RowsPerRun))]);
        var options = new TableFeaturizingOptions { ExampleWeightColumnName = space.Extras.WeightName, CancellationToken = job.Token };
        try
        {
            return columns is []
                ? null
                : new MLContext().Transforms.FeaturizeTable("Features", options, [.. columns.Select(column => column.Name)]).Fit(rows);
        }
        catch (InvalidOperationException error) when (ClusteringDiagnostic.Of(error) is not null)
        {
            return null;
        }
    }

    /// <summary>
    /// Returns the name of the file's last column if it has few values while the others are measurements, as in most public data sets with
    /// known classes. It returns null if the user has named the classes or the column, or if a warning already names the column.
    /// </summary>
    private static string? FindClassesInLastColumn(FeatureSpace space, TableFeaturizingTransformer stage)
    {
        var (table, last) = (space.Table, stage.Columns[^1]);
        var column = table.Columns.Last(column => !column.IsEmpty);
        int numbers = stage.Columns.Count(
            other => other.Treatment is ColumnTreatment.Number or ColumnTreatment.Logarithm or ColumnTreatment.Unchanged);
        return table is { Labels: null, Known: null } && !space.Choice.AreNamed && last.Name == column.Name
            && !space.Choice.Treatments.ContainsKey(column)
            && last is { Treatment: ColumnTreatment.Flag or ColumnTreatment.Category, NumberOfSlots: <= MaxClasses }
            && numbers >= Math.Max(2, MinNumericShare * (stage.Columns.Count(other => other.NumberOfSlots > 0) - 1))
            && !stage.Diagnostics.Any(warning => warning.Columns.Contains(last.Name))
                ? last.Name
                : null;
    }

    /// <summary>Says which columns <c>auto</c> would use besides those of a plain fit, and which it would scale in a better way.</summary>
    private static IEnumerable<string> CompareWithAuto(
        NumericSpace space, TableFeaturizingTransformer stage, string? classes, bool isCosine)
    {
        var features = space.Choice.Features.Index().Where(feature => feature.Item.IsPrecise)
            .ToDictionary(feature => feature.Item.Name, feature => feature.Index);
        var outcomes =
            stage.Diagnostics.Where(warning => warning.Code == DiagnosticCode.LikelyOutcome).SelectMany(warning => warning.Columns);
        string[] categories = [.. stage.Columns.Where(column => column.NumberOfSlots > 0 && !features.ContainsKey(column.Name))
            .Select(column => column.Name).Except([classes, .. outcomes]).Select(name => Words.Quote(name!))];
        if (categories.Length > 0 && !space.Choice.IsImprecise)
            yield return $"The categories in {Words.List(categories)} are not used. To use them too, run auto or add --prepare.";

        string[] skewed = [.. stage.Columns
            .Where(column => column.Treatment == ColumnTreatment.Logarithm
                && Math.Abs(Skewness(space, features[column.Name])) > DominantSkewness)
            .Select(column => Words.Quote(column.Name))];
        if (skewed.Length > 0 && !isCosine && !space.Choice.IsImprecise)
        {
            yield return $"{Words.List(skewed)} {(skewed.Length > 1 ? "are" : "is")} so skewed that a few large values will dominate the "
                + "clusters. To cluster on logarithms, run auto or add --prepare.";
        }

        if (space.IsScaled && stage.Columns.Any(column => column.Treatment == ColumnTreatment.Unchanged))
        {
            yield return "The numbers of each row make a vector of length 1, as an embedding does, and standardizing them can blur the "
                + "clusters. Give --no-scale, or run auto.";
        }
    }

    private static double Skewness(NumericSpace space, int feature)
    {
        double total = 0, sum = 0;
        for (int row = 0; row < space.Table.RowCount; row++)
        {
            double weight = space.Choice.Weight?[row] ?? 1, score = space.Spreads[feature].Standardize(space.FileValue(row, feature));
            if (weight > 0 && !double.IsNaN(score))
                (total, sum) = (total + weight, sum + (weight * score * score * score));
        }

        return sum / total;
    }
}
