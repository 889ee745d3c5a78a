namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>The indices as their formulas stand, with every pair spelled out, sharing no code with the library.</summary>
internal static class PlainIndices
{
    /// <summary>The indices of rows with two features, by the names of their properties.</summary>
    public static Dictionary<string, double> Validity(double[][] x, double[][] u, double[][] v, double m)
    {
        int n = x.Length, count = v.Length;
        int[] rows = [.. Enumerable.Range(0, n)], clusters = [.. Enumerable.Range(0, count)];
        var pairs = (from c in clusters from k in clusters where c < k select (c, k)).ToList();
        double[] mean = [x.Average(row => row[0]), x.Average(row => row[1])];
        double All(Func<int, int, double> term) => rows.Sum(i => clusters.Sum(c => term(i, c)));
        double R2(int i, int c) => DataSets.SquaredDistance(x[i], v[c]);
        double Um(int i, int c) => Math.Pow(u[i][c], m);
        double Min(int i, (int c, int k) pair) => Math.Min(u[i][pair.c], u[i][pair.k]);
        double F(int c, int j, int k) => rows.Sum(i => Um(i, c) * (x[i][j] - v[c][j]) * (x[i][k] - v[c][k])) / rows.Sum(i => Um(i, c));

        var f = clusters.Select(c => (xx: F(c, 0, 0), xy: F(c, 0, 1), yy: F(c, 1, 1))).ToList();
        double Determinant(int c) => (f[c].xx * f[c].yy) - (f[c].xy * f[c].xy);
        double Mahalanobis(double dx, double dy, int c) =>
            ((f[c].yy * dx * dx) - (2 * f[c].xy * dx * dy) + (f[c].xx * dy * dy)) / Determinant(c);

        double pc = All((i, c) => u[i][c] * u[i][c]) / n, cl = rows.Average(i => u[i].Max() - pairs.Average(pair => Min(i, pair)));
        double[] gaps = [.. pairs.Select(pair => DataSets.SquaredDistance(v[pair.c], v[pair.k]))];
        double compactness = All((i, c) => u[i][c] * u[i][c] * R2(i, c)), spread = v.Average(c => DataSets.SquaredDistance(c, mean));
        double volume = clusters.Sum(c => Math.Sqrt(Determinant(c)));
        double overlap = pairs.Sum(pair => rows.Sum(i => Math.Pow(Min(i, pair), 2)) / rows.Sum(i => Min(i, pair)))
            / (u.Sum(row => row.Max() * row.Max()) / u.Sum(row => row.Max()));
        double toMean = x.Sum(row => Math.Sqrt(DataSets.SquaredDistance(row, mean)));
        return new()
        {
            ["PartitionCoefficient"] = pc,
            ["PartitionEntropy"] = -All((i, c) => u[i][c] * Math.Log(u[i][c])) / n,
            ["ModifiedPartitionCoefficient"] = ((count * pc) - 1) / (count - 1),
            ["ChenLinkens"] = cl,
            ["CompensatedChenLinkens"] = ((count * cl) - 1) / (count - 1),
            ["XieBeni"] = compactness / (n * gaps.Min()),
            ["Kwon"] = (compactness + spread) / gaps.Min(),
            ["FukuyamaSugeno"] = All((i, c) => Um(i, c) * (R2(i, c) - DataSets.SquaredDistance(v[c], mean))),
            ["ZahidSC"] = (spread / clusters.Sum(c => rows.Sum(i => Um(i, c) * R2(i, c)) / u.Sum(row => row[c]))) - overlap,
            ["Pbmf"] = Math.Pow(toMean * Math.Sqrt(gaps.Max()) / (count * All((i, c) => u[i][c] * Math.Sqrt(R2(i, c)))), 2),
            ["FuzzyHypervolume"] = volume,
            ["LogFuzzyHypervolume"] = Math.Log(volume),
            ["PartitionDensity"] = All((i, c) => Mahalanobis(x[i][0] - v[c][0], x[i][1] - v[c][1], c) < 1 ? u[i][c] : 0) / volume,
            ["FuzzySilhouette"] = FuzzySilhouette(x, u),
        };
    }

    public static double FuzzySilhouette(double[][] x, double[][] u)
    {
        int[] labels = [.. u.Select(row => Array.IndexOf(row, row.Max()))];
        double[] gaps = [.. u.Select(row => row.Max() - row.OrderDescending().ElementAt(1))];
        return x.Select((row, i) =>
        {
            var means = Enumerable.Range(0, x.Length).Where(j => j != i).GroupBy(j => labels[j])
                .ToDictionary(group => group.Key, group => group.Average(j => Math.Sqrt(DataSets.SquaredDistance(row, x[j]))));
            return means.Remove(labels[i], out double a) ? gaps[i] * (means.Values.Min() - a) / Math.Max(a, means.Values.Min()) : 0;
        }).Sum() / gaps.Sum();
    }

    /// <summary>Equations 6 and 7 of Falasconi et al. (2010).</summary>
    public static (double A, double B, double C, double D) PairCounts(double[][] first, double[][] second)
    {
        static (double Same, double Different) Degrees(double[] p, double[] q)
        {
            double same = 0, different = 0;
            for (int c = 0; c < p.Length; c++)
            {
                same = Math.Max(same, Math.Min(p[c], q[c]));
                for (int k = 0; k < q.Length; k++)
                    different = k == c ? different : Math.Max(different, Math.Min(p[c], q[k]));
            }

            return (same, different);
        }

        double a = 0, b = 0, c = 0, d = 0;
        for (int i = 0; i < first.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                var ((s1, d1), (s2, d2)) = (Degrees(first[i], first[j]), Degrees(second[i], second[j]));
                (a, b, c, d) = (a + Math.Min(s1, s2), b + Math.Min(s1, d2), c + Math.Min(d1, s2), d + Math.Min(d1, d2));
            }
        }

        return (a, b, c, d);
    }

    /// <summary>Rand, adjusted Rand, Jaccard, Fowlkes-Mallows and gamma.</summary>
    public static double[] OfPairs((double A, double B, double C, double D) counts)
    {
        var (a, b, c, d) = counts;
        double total = a + b + c + d, chance = (a + b) * (a + c) / total;
        return
        [
            (a + d) / total, (a - chance) / (a + ((b + c) / 2) - chance), a / (a + b + c), a / Math.Sqrt((a + b) * (a + c)),
            ((total * a) - ((a + b) * (a + c))) / Math.Sqrt((a + b) * (a + c) * (total - a - b) * (total - a - c)),
        ];
    }
}
