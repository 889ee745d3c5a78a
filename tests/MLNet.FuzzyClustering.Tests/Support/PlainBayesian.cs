using MathNet.Numerics.LinearAlgebra;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Equations 9, 10, 12 and 26 of Glenn, Zare and Gader (2015), in double, sharing no code with the library.</summary>
internal sealed class PlainBayesian
{
    private readonly double[][] _rows;
    private readonly Vector<double> _mean;
    private readonly Matrix<double> _precision;
    private readonly double _fuzzifier, _alpha;

    public PlainBayesian(double[][] rows, double fuzzifier, double alpha = 1, double gamma = 3)
    {
        double[] ones = [.. rows.Select(_ => 1.0)], mean = Plain.Mean(rows, ones);
        (_rows, _fuzzifier, _alpha) = (rows, fuzzifier, alpha);
        (_mean, _precision) = (Vector<double>.Build.Dense(mean), (gamma * Plain.Scatter(rows, ones, mean)).Inverse());
    }

    public static double RowCost(IEnumerable<double> distances, IEnumerable<double> u, double fuzzifier, double alpha) =>
        distances.Zip(u, (d, share) => (Math.Pow(share, fuzzifier) * d) - (alpha == 1 ? 0 : 2 * (alpha - 1) * Math.Log(share))).Sum();

    public static double[] Distances(double[] row, IEnumerable<IEnumerable<double>> centers) =>
        [.. centers.Select(center => DataSets.SquaredDistance(row, center))];

    public double Penalty(IEnumerable<IEnumerable<double>> centers) =>
        centers.Select(center => Vector<double>.Build.DenseOfEnumerable(center) - _mean).Sum(offset => offset * (_precision * offset));

    public double Objective(IReadOnlyList<IEnumerable<double>> centers, double[][] memberships) =>
        _rows.Zip(memberships, (row, u) => RowCost(Distances(row, centers), u, _fuzzifier, _alpha)).Sum() + Penalty(centers);

    public double[][] Centers(double[][] memberships) =>
        [.. Plain.Weigh(memberships, [.. _rows.Select(_ => 1.0)], u => Math.Pow(u, _fuzzifier)).Select(weights =>
            (_precision + (weights.Sum() * Matrix<double>.Build.DenseIdentity(_mean.Count)))
                .Solve((weights.Sum() * Vector<double>.Build.Dense(Plain.Mean(_rows, weights))) + (_precision * _mean)).ToArray())];

    /// <summary>The objective after 300 alternating steps from a start.</summary>
    public double Optimum(double[][] centers)
    {
        double[][] memberships = [];
        for (int step = 0; step < 300; step++)
            centers = Centers(memberships = [.. _rows.Select(row => Memberships(Distances(row, centers)))]);
        return Objective(centers, memberships);
    }

    /// <summary>In closed form at α = 1. Otherwise there have to be two clusters and a convex cost, whose slope is bisected.</summary>
    private double[] Memberships(double[] d)
    {
        if (_alpha == 1)
            return _fuzzifier == 1 ? [.. d.Select(value => value == d.Min() ? 1.0 : 0)] : Plain.Fuzzy(d, _fuzzifier);
        double Slope(double u, int c) => (_fuzzifier * d[c] * Math.Pow(u, _fuzzifier - 1)) - (2 * (_alpha - 1) / u);
        double first = MathNet.Numerics.RootFinding.Brent.FindRoot(u => Slope(u, 0) - Slope(1 - u, 1), 1e-9, 1 - 1e-9);
        return [first, 1 - first];
    }
}
