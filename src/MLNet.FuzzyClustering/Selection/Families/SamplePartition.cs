using System.Numerics.Tensors;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>The shared sample as one model divides it. A row is in the cluster of its largest membership, whatever its noise.</summary>
internal sealed class SamplePartition
{
    public SamplePartition(JudgedRows rows, FuzzyClusteringModel model)
    {
        (Rows, Memberships) = (rows, rows.Score(model));
        Labels = Array.ConvertAll(Memberships, degrees => TensorPrimitives.IndexOfMax<float>(degrees));
        var byLabel = Enumerable.Range(0, Labels.Length).ToLookup(row => Labels[row]);
        Members = [.. Enumerable.Range(0, model.NumberOfClusters).Select(c => byLabel[c].ToArray())];
        (Sizes, Means) = (Array.ConvertAll(Members, rows.GetSize), Array.ConvertAll(Members, rows.GetMean));
    }

    public JudgedRows Rows { get; }

    /// <summary>The memberships of each row.</summary>
    public float[][] Memberships { get; }

    /// <summary>The cluster of each row.</summary>
    public int[] Labels { get; }

    /// <summary>The rows of each cluster.</summary>
    public int[][] Members { get; }

    /// <summary>The number of observations in each cluster.</summary>
    public double[] Sizes { get; }

    public double[][] Means { get; }

    /// <summary>Returns the second cluster's mean minus the first's.</summary>
    public double[] GetDifference(int first, int second) => [.. Means[second].Zip(Means[first], (to, from) => to - from)];

    public (double Place, double Count)[] Project(int cluster, double[] direction) =>
        Rows.Project(Members[cluster], Means[cluster], direction);

    public ProjectedValley FindValley(int first, int second, double[] direction) =>
        new(Project(first, direction), Project(second, direction));
}
