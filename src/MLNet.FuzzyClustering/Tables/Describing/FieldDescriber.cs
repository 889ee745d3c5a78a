using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>One row as the describers see it.</summary>
/// <param name="Cluster">The index of the cluster with its largest membership.</param>
/// <param name="Weight">Its weight, which is above 0.</param>
/// <param name="Priority">Its priority in every sample.</param>
internal readonly record struct AssignedRow(int Cluster, double Weight, double Priority);

/// <summary>What a field shows of the clusters.</summary>
/// <param name="Summaries">Its summary in each cluster, and last in all the rows.</param>
/// <param name="Traits">Its trait in each cluster, or null where it sets nothing apart.</param>
internal sealed record FieldDescription(ColumnSummary[] Summaries, ClusterTrait?[] Traits);

/// <summary>Gathers the values of one field by cluster, in bounded memory, and then describes them.</summary>
internal abstract class FieldDescriber(string name, bool isClusteredOn)
{
    public string Name => name;

    public bool IsClusteredOn => isClusteredOn;

    /// <summary>Takes in the field's cell of the row that the reader holds.</summary>
    public abstract void Add(CellReader reader, AssignedRow row);

    /// <summary>Finishes the work of the calls of <see cref="Add"/> since the last call of this. Fields may do so in parallel.</summary>
    public virtual void Flush()
    {
    }

    /// <param name="sizes">All the rows of each cluster, blank or not.</param>
    public abstract FieldDescription Describe(Tally[] sizes);

    protected static Tally Sum(IEnumerable<Tally> parts) => parts.Aggregate(default(Tally), (sum, rows) => sum + rows);

    /// <summary>Returns the share of the rows that is blank, given those that have a value and all of them.</summary>
    protected static double MissingShare(Tally present, Tally all) =>
        present.Rows == all.Rows ? 0 : Math.Clamp(1 - (present.Weight / all.Weight), 0, 1);

    /// <summary>Returns the share that is blank of each cluster, and last of all the rows.</summary>
    protected static double[] MissingShares(Tally[] present, Tally[] sizes) =>
        [.. present.Zip(sizes, MissingShare), MissingShare(Sum(present), Sum(sizes))];

    /// <summary>Describes the field by its top words, given the rows of each cluster that are not blank.</summary>
    protected FieldDescription DescribeWords(WordShares words, Tally[] present, Tally[] sizes)
    {
        var top = present.Select((rows, c) => words.FindTop(name, c, rows, Sum(present))).ToList();
        return new(
            [.. MissingShares(present, sizes).Select((missing, c) => new ColumnSummary(name, ColumnSummaryKind.Text, isClusteredOn, missing)
            {
                TopWords = Array.AsReadOnly(c < top.Count ? top[c].Words : []),
            })],
            [.. top.Select(cluster => cluster.Trait)]);
    }
}
