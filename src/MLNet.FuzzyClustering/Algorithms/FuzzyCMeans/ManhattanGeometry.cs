using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>The sum of absolute differences. Each coordinate of a center is a weighted median.</summary>
/// <param name="runner">Runs the further passes that the medians take; null to take means in their place.</param>
internal sealed class ManhattanGeometry(PassRunner? runner) : Geometry
{
    // A median is first sought among about this many rows around the old one.
    private const double RowsInFirstBracket = 300;

    public override Geometry Rough => new ManhattanGeometry(runner: null);

    public override Dissimilarities CreateDissimilarities(Matrix centers, double? noiseLength) => new CenterDistances<Absolute>(centers, noiseLength);

    public override Matrix Move(CenterAlgorithm algorithm, Matrix centers, Matrix means, RowSet rows, double radius)
    {
        if (runner is null)
            return means;

        double reach = radius / rows.Dimensions * Math.Min(RowsInFirstBracket * centers.Rows / rows.Count, 1);
        MedianBracket[] brackets = [.. centers.Values.Select(value => MedianBracket.Around(value, reach))];
        var measure = algorithm.CreateDissimilarities(centers);
        while (!Array.TrueForAll(brackets, bracket => bracket.IsSettled))
        {
            var pass = new BracketPass(measure, algorithm.Rule, brackets, rows.Dimensions);
            brackets = pass.Narrow(runner.Run(pass, rows));
        }

        var medians = centers.Clone();
        for (int i = 0; i < brackets.Length; i++)
            medians.Values[i] = brackets[i].Median ?? centers.Values[i];
        return medians;
    }

    public override double ToLength(double dissimilarity) => dissimilarity;

    // The mean of a Gaussian's absolute value is √(2/π) of its root mean square.
    public override double ToSquaredEuclidean(double length, int dimensions) => length * length * Math.Min(Math.PI / 2 / dimensions, 1);

    public override double ToOriginal(double sum, WorkingUnits units) => units.DeviationToOriginal(sum);
}
