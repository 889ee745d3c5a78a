using Microsoft.ML;
using MLNet.FuzzyClustering;

namespace Papers.FuzzyEM;

/// <summary>The paper's blood pressures could not be found, so two other imprecise data sets take their place.</summary>
internal static class RealData
{
    public static void Trees(Settings settings) => Run(
        settings, "The quality of trees", "tree-quality.csv", ["quality_a", "quality_b", "quality_c", "quality_d"], 4, counts: [1, 2, 3, 4],
        values => [new(values[0], values[1], values[2], values[3])], """
        Each tree's quality was judged as a trapezoid on a scale from 1 to 5 (INDUROT, University of Oviedo; R package SAFD).
        The classes are the species.
        """);

    public static void Temperatures(Settings settings) => Run(
        settings, "Temperatures in China", "china-temperature.csv", ["q1_low", "q1_high"], 8, counts: [2, 3, 4, 6],
        values => [.. values.Chunk(2).Select(ends => Trapezoid.Interval(ends[0], ends[1]))], """
        A station's lowest and highest temperature in each quarter of a year (R package MAINT.Data). The classes are the regions.
        As in the paper's real data, an interval here is a range of true values, where the model takes it for doubt about one.
        """);

    private static void Run(
        Settings settings, string title, string file, string[] firstNames, int columns, int[] counts, Func<double[], Trapezoid[]> convert,
        string description)
    {
        if (settings.DataFolder is null)
        {
            Print.Section(title, $"Not run: --data was not given. It needs {file}, with {columns} knots and a class in each line.");
            return;
        }

        string path = Path.Combine(settings.DataFolder, file);
        var rows = Array.ConvertAll(DataFile.Read(path, firstNames, columns, hasClass: true), line =>
        {
            var values = convert(line.Values);
            return values.All(x => x.SupportLower <= x.CoreLower && x.CoreLower <= x.CoreUpper && x.CoreUpper <= x.SupportUpper)
                ? new FuzzyRow(values, line.Class!)
                : throw new InputException($"Line {line.Number} of '{path}' has knots that are out of order.");
        });
        if (rows.DistinctBy(row => string.Join(' ', row.Midpoints)).Count() < counts.Max())
            throw new InputException($"'{path}' has too few different rows for {counts.Max()} clusters.");

        Print.Section(title, $"{description}\nThere are {rows.Length} rows. The prior is the usual one, of D + 2 degrees of freedom.");
        var (ml, _) = settings.Start();
        var data = FuzzyRow.Load(ml, rows);
        Print.Table(
            ["clusters", "model", "log L", "BIC", "least variance", "adjusted Rand index with the classes", "warnings"],
            counts.SelectMany(count => Fit(ml, data, count, rows[0].A.Length)));
    }

    private static IEnumerable<string[]> Fit(MLContext ml, IDataView data, int count, int features)
    {
        var (trainers, withPrior) = (ml.Clustering.Trainers, FuzzyRow.Options(count));
        withPrior.PriorDegreesOfFreedom = features + 2;
        (string Name, FuzzyClusteringTransformer Stage)[] fits =
        [
            ("fuzzy EM", trainers.FuzzyEM(FuzzyRow.Options(count)).Fit(data)),
            ("fuzzy EM with a prior", trainers.FuzzyEM(withPrior).Fit(data)),
            ("mixture of midpoints", trainers.GaussianMixture(nameof(FuzzyRow.Midpoints), null, count, CovarianceType.Diagonal).Fit(data)),
        ];
        foreach (var (name, stage) in fits)
        {
            // The likelihood of the midpoints is that of other data, so it is not shown beside the others.
            var model = (GaussianMixtureModel)stage.Model;
            string[] fit = model is FuzzyEMModel ? [$"{model.LogLikelihood:F1}", $"{model.Bic:F1}"] : ["", ""];
            double least = model.Covariances.Min(matrix => matrix.Select((row, j) => row[j]).Min());
            double agreement = FuzzyRow.Compare(ml, stage, data).AdjustedRandIndex;
            yield return [$"{count}", name, .. fit, $"{least:G2}", $"{agreement:F2}", $"{model.Summary.Warnings.Count}"];
        }
    }
}
