using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>
/// The geometry of <see cref="DistanceMetric.Manhattan"/>: the dissimilarity is the sum of absolute differences, and each coordinate of a
/// center is a weighted median.
/// </summary>
/// <param name="runner">Runs the extra passes that find the medians. If it is null, the means are used as an approximation.</param>
internal sealed class ManhattanGeometry(PassRunner? runner) : Geometry
{
    // The first bracket is centered on the previous median, and is sized to hold about this many rows.
    private const double RowsInFirstBracket = 300;

    public override Geometry Approximation => new ManhattanGeometry(runner: null);

    public override bool MovesSmoothly => false;

    public override Dissimilarities CreateDissimilarities(Matrix centers, double? noiseLength) =>
        new CenterDistances<Absolute>(centers, noiseLength);

    public override Matrix UpdateCenters(CenterAlgorithm algorithm, Matrix centers, Matrix means, RowSet rows, double radius)
    {
        if (runner is null)
            return means;

        double halfWidth = radius / rows.Dimensions * Math.Min(RowsInFirstBracket * centers.Rows / rows.Count, 1);
        MedianBracket[] brackets = [.. centers.Values.Select(value => MedianBracket.Around(value, halfWidth))];
        var dissimilarities = algorithm.CreateDissimilarities(centers);
        while (!Array.TrueForAll(brackets, bracket => bracket.IsSettled))
        {
            var pass = new BracketPass(dissimilarities, algorithm.Rule, brackets, rows.Dimensions);
            brackets = pass.Narrow(rows.RunPass(pass, runner));
        }

        var medians = centers.Clone();
        for (int i = 0; i < brackets.Length; i++)
            medians.Values[i] = brackets[i].Median ?? centers.Values[i];
        return medians;
    }

    public override double ToLength(double dissimilarity) => dissimilarity;

    // The mean of a Gaussian's absolute value is √(2/π) of its root mean square.
    public override double ToSquaredEuclidean(double length, int dimensions) => length * length * Math.Min(Math.PI / 2 / dimensions, 1);

    public override double ToUserUnits(double sum, WorkingUnits units) => units.DeviationToUserUnits(sum);
}
