using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

namespace MLNet.FuzzyClustering.Tool.Modeling.Results;

/// <summary>What a model says of each row of a table.</summary>
internal sealed class Scores
{
    private const int ChunkRows = 1 << 14;

    private readonly DataViewSchema.Column _column;
    private readonly int[] _clusters;
    private readonly float[]? _noise;

    // One array could not hold many clusters of many rows.
    private readonly float[][] _memberships;
    private readonly float[][]? _typicalities;

    /// <param name="stages">A pipeline that ends in a clustering stage.</param>
    /// <param name="view">Its input.</param>
    /// <param name="token">Stops the scoring.</param>
    public Scores(ITransformer[] stages, RowView view, CancellationToken token)
    {
        var (model, outputs) = (new TransformerChain<ITransformer>(stages), new StageOutputs(stages, view.Schema));
        int chunks = (view.Count + ChunkRows - 1) / ChunkRows;
        (_column, ClusterCount) = (outputs.Membership, ((VectorDataViewType)outputs.Membership.Type).Size);
        (_clusters, _noise) = (new int[view.Count], outputs.Noise is null ? null : new float[view.Count]);
        (_memberships, _typicalities) = (new float[chunks][], outputs.Typicality is null ? null : new float[chunks][]);
        Parallel.For(0, chunks, new() { CancellationToken = token }, chunk =>
        {
            var rows = view.Slice(chunk * ChunkRows, Math.Min(ChunkRows, view.Count - (chunk * ChunkRows)));
            Read(model.Transform(rows), outputs, chunk, rows.Count);
        });

        int[] sizes = new int[ClusterCount + 1];
        foreach (int cluster in _clusters)
            sizes[cluster]++;
        (Unclustered, Sizes) = (sizes[0], sizes[1..]);
        NoiseRows = _noise is null ? null : Enumerable.Range(0, RowCount).Count(IsNoise);
    }

    public int ClusterCount { get; }

    public int RowCount => _clusters.Length;

    /// <summary>The rows that have their largest membership in each cluster.</summary>
    public IReadOnlyList<int> Sizes { get; }

    public int Unclustered { get; }

    /// <summary>The rows that belong to the noise more than to any cluster. Null if the model has no noise.</summary>
    public int? NoiseRows { get; }

    public bool HasTypicalities => _typicalities is not null;

    /// <summary>From 1, or 0 for a row that cannot be scored.</summary>
    public int Cluster(int row) => _clusters[row];

    public ReadOnlySpan<float> Memberships(int row) => Of(_memberships, row);

    public ReadOnlySpan<float> Typicalities(int row) => _typicalities is null ? [] : Of(_typicalities, row);

    /// <summary>The memberships, with the model's annotations.</summary>
    public ViewColumn AsColumn(string name)
    {
        var column = ViewColumn.Vector<float>(name, (VectorDataViewType)_column.Type, (row, values) => Memberships(row).CopyTo(values));
        return column with { Annotations = _column.Annotations };
    }

    public float Noise(int row) => _noise![row];

    public bool IsNoise(int row) => _noise is not null && _clusters[row] > 0 && _noise[row] > Memberships(row)[_clusters[row] - 1];

    /// <summary>The cluster with the second largest membership, or 0.</summary>
    public int RunnerUp(int row)
    {
        var memberships = Memberships(row);
        int second = -1;
        for (int c = 0; c < memberships.Length; c++)
            second = c != _clusters[row] - 1 && (second < 0 || memberships[c] > memberships[second]) ? c : second;
        return _clusters[row] == 0 ? 0 : second + 1;
    }

    /// <summary>The second largest membership over the largest: 0 for a clear row, and 1 for a tie.</summary>
    public double Ambiguity(int row) => RunnerUp(row) is > 0 and int second && Memberships(row)[_clusters[row] - 1] is > 0 and float first
        ? Memberships(row)[second - 1] / first
        : 0;

    private ReadOnlySpan<float> Of(float[][] chunks, int row) =>
        chunks[row / ChunkRows].AsSpan(row % ChunkRows * ClusterCount, ClusterCount);

    private void Read(IDataView scored, StageOutputs outputs, int chunk, int count)
    {
        DataViewSchema.Column?[] wanted = [outputs.Membership, outputs.Label, outputs.Noise, outputs.Typicality];
        using var cursor = scored.GetRowCursor(wanted.OfType<DataViewSchema.Column>().Select(column => scored.Schema[column.Index]));
        ValueGetter<T>? Getter<T>(DataViewSchema.Column? column) =>
            column is { } own ? cursor.GetGetter<T>(scored.Schema[own.Index]) : null;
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
