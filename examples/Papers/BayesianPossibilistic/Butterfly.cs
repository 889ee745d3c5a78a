using MLNet.FuzzyClustering;

namespace Papers.BayesianPossibilistic;

internal static class Butterfly
{
    private static readonly double[][] Points =
    [
        [0.5, 2], [1, 1.5], [1, 2.5], [1.5, 1], [1.5, 2], [2, 1.5], [2, 2.5], [2.5, 2], [3, 1.5], [3, 2.5], [3.5, 1], [3.5, 2], [4, 1.5],
        [4, 2.5], [4.5, 2],
    ];

    private static readonly double[][] Wings = [[1.5, 2], [3.5, 2]];

    private static readonly (string Name, double[][] Start, double[][] Published)[] Cases =
    [
        ("I", Wings, [[1.98178, 1.93054], [3.01822, 1.93054]]),
        ("II", [[0, 0.5], [3.5, 2]], [[1.98086, 1.93041], [3.01729, 1.93066]]),
        ("III", [[0, 0.5], [4.5, 1]], [[1.98178, 1.93054], [3.01822, 1.93054]]),
        ("IV", [[0, 0.5], [1.5, 1]], [[1.3453, 1.81954], [2.05675, 1.95276]]),
    ];

    public static void Run(Settings settings)
    {
        var (ml, _) = settings.Start();
        BayesianPossibilisticCMeansModel Fit(WeightSpace space, double? lambda, double[][] start) => ml.Clustering.Trainers
            .BayesianPossibilisticCMeans(new() { WeightSpace = space, Lambda = lambda, InitialCenters = start }).Fit(ml.Load(Points)).Model;

        Print.Section("Table 3: the butterfly's centers", """
            The paper's form, on a grid with a step of 0.2. The paper does not give λ; 10 reproduces it. Its case II is on the way to the
            centers of cases I and III, which ours reaches.
            """);
        Print.Table(["case", "paper", "ours", "largest difference"], Cases.Select(string[] (run) =>
        {
            var centers = Fit(WeightSpace.Grid, lambda: 10, run.Start).Centers;
            double difference = centers.SelectMany(x => x).Zip(run.Published.SelectMany(x => x), (a, b) => Math.Abs(a - b)).Max();
            return [run.Name, Show(run.Published), Show(centers), $"{difference:0.0e0}"];
        }));

        Print.Section("Section 4.1: overlap and noise", """
            Point 7 lies between the wings, and the paper wants degrees like (0.8, 0.8) for it. Point 15 lies far from both, and is to get
            about (0, 0). The paper reads those from the likeliest atom, at centers that it holds on the wings; these are fitted models.
            """);
        (string Name, BayesianPossibilisticCMeansModel Model)[] models =
        [
            ("Grid, λ = 10", Fit(WeightSpace.Grid, 10, Wings)), ("Single", Fit(WeightSpace.Single, null, Wings)),
            ("Pairs", Fit(WeightSpace.Pairs, null, Wings)),
        ];
        Print.Table(
            ["weight space", "point", "likeliest atom", "expected degrees", "noise"],
            models.SelectMany(fit => new[] { Describe(fit.Name, fit.Model, 7, Points[7]), Describe(fit.Name, fit.Model, 15, [2.5, 4]) }));
    }

    private static string[] Describe(string name, BayesianPossibilisticCMeansModel model, int number, double[] point)
    {
        var (posterior, degrees) = (new double[model.Atoms.Count], new float[2]);
        model.GetPosterior(point, posterior);
        model.GetMemberships(point, degrees);
        var atom = model.Atoms[Array.IndexOf(posterior, posterior.Max())];
        return [name, $"{number}", $"({atom[0]:F1}, {atom[1]:F1})", $"({degrees[0]:F2}, {degrees[1]:F2})", $"{model.GetNoise(point):F2}"];
    }

    private static string Show(IEnumerable<IReadOnlyList<double>> centers) =>
        string.Join(" ", centers.Select(center => $"({center[0]:F5}, {center[1]:F5})"));
}
