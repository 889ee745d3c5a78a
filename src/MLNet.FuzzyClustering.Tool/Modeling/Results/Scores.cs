using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

namespace MLNet.FuzzyClustering.Tool.Modeling.Results;

/// <summary>
/// The cluster, the memberships, and any typicalities and noise membership that a model gives each row of a table. They are held in
/// memory for the summaries, the output rows and the report.
/// </summary>
internal sealed class Scores
{
    private const int ChunkRows = 1 << 14;

    private readonly DataViewSchema.Column _membershipColumn;
    private readonly int[] _clusters;
    private readonly float[]? _noise;

    // Each chunk of ChunkRows rows has its own array (rows x clusters), because one array could not hold many clusters of many rows.
    private readonly float[][] _memberships;
    private readonly float[][]? _typicalities;

    /// <summary>Scores every row of <paramref name="view"/>, in parallel, with a pipeline that ends in a clustering stage.</summary>
    public Scores(ITransformer[] stages, RowView view, CancellationToken token)
    {
        var (model, outputs) = (new TransformerChain<ITransformer>(stages), new StageOutputs(stages, view.Schema));
        int chunks = (view.Count + ChunkRows - 1) / ChunkRows;
        (_membershipColumn, ClusterCount) = (outputs.Membership, ((VectorDataViewType)outputs.Membership.Type).Size);
        (_clusters, _noise) = (new int[view.Count], outputs.Noise is null ? null : new float[view.Count]);
        (_memberships, _typicalities) = (new float[chunks][], outputs.Typicality is null ? null : new float[chunks][]);
        Parallel.For(0, chunks, new() { CancellationToken = token }, chunk =>
        {
            var rows = view.Slice(chunk * ChunkRows, Math.Min(ChunkRows, view.Count - (chunk * ChunkRows)));
            ReadChunk(model.Transform(rows), outputs, chunk, rows.Count);
        });

        string?[] names = [.. model.GetClusteringStage().Model.ClusterNames.Select((name, c) => name == $"Cluster {c + 1}" ? null : name)];
        ClassNames = names.Any(name => name is not null) ? names : null;
        int[] sizes = new int[ClusterCount + 1];
        foreach (int cluster in _clusters)
            sizes[cluster]++;
        (Unclustered, Sizes) = (sizes[0], sizes[1..]);
        NoiseRows = _noise is null ? null : Enumerable.Range(0, RowCount).Count(IsNoise);
    }

    public int ClusterCount { get; }

    /// <summary>The name of each cluster's class, or null for one that has none. It is null unless some cluster has a class.</summary>
    public string?[]? ClassNames { get; }

    public int RowCount => _clusters.Length;

    /// <summary>For each cluster, from index 0, the number of rows that have their largest membership in it.</summary>
    public IReadOnlyList<int> Sizes { get; }

    /// <summary>The number of rows that could not be scored.</summary>
    public int Unclustered { get; }

    /// <summary>
    /// The number of rows that belong more to the noise cluster than to any other, or null if the model has no noise cluster.
    /// </summary>
    public int? NoiseRows { get; }

    public bool HasTypicalities => _typicalities is not null;

    /// <summary>Returns the row's cluster, numbered from 1, or 0 if the row could not be scored.</summary>
    public int Cluster(int row) => _clusters[row];

    public ReadOnlySpan<float> Memberships(int row) => ValuesOfRow(_memberships, row);

    public ReadOnlySpan<float> Typicalities(int row) => _typicalities is null ? [] : ValuesOfRow(_typicalities, row);

    /// <summary>Returns the stored memberships as a column of a view, with the annotations of the model's membership column.</summary>
    public ViewColumn AsColumn(string name)
    {
        var column = ViewColumn.Vector<float>(
            name, (VectorDataViewType)_membershipColumn.Type, (row, values) => Memberships(row).CopyTo(values));
        return column with { Annotations = Annotations };
    }

    /// <summary>The annotations of the model's membership column.</summary>
    public DataViewSchema.Annotations Annotations => _membershipColumn.Annotations;

    /// <summary>Returns the row's membership in the noise cluster, from 0 to 1. The model must have a noise cluster.</summary>
    public float Noise(int row) => _noise![row];

    /// <summary>
    /// Whether the row's membership in the noise cluster exceeds all its others. Such a row still has a <see cref="Cluster"/>, and counts
    /// in <see cref="Sizes"/>.
    /// </summary>
    public bool IsNoise(int row) => _noise is not null && _clusters[row] > 0 && _noise[row] > Memberships(row)[_clusters[row] - 1];

    /// <summary>Returns the cluster with the row's second largest membership, numbered from 1, or 0 if there is none.</summary>
    private int RunnerUp(int row)
    {
        var memberships = Memberships(row);
        int second = -1;
        for (int c = 0; c < memberships.Length; c++)
            second = c != _clusters[row] - 1 && (second < 0 || memberships[c] > memberships[second]) ? c : second;
        return _clusters[row] == 0 ? 0 : second + 1;
    }

    /// <summary>Returns the row's second largest membership divided by its largest: 0 for a clear assignment, and 1 for a tie.</summary>
    public double Ambiguity(int row) => RunnerUp(row) is > 0 and int second && Memberships(row)[_clusters[row] - 1] is > 0 and float first
        ? Memberships(row)[second - 1] / first
        : 0;

    private ReadOnlySpan<float> ValuesOfRow(float[][] chunks, int row) =>
        chunks[row / ChunkRows].AsSpan(row % ChunkRows * ClusterCount, ClusterCount);

    /// <summary>
    /// Stores the outputs of one chunk, whose <paramref name="count"/> rows are all that <paramref name="scored"/> holds. Chunks write to
    /// separate elements, so they can be read in parallel.
    /// </summary>
    private void ReadChunk(IDataView scored, StageOutputs outputs, int chunk, int count)
    {
        DataViewSchema.Column?[] wanted = [outputs.Membership, outputs.Label, outputs.Noise, outputs.Typicality];
        using var cursor = scored.GetRowCursor(wanted.OfType<DataViewSchema.Column>().Select(column => scored.Schema[column.Index]));
        ValueGetter<T>? Getter<T>(DataViewSchema.Column? column) =>
            column is { } present ? cursor.GetGetter<T>(scored.Schema[present.Index]) : null;
        var (getMemberships, getTypicalities) = (Getter<VBuffer<float>>(outputs.Membership)!, Getter<VBuffer<float>>(outputs.Typicality));
        var (getLabel, getNoise) = (Getter<uint>(outputs.Label)!, Getter<float>(outputs.Noise));

        _memberships[chunk] = new float[count * ClusterCount];
        _typicalities?[chunk] = new float[count * ClusterCount];
        VBuffer<float> buffer = default;
        uint label = 0;
        for (int i = 0, row = chunk * ChunkRows; cursor.MoveNext(); i++, row++)
        {
            getLabel(ref label);
            _clusters[row] = (int)label;
            getNoise?.Invoke(ref _noise![row]);
            getMemberships(ref buffer);
            buffer.CopyTo(_memberships[chunk].AsSpan(i * ClusterCount));
            if (getTypicalities is not null)
            {
                getTypicalities(ref buffer);
                buffer.CopyTo(_typicalities![chunk].AsSpan(i * ClusterCount));
            }
        }
    }
}
