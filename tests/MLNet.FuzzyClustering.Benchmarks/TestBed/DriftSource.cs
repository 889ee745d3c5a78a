using MathNet.Numerics.Distributions;

namespace MLNet.FuzzyClustering.Benchmarks.TestBed;

/// <summary>An endless source of rows in clusters, from which a model's rows and any number of fresh ones are drawn.</summary>
/// <param name="Name">The kind of data.</param>
/// <param name="Clusters">The number of clusters to fit.</param>
/// <param name="Draw">Draws one row.</param>
internal sealed record DriftSource(string Name, int Clusters, Func<Random, double[]> Draw)
{
    /// <summary>Makes one source of each kind, with random centers. The unseen kinds were not used in tuning.</summary>
    public static DriftSource[] Create(Random random, bool isUnseen) => isUnseen
        ?
        [
            Around("rounded", 3, 6, 2, random, (r, center) => Math.Round(center + r.NextGaussian())),
            Around("many zeros", 3, 8, 1, random, (r, center) => r.NextDouble() < 0.8 ? 0 : Math.Exp(center + r.NextGaussian())),
            Around("uniform boxes", 5, 3, 3, random, (r, center) => center + (4 * r.NextDouble())),
            Around("twenty clusters", 20, 12, 4, random, (r, center) => center + r.NextGaussian()),
            Around("outliers", 4, 5, 4, random, (r, center) => center + (r.NextGaussian() * (r.NextDouble() < 0.003 ? 300 : 1))),
        ]
        :
        [
            Around("blobs", 4, 4, 5, random, (r, center) => center + r.NextGaussian()),
            Around("no clusters", 5, 10, 0, random, (r, _) => r.NextGaussian()),
            Around("skewed", 3, 5, 0.7, random, (r, center) => Math.Exp(center + r.NextGaussian())),
            Around("heavy tails", 3, 5, 5, random, (r, center) => center + StudentT.Sample(r, 0, 1, 2)),
            Around("flags", 4, 30, 1.5, random, (r, center) => r.NextDouble() < 1 / (1 + Math.Exp(2 - center)) ? 1 : 0),
            Around("wide", 6, 100, 0.3, random, (r, center) => center + r.NextGaussian()),
            Around("blanks", 3, 6, 3, random, (r, center) => r.NextDouble() < 0.05 ? double.NaN : center + r.NextGaussian()),
        ];

    public double[][] Take(int rows, Random random) => [.. Enumerable.Range(0, rows).Select(_ => Draw(random))];

    private static DriftSource Around(
        string name, int clusters, int features, double gap, Random random, Func<Random, double, double> value)
    {
        double[][] centers = [.. Enumerable.Range(0, clusters).Select(_ => DataSets.Point(features, () => gap * random.NextGaussian()))];

        // The power makes the first clusters the larger ones.
        return new(
            name, clusters, r => Array.ConvertAll(centers[(int)(clusters * Math.Pow(r.NextDouble(), 1.5))], center => value(r, center)));
    }
}
