using MLNet.FuzzyClustering;

namespace Papers.BayesianFuzzy;

internal static class Hyperspectral
{
    private const string Title = "Figure 11: the MUUFL Gulfport hyperspectral image", FileName = "gulfport-crop.csv";

    private static readonly (string Name, InfiniteBayesianFuzzyClusteringTrainer.Options Options)[] Methods =
    [
        ("particle filter, β = 0.1", new() { Beta = 0.1, MaximumNumberOfClusters = 100, Search = ClusterCountSearch.ParticleFilter }),
        ("sweep, β = 0.1", new() { Beta = 0.1, MaximumNumberOfClusters = 100 }),
        ("defaults", new()),
    ];

    public static void Run(Settings settings)
    {
        if (settings.DataFolder is null)
        {
            Print.Section(Title, $"Not run: --data was not given. It needs {FileName}, with each pixel's row, column and 72 bands.");
            return;
        }

        var pixels = DataFile.Read(Path.Combine(settings.DataFolder, FileName), ["row", "column"], columns: 74);
        Print.Section(Title, $"""
            The number of clusters. The paper has the whole scene of 76,964 pixels, and this crop has {pixels.Length:N0}, so the counts
            need not agree. The defaults assume one spread in all features, which a pixel's place and its bands do not have.
            """);
        var (ml, _) = settings.Start();
        List<string> warnings = [];
        string[] Line(string name, int published, Range columns) => [name, $"{published}", .. Methods.Select(method =>
        {
            var data = ml.Load(pixels.Select(pixel => pixel.Values[columns]));
            var model = ml.Clustering.Trainers.InfiniteBayesianFuzzyClustering(method.Options).Fit(data).Model;
            warnings.AddRange(model.Summary.Warnings.Select(warning => $"Warning ({name}; {method.Name}): {warning}\n"));
            return $"{model.NumberOfClusters}";
        })];

        Print.Table(
            ["features", "paper, β = 0.1", .. Methods.Select(method => method.Name)],
            [Line("72 bands", 5, 2..), Line("with row and column", 35, ..)]);
        warnings.ForEach(Console.WriteLine);
    }
}
