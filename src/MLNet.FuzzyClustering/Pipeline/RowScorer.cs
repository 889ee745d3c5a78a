using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data;

namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>The getters of one cursor or prediction engine. A row is scored once, however many of its outputs are read.</summary>
internal sealed class RowScorer(FuzzyClusteringModel model, DataViewRow input, DataViewSchema.Column features)
{
    private readonly FeatureReader _readFeatures = ColumnReaders.Features(input, features);
    private readonly double[] _scores = new double[model.NumberOfClusters];
    private readonly float[] _memberships = new float[model.NumberOfClusters];
    private long? _position;
    private uint _label;

    public Delegate CreateGetter(int column) => column switch
    {
        OutputColumns.Membership => new ValueGetter<VBuffer<float>>(GetMembership),
        OutputColumns.PredictedLabel => new ValueGetter<uint>(GetLabel),
        OutputColumns.Score => new ValueGetter<VBuffer<float>>(GetScore),
        _ => throw new ArgumentOutOfRangeException(nameof(column)),
    };

    private void GetMembership(ref VBuffer<float> value)
    {
        ScoreCurrentRow();
        var editor = VBufferEditor.Create(ref value, _memberships.Length);
        _memberships.CopyTo(editor.Values);
        value = editor.Commit();
    }

    private void GetLabel(ref uint value)
    {
        ScoreCurrentRow();
        value = _label;
    }

    private void GetScore(ref VBuffer<float> value)
    {
        ScoreCurrentRow();
        var editor = VBufferEditor.Create(ref value, _scores.Length);

        // Kept finite, since ML.NET's evaluator drops a row with an infinite score. NaN stays NaN.
        for (int c = 0; c < _scores.Length; c++)
            editor.Values[c] = _scores[c] > float.MaxValue ? float.MaxValue : (float)_scores[c];
        value = editor.Commit();
    }

    private void ScoreCurrentRow()
    {
        long position = input.Position;
        if (position == _position)
            return;
        _label = model.Score(_readFeatures(), _scores, _memberships);
        _position = position;
    }
}
