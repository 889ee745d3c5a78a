using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Tables.Describing;

namespace MLNet.FuzzyClustering;

/// <summary>One cluster in the input's own columns and units. Its rows are those that have their largest membership in it.</summary>
public sealed class ClusterDescription
{
    internal ClusterDescription(int label, string? name) => (Label, Name) = (label, name ?? FuzzyClusteringModel.UsualName(label));

    /// <summary>The cluster's label, from 1.</summary>
    public int Label { get; }

    /// <summary>Its name: that of its class if the model was trained with known labels, and otherwise such as "Cluster 2".</summary>
    public string Name { get; }

    /// <summary>The number of its rows.</summary>
    public long NumberOfRows { get; internal init; }

    /// <summary>Its rows' share of all the rows, by weight.</summary>
    public double Share { get; internal init; }

    /// <summary>The weighted sum of every row's membership in it.</summary>
    public double FuzzySize { get; internal init; }

    /// <summary>The number of its rows whose membership reaches <see cref="ClusterDescriptions.CoreThreshold"/>.</summary>
    public long NumberOfCoreRows { get; internal init; }

    /// <summary>Those rows' share of its own rows, by weight.</summary>
    public double CoreShare { get; internal init; }

    /// <summary>The values of each described column in its rows, in the order of <see cref="ClusterDescriptions.AllRows"/>.</summary>
    public IReadOnlyList<ColumnSummary> Columns { get; internal init; } = [];

    /// <summary>
    /// What sets it apart in the columns that were clustered on, strongest first, with at most one trait for each column. A difference is
    /// listed if its strength is at least 0.2, and more than chance would give with so many rows.
    /// </summary>
    public IReadOnlyList<ClusterTrait> Traits { get; internal init; } = [];

    /// <summary>The same for the columns that were not clustered on.</summary>
    public IReadOnlyList<ClusterTrait> OtherTraits { get; internal init; } = [];

    /// <summary>Its rows with the lowest score, which are nearest to it, or without a score those with the largest membership.</summary>
    public IReadOnlyList<ExampleRow> TypicalRows { get; internal init; } = [];

    /// <summary>Its rows that another cluster suits most nearly as well, most ambiguous first.</summary>
    public IReadOnlyList<ExampleRow> AmbiguousRows { get; internal init; } = [];

    /// <summary>
    /// Its overlap with each cluster, from index 0: the sum of the smaller of the two memberships over the sum of the larger. That is 0 for
    /// clusters that share no row, and 1 for the cluster itself.
    /// </summary>
    public IReadOnlyList<double> Overlaps { get; internal init; } = [];

    /// <summary>Returns the values of one column in the cluster's rows.</summary>
    /// <param name="name">The name of a described column or slot.</param>
    /// <exception cref="ArgumentException">No such column is described.</exception>
    public ColumnSummary this[string name] => Columns.FirstOrDefault(column => column.Name == name) ?? throw Errors.Argument(
        DiagnosticCode.ColumnNotFound,
        $"The column '{name}' is not described. These are: {MessageFormat.List([.. Columns.Select(column => $"'{column.Name}'")])}.",
        nameof(name));

    /// <summary>Returns the cluster's size and its strongest traits, on one line.</summary>
    public override string ToString() =>
        $"{Name}: {MessageFormat.Count(NumberOfRows, "row")} ({MessageFormat.Percent(Share)}); {DescriptionText.Traits(this)}";
}
