using System.Globalization;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>The steps of a fit that concern known labels: finding the classes, giving each a cluster, and checking the result.</summary>
internal static class KnownLabels
{
    // A column with more classes than this, and than there are clusters, is not read to its end. It most likely holds ids or names.
    private const int MostClasses = 1000;

    /// <summary>
    /// Finds the classes, before the rows are loaded, and adds their side column to the source. If the number of clusters is not given, it
    /// becomes that of the classes.
    /// </summary>
    public static KnownClass[] Open(IRowSource source, FixedCountClusteringOptions options, TrainingLog log)
    {
        if (options.KnownLabels is not { } name)
            return [];

        int limit = Math.Max(options.NumberOfClusters, MostClasses) + 1;
        var classes = source.ReadClasses(name, limit);
        if (classes is [])
        {
            if (options.Previous is null)
            {
                log.Warn(
                    DiagnosticCode.NoKnownLabels,
                    $"No row has a label in {Mention.Column(name)}, so the clusters were found without labels, and have no names.",
                    "Check that column, or label some rows of each class.");
            }

            return classes;
        }

        if (!options.HasGivenCount && classes is [var only])
        {
            throw Errors.InvalidOperation(DiagnosticCode.OneCluster, MessageText.Join(
                $"{Mention.Column(name)} has only the class {Quote([only.Name])}, and one cluster for each class would hold every row.",
                "Set NumberOfClusters, or label rows of the other classes too."));
        }

        if (!options.HasGivenCount && classes.Length < limit)
        {
            options.NumberOfClusters = classes.Length;
            options.Check();
        }

        string[] names = Array.ConvertAll(classes, each => each.Name);
        if (classes.Length > options.NumberOfClusters && options.Previous is null)
        {
            throw Errors.InvalidOperation(DiagnosticCode.TooManyClasses, MessageText.Join(
                $"{Mention.Column(name)} has {(classes.Length < limit ? "" : "over ")}{Math.Min(classes.Length, limit - 1)} classes, but "
                    + $"NumberOfClusters is {options.NumberOfClusters}. They are: {Quote(names)}.",
                "Each class needs a cluster: raise NumberOfClusters, or leave the labels of some classes blank."));
        }

        WarnOfVariantSpellings(names, name, log);
        var (request, column) = (source.Request, new KnownLabelColumn(name, names));
        source.Reset(request with { Rules = request.Rules with { SideColumns = [.. request.Rules.SideColumns ?? [], column] } });
        return classes;
    }

    /// <summary>
    /// Gives each class a cluster, once the rows are loaded. The classes come first, in their order. Keys keep their own numbers if there
    /// are that many clusters, so that a predicted label equals the known one.
    /// </summary>
    public static KnownClasses? Place(KnownClass[] classes, TrainingData data, FixedCountClusteringOptions options)
    {
        if (classes is [])
            return null;

        string[] names = Array.ConvertAll(classes, each => each.Name);
        var (means, weights) = ClassStatistics.ComputeMeans(classes.Length, data.Rows, FitPreparation.CreateRunner(options));
        if (options.Previous is { } previous)
            return new(names, PlaceAmongPrevious(names, data.Units.ToUserUnits(means), weights, previous.Model));

        RequireRows(names, weights);
        bool keepsKeys = classes.All(each => each.Key > 0 && each.Key <= options.NumberOfClusters)
            && classes.DistinctBy(each => each.Key).Count() == classes.Length;
        return new(names, [.. classes.Select((each, k) => keepsKeys ? (int)each.Key - 1 : k)]);
    }

    /// <summary>Warns of the classes whose labeled rows the finished model mostly puts into other clusters.</summary>
    public static void WarnOfDisagreement<T>(FitContext context, Solution<T> solution, TrainingLog log)
    {
        if (context.Settings is not { Known: { } known, IsUpdate: false })
            return;

        var statistics = ClassStatistics.Compute(solution.Algorithm.CreateDissimilarities(solution.Parameters), context);
        int[] missed = [.. Enumerable.Range(0, known.Names.Length)
            .Where(k => statistics.GetMisplacedWeight(k, known.Clusters[k]) > statistics.NearestWeights[k][known.Clusters[k]])];
        if (missed is not [])
        {
            log.Warn(
                DiagnosticCode.ClassNotSeparated,
                $"Most of the rows that are labeled {Quote(missed.Select(k => known.Names[k]))} lie nearer to another cluster than to "
                    + $"their own, so {solution.MentionClusters(missed.Select(k => known.Clusters[k]))} may be named wrongly.",
                "Check those labels. If they are right, label more rows, ask for further clusters to take the groups that have no class, "
                    + "or use GaussianMixture with features that tell the classes apart.");
        }
    }

    /// <summary>A slip in typing a label makes a class of its own, which then takes a cluster.</summary>
    private static void WarnOfVariantSpellings(string[] names, string column, TrainingLog log)
    {
        var comparer = StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.IgnoreCase | CompareOptions.IgnoreWidth);
        string[] variants =
            [.. names.GroupBy(name => name.TrimEnd('.').Trim(), comparer).Where(same => same.Count() > 1).SelectMany(x => x)];
        if (variants is not [])
        {
            log.Warn(
                DiagnosticCode.VariantSpellings,
                $"{Mention.Column(column)} has classes that differ only slightly in spelling, and each has got a cluster: "
                    + $"{Quote(variants)}.",
                "If they are one class, spell them alike.");
        }
    }

    /// <summary>A class keeps the cluster that has its name, and a new class takes the unnamed cluster that suits its mean best.</summary>
    private static int[] PlaceAmongPrevious(string[] names, Matrix means, double[] weights, FuzzyClusteringModel previous)
    {
        string?[] taken = previous.Summary.ClassNames ?? new string?[previous.NumberOfClusters];
        int[] clusters = Array.ConvertAll(names, name => Array.IndexOf(taken, name));
        int[] added = [.. Enumerable.Range(0, names.Length).Where(k => clusters[k] < 0)];
        int[] free = [.. Enumerable.Range(0, taken.Length).Where(c => taken[c] is null)];
        if (added.Length > free.Length)
        {
            throw Errors.InvalidOperation(DiagnosticCode.TooManyClasses, MessageText.Join(
                $"The previous model has {MessageFormat.Count(free.Length, "cluster")} without a class, but these classes are new: "
                    + $"{Quote(added.Select(k => names[k]))}.",
                "Correct those labels, or fit without the previous model."));
        }

        if (added is [])
            return clusters;

        RequireRows([.. added.Select(k => names[k])], [.. added.Select(k => weights[k])]);
        var costs = Matrix.FromRows([.. added.Select(k =>
        {
            using var row = ScoredRow.Rent(previous.NumberOfClusters, previous.HasNoise);
            return previous.ScoreOrFillWithNaN((ReadOnlySpan<double>)means[k], row)
                ? Array.ConvertAll(free, c => Math.Min(row.Scores[c], float.MaxValue))
                : new double[free.Length];
        })]);
        foreach (var (k, choice) in added.Zip(TransportSolver.Assign(costs)))
            clusters[k] = free[choice];
        return clusters;
    }

    private static void RequireRows(string[] names, double[] weights)
    {
        if (names.Where((_, k) => weights[k] == 0).ToList() is [_, ..] empty)
        {
            throw Errors.InvalidOperation(DiagnosticCode.NoUsableRows, MessageText.Join(
                $"Every row that is labeled {Quote(empty)} was skipped for its features, so nothing tells which cluster is meant.",
                "Correct the features of those rows, label others, or leave that label blank."));
        }
    }

    private static string Quote(IEnumerable<string> names) =>
        MessageFormat.List([.. names.Select(name => $"'{MessageFormat.Shorten(name)}'")]);
}
