using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>ln γ, η and the conditional variance, for one value under one Gaussian.</summary>
internal readonly record struct PlainMoments(double LogLikelihood, double Mean, double Variance);

/// <summary>A diagonal Gaussian mixture, and the fuzzy EM of Quost and Denœux (2010) as plain loops.</summary>
internal sealed record PlainFuzzyEM(double[] Proportions, double[][] Means, double[][] Variances)
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 24);

    /// <summary>Gives the moments under a mean and a deviation.</summary>
    public Func<Trapezoid, double, double, PlainMoments> Moments { get; init; } = ByQuadrature;

    /// <summary>Gauss-Legendre panels about the support's nearest point, out to where the density has fallen by e^40.</summary>
    public static PlainMoments ByQuadrature(Trapezoid value, double mean, double deviation)
    {
        var (a, b, c, d) = value;
        if (double.IsNaN(a))
            return new(0, mean, deviation * deviation);
        double nearest = Math.Clamp(mean, a, d), z = (nearest - mean) / deviation, logDensity = (-z * z / 2) - Constants.LogSqrt2Pi;
        if (a == d)
            return new(logDensity - Math.Log(deviation), a, 0);

        (a, b, c, d) = ((a - nearest) / deviation, (b - nearest) / deviation, (c - nearest) / deviation, (d - nearest) / deviation);
        double reach = 80 / (Math.Sqrt((z * z) + 80) + Math.Abs(z));
        double[] edges = [.. new[] { a, b, c, d, 0 }.Select(knot => Math.Clamp(knot, -reach, reach)).Distinct().Order()];
        var nodes = edges.Zip(edges.Skip(1)).SelectMany(panel => Rule.Abscissas.Zip(Rule.Weights, (share, weight) =>
        {
            double width = panel.Second - panel.First, t = panel.First + (share * width);
            double possibility = t < b ? (t - a) / (b - a) : t > c ? (d - t) / (d - c) : 1;
            return (At: t, Mass: weight * width * possibility * Math.Exp(-t * (z + (t / 2))));
        })).ToList();
        double mass = nodes.Sum(node => node.Mass), shift = nodes.Sum(node => node.Mass * node.At) / mass;
        double variance = nodes.Sum(node => node.Mass * Math.Pow(node.At - shift, 2)) / mass;
        return new(Math.Log(mass) + logDensity, nearest + (deviation * shift), deviation * deviation * variance);
    }

    /// <summary>The textbook form, for finite trapezoids with two ramps. It holds only for moderate widths and distances.</summary>
    public static PlainMoments InClosedForm(Trapezoid value, double mean, double deviation)
    {
        var (a, b, c, d) = value;
        (a, b, c, d) = ((a - mean) / deviation, (b - mean) / deviation, (c - mean) / deviation, (d - mean) / deviation);
        double sign = a + d > 0 ? -1 : 1;
        if (sign < 0)
            (a, b, c, d) = (-d, -c, -b, -a);

        var (atA, atB, atC, atD) = (Integrals(a), Integrals(b), Integrals(c), Integrals(d));
        double Weigh(int n) => ((atB[n + 1] - atA[n + 1] - (a * (atB[n] - atA[n]))) / (b - a)) + atC[n] - atB[n]
            + (((d * (atD[n] - atC[n])) - (atD[n + 1] - atC[n + 1])) / (d - c));
        double mass = Weigh(0), first = Weigh(1) / mass, second = Weigh(2) / mass;
        return new(Math.Log(mass), mean + (sign * deviation * first), deviation * deviation * (second - (first * first)));
    }

    /// <summary>Fills in a row's moments, cluster by cluster, and its posterior probabilities.</summary>
    /// <returns>Its log likelihood.</returns>
    public double Expect(Trapezoid[] row, PlainMoments[] moments, double[] posteriors)
    {
        double highest = double.NegativeInfinity, total = 0;
        for (int c = 0; c < posteriors.Length; c++)
        {
            posteriors[c] = Math.Log(Proportions[c]);
            for (int j = 0; j < row.Length; j++)
                posteriors[c] += (moments[(c * row.Length) + j] = Moments(row[j], Means[c][j], Math.Sqrt(Variances[c][j]))).LogLikelihood;
            highest = Math.Max(highest, posteriors[c]);
        }

        for (int c = 0; c < posteriors.Length; c++)
            total += posteriors[c] = Math.Exp(posteriors[c] - highest);
        for (int c = 0; c < posteriors.Length; c++)
            posteriors[c] /= total;
        return highest + Math.Log(total);
    }

    /// <summary>Equations 27 to 33. The prior is m₀ with a λ for each feature.</summary>
    public PlainFuzzyEM Step(Trapezoid[][] rows, double[]? weights = null, bool isSpherical = false, (double M, double[] L)? prior = null)
    {
        var (clusters, features) = (Means.Length, Means[0].Length);
        double[] posteriors = new double[clusters], sizes = new double[clusters];
        double[] shifts = new double[clusters * features], squares = new double[shifts.Length];
        var moments = new PlainMoments[shifts.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            Expect(rows[i], moments, posteriors);
            for (int c = 0, at = 0; c < clusters; c++)
            {
                double weight = posteriors[c] * (weights?[i] ?? 1);
                sizes[c] += weight;
                for (int j = 0; j < features; j++, at++)
                {
                    double shift = moments[at].Mean - Means[c][j];
                    shifts[at] += weight * shift;
                    squares[at] += weight * ((shift * shift) + moments[at].Variance);
                }
            }
        }

        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, features).Select(value)];
        double[][] variances = [.. sizes.Select((size, c) => Each(j =>
            (squares[(c * features) + j] - (Math.Pow(shifts[(c * features) + j], 2) / size) + (prior?.L[j] ?? 0))
            / (size + (prior?.M + features + 1 ?? 0))))];
        return this with
        {
            Proportions = [.. sizes.Select(size => size / sizes.Sum())],
            Means = [.. sizes.Select((size, c) => Each(j => Means[c][j] + (shifts[(c * features) + j] / size)))],
            Variances = isSpherical ? [.. variances.Select(own => Each(_ => own.Average()))] : variances,
        };
    }

    /// <summary>Sets the options to take exactly so many unregularized iterations from this mixture.</summary>
    public T AsStart<T>(T options, int iterations) where T : MixtureOptions
    {
        (options.InitialCenters, options.InitialProportions, options.Regularization) = (Means, Proportions, 0);
        options.InitialCovariances =
            [.. Variances.Select(own => own.Select((v, i) => own.Select((_, j) => i == j ? v : 0).ToArray()).ToArray())];
        (options.MaximumNumberOfIterations, options.OptimizationTolerance) = (iterations, 0);
        return options;
    }

    private static Antiderivatives Integrals(double x)
    {
        double density = Math.Exp(-x * x / 2) * Constants.InvSqrt2Pi, mass = SpecialFunctions.Erfc(-x / Constants.Sqrt2) / 2;
        return new(mass, -density, mass - (x * density), -((x * x) + 2) * density);
    }

    /// <summary>The integrals of xⁿ φ(x) up to a point.</summary>
    private readonly record struct Antiderivatives(double Zeroth, double First, double Second, double Third)
    {
        public double this[int n] => n == 0 ? Zeroth : n == 1 ? First : n == 2 ? Second : Third;
    }
}
