using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// The sums over a fit's rows that, together with its centers, stand in for those rows when new ones are added (Neal and Hinton, 1998).
/// </summary>
/// <param name="Weights">
/// The sum of the rows' weights in each cluster, such as Σ u^m, as the membership rule scales them. There is one column, or one for each
/// feature if some values were missing. An elliptical noise cluster comes last.
/// </param>
/// <param name="WeightExponent">The unit of weight is 2 to this power, in the user's units.</param>
/// <param name="Shapes">What clusters with covariances need besides, or null.</param>
internal sealed record ClusterMemory(Matrix Weights, int WeightExponent, ShapeMemory? Shapes = null)
{
    // Beyond a ratio of 2 to this power, either the old rows or the new ones count for nothing.
    private const int LargestWeightShift = 400;

    public double Weight(int cluster, int feature = 0) => Weights[cluster][Math.Min(feature, Weights.Columns - 1)];

    /// <summary>Returns the sums with the clusters in a new order. Any noise cluster stays last.</summary>
    public ClusterMemory Select(int[] order)
    {
        int[] all = [.. order, .. Enumerable.Range(0, Weights.Rows).Skip(order.Length)];
        var shapes = Shapes is null ? null : Shapes with { Scatters = Array.ConvertAll(all, c => Shapes.Scatters[c]) };
        return new(Weights.SelectRows(all), WeightExponent, shapes);
    }

    /// <summary>Converts the sums to the units of another fit, and keeps only a share of every row's weight.</summary>
    public ClusterMemory ToWorking(WorkingUnits units, double retained)
    {
        double factor = Math.ScaleB(retained, Math.Clamp(WeightExponent - units.WeightExponent, -LargestWeightShift, LargestWeightShift));
        return new(
            new(Weights.Rows, Weights.Columns, Array.ConvertAll(Weights.Values, weight => factor * weight)), units.WeightExponent,
            Shapes is null
                ? null
                : Shapes.InUnit(units.LengthExponent) with { TotalWeight = factor * Shapes.TotalWeight, Rows = retained * Shapes.Rows });
    }
}

/// <summary>The part of a <see cref="ClusterMemory"/> from which covariances are estimated.</summary>
/// <param name="LengthExponent">The unit of length is 2 to this power, in the user's units.</param>
/// <param name="Scatters">Each cluster's weighted covariance, before any ridge, floor, prior or constraint.</param>
/// <param name="RobustVariances">The variance of each feature, which sets its ridge.</param>
/// <param name="Steps">The step of each discrete feature, which sets the floor of its variance, and 0 for the others.</param>
/// <param name="TotalWeight">The sum of the row weights.</param>
/// <param name="Rows">The effective number of rows.</param>
internal sealed record ShapeMemory(
    int LengthExponent, LowerTriangle[] Scatters, double[] RobustVariances, double[] Steps, double TotalWeight, double Rows)
{
    public ShapeMemory InUnit(int lengthExponent)
    {
        double factor = Math.ScaleB(1, LengthExponent - lengthExponent);
        return this with
        {
            LengthExponent = lengthExponent,
            Scatters = Array.ConvertAll(Scatters, scatter => scatter.Times(factor * factor)),
            RobustVariances = Array.ConvertAll(RobustVariances, variance => variance * factor * factor),
            Steps = Array.ConvertAll(Steps, step => step * factor),
        };
    }
}
