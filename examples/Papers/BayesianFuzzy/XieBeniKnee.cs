using MLNet.FuzzyClustering;

namespace Papers.BayesianFuzzy;

internal static class XieBeniKnee
{
    public static void Run(Settings settings)
    {
        // A knee has a neighbor on each side, so it is never at 2 or 10.
        int[] counts = [.. Enumerable.Range(3, 7)];
        Print.Section("Figure 12: IBFC and the knee of the Xie-Beni curve", $"""
            {settings.Draws} for each of 3 to 9 clusters, in 2 to 10 dimensions. Fuzzy c-means at m = 2 is swept from 2 to 10 clusters.
            The paper shows four draws and gives no rate: it finds the knee far worse than IBFC. It does not try the index's minimum.
            """);
        var (ml, random) = settings.Start();
        var trainers = ml.Clustering.Trainers;
        var runs = counts.SelectMany(count => Enumerable.Repeat(count, settings.Trials)).Select(count =>
        {
            int dimensions = random.Next(2, 11);
            var data = ml.Load(random.Clusters(dimensions, count).Rows);
            var sweep = ml.Clustering.SweepClusterCount(data, k => trainers.FuzzyCMeans(numberOfClusters: k, fuzzifier: 2), new()
            {
                MaximumNumberOfClusters = 10,
                Criterion = ClusterCountCriterion.XieBeniKnee,
                Indices = ValidityIndices.XieBeni,
            });
            int bayesian = trainers.InfiniteBayesianFuzzyClustering(beta: dimensions).Fit(data).Model.NumberOfClusters;
            return new[] { bayesian, sweep.Best.NumberOfClusters, sweep.Choices[ClusterCountCriterion.XieBeni] }
                .Select(found => found - count).ToArray();
        }).ToList();

        string[] names = ["IBFC, β = D", "the knee of Xie-Beni", "the minimum of Xie-Beni"];
        Print.Table(["method", "right count", "too few", "too many"], names.Select(string[] (name, k) =>
        {
            string Share(int sign) => $"{runs.Count(errors => Math.Sign(errors[k]) == sign) / (double)runs.Count:F3}";
            return [name, Share(0), Share(-1), Share(1)];
        }));
    }
}
