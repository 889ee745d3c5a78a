namespace Papers.BayesianFuzzy;

internal static class Generator
{
    /// <summary>The paper's random data: unit Gaussians of 30 to 100 rows, with means that are uniform in [−10, 10].</summary>
    public static (Row[] Rows, double[][] Means) Clusters(this Random random, int dimensions, int count)
    {
        double[][] means = [.. Enumerable.Range(0, count).Select(_ => random.Uniform(dimensions, -10, 10))];
        return ([.. means.SelectMany((mean, c) => random.Gaussian(random.Next(30, 101), mean, variance: 1, c))], means);
    }
}
