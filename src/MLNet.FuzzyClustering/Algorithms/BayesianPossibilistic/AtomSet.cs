using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// The atoms of a <see cref="WeightSpace"/>. An atom is a vector with a degree from 0 to 1 for each cluster, such as (0, 0.8, 0), of which
/// only the entries above 0 are stored.
/// </summary>
/// <param name="Clusters">The number of clusters, which is the length of an atom.</param>
/// <param name="Entries">For each atom, its degrees above 0, in the order of the clusters.</param>
internal sealed record AtomSet(int Clusters, (int Cluster, double Degree)[][] Entries) : IPortable
{
    /// <summary>
    /// The limit on the number of atoms. For each atom, a block takes 1,280 bytes on each thread, and one exponential for each row.
    /// </summary>
    public const int MostAtoms = 1 << 16;

    object?[] IPortable.Arguments => [Clusters, Entries];

    public int Count => Entries.Length;

    public static AtomSet FromVectors(int clusters, IEnumerable<double[]> vectors) =>
        new(clusters, [.. vectors.Select(vector => vector.Index().Where(entry => entry.Item > 0).ToArray())]);

    /// <summary>
    /// Creates the all-zero atom, which stands for noise, followed by the atoms of one cluster at each level and, if wanted, those of two
    /// clusters at each pair of levels. The levels are the degrees 1 / levels, 2 / levels, and so on up to 1.
    /// </summary>
    public static AtomSet Sparse(int clusters, int levels, bool hasPairs)
    {
        (int, double)[] singles =
            [.. Enumerable.Range(0, clusters).SelectMany(c => Enumerable.Range(1, levels).Select(level => (c, (double)level / levels)))];
        var pairs =
            singles.SelectMany(first => singles.Where(second => first.Item1 < second.Item1).Select(second => new[] { first, second }));
        return new(clusters, [[], .. singles.Select(entry => new[] { entry }), .. hasPairs ? pairs : []]);
    }

    /// <summary>Creates every combination of 0 and the levels, ordered so that the last cluster's degree changes fastest.</summary>
    public static AtomSet Grid(int clusters, int levels) => FromVectors(clusters, Enumerable.Range(0, clusters).Aggregate(
        (IEnumerable<double[]>)[[]],
        (heads, _) =>
            heads.SelectMany(head => Enumerable.Range(0, levels + 1).Select(double[] (level) => [.. head, (double)level / levels]))));

    /// <summary>Creates the all-zero atom, followed by atoms whose degrees are drawn uniformly from (0, 1].</summary>
    public static AtomSet Sampled(int clusters, int count, Random random) => FromVectors(
        clusters, Enumerable.Range(0, count)
            .Select(double[] (k) => [.. Enumerable.Range(0, clusters).Select(_ => k == 0 ? 0 : 1 - random.NextDouble())]));

    /// <summary>Reads the atoms that <see cref="Write"/> saved, and checks that each degree and cluster index is in range.</summary>
    public static AtomSet Read(ModelReader reader, int clusters)
    {
        var entries = new (int Cluster, double Degree)[reader.ReadCount(sizeof(int), minimum: 1)][];
        foreach (ref var atom in entries.AsSpan())
        {
            atom = new (int, double)[reader.ReadCount(sizeof(int) + sizeof(double), minimum: 0)];
            foreach (ref var entry in atom.AsSpan())
                entry = (reader.ReadInt32(), reader.ReadDouble(degree => degree is > 0 and <= 1, "atoms"));
            BinaryFields.Require(atom.All(entry => entry.Cluster >= 0 && entry.Cluster < clusters), "it has an atom of no known cluster");
        }

        return new(clusters, entries);
    }

    /// <summary>Writes the number of atoms and then, for each atom, the number of its entries and their clusters and degrees.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        foreach (var atom in Entries)
        {
            writer.Write(atom.Length);
            foreach (var (cluster, degree) in atom)
            {
                writer.Write(cluster);
                writer.Write(degree);
            }
        }
    }

    /// <summary>Returns the same atoms, with the cluster <c>order[i]</c> renumbered to i.</summary>
    public AtomSet Relabel(int[] order) =>
        new(Clusters,
            [.. Entries.Select(atom => atom.Select(entry => (Array.IndexOf(order, entry.Cluster), entry.Degree)).Order().ToArray())]);

    public double Degree(int atom, int cluster) => Array.Find(Entries[atom], entry => entry.Cluster == cluster).Degree;
}
