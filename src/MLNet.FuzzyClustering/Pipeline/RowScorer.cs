using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data;

namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>The getters of one cursor or prediction engine. A row is scored once, however many of its outputs are read.</summary>
internal sealed class RowScorer(FuzzyClusteringModel model, DataViewRow input, DataViewSchema.Column features)
{
    private readonly FeatureReader _readFeatures = ColumnReaders.Features(input, features);
    private readonly ScoredRow _row = new(new double[ScoredRow.Length(model.NumberOfClusters)], model.NumberOfClusters, model.HasNoise);
    private long? _position;
    private bool _isScored;

    private ScoredRow Current
    {
        get
        {
            long position = input.Position;
            if (position != _position)
                (_isScored, _position) = (model.Score(_readFeatures(), _row), position);
            return _row;
        }
    }

    public Delegate CreateGetter(OutputKind kind) => kind switch
    {
        OutputKind.Membership => new ValueGetter<VBuffer<float>>((ref value) => Copy(Current.Memberships, ref value)),
        OutputKind.PredictedLabel => new ValueGetter<uint>(GetLabel),
        OutputKind.Score => new ValueGetter<VBuffer<float>>(GetScore),
        OutputKind.Noise => new ValueGetter<float>((ref value) => value = Current.Noise),
        OutputKind.Typicality => new ValueGetter<VBuffer<float>>((ref value) => Copy(Current.Typicalities, ref value)),
        OutputKind.LogDensity => new ValueGetter<float>((ref value) => value = Narrow(Current.LogDensity)),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>Kept finite, since ML.NET's evaluator drops a row with an infinite score. NaN stays NaN.</summary>
    private static float Narrow(double value) =>
        value > float.MaxValue ? float.MaxValue : value < float.MinValue ? float.MinValue : (float)value;

    private static void Copy(ReadOnlySpan<float> source, ref VBuffer<float> value)
    {
        var editor = VBufferEditor.Create(ref value, source.Length);
        source.CopyTo(editor.Values);
        value = editor.Commit();
    }

    private void GetLabel(ref uint value)
    {
        var row = Current;
        value = _isScored ? row.FindLabel() : 0;
    }

    private void GetScore(ref VBuffer<float> value)
    {
        ReadOnlySpan<double> scores = Current.Scores[..model.NumberOfClusters];
        var editor = VBufferEditor.Create(ref value, scores.Length);
        for (int c = 0; c < scores.Length; c++)
            editor.Values[c] = Narrow(scores[c]);
        value = editor.Commit();
    }
}
