using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>
/// Provides the output getters for one cursor or prediction engine. A row is scored once, however many of its outputs are read.
/// </summary>
/// <param name="model">The trained model.</param>
/// <param name="substitute">The side column that the model reads in place of the features, such as fuzzy EM's intervals, or null.</param>
/// <param name="input">The cursor.</param>
/// <param name="columns">
/// The feature column and any neighborhood column, or the columns that the substitute is read from, such as the intervals' lower
/// and upper ends.
/// </param>
internal sealed class RowScorer(
    FuzzyClusteringModel model, IFeatureSubstitute? substitute, DataViewRow input, DataViewSchema.Column[] columns)
{
    private readonly IFeatureSubstituteModel? _substituteModel = model as IFeatureSubstituteModel;
    private readonly SideValueReader? _readSubstitute = substitute?.OpenForScoring(input, columns);
    private readonly VectorReader? _features = substitute is not null ? null : new(
        input,
        columns[0],
        onWrongLength: found => throw VectorReader.WrongLength(DescribeRow(input), found, InputColumns.FeatureRole, columns[0]));

    private readonly ScoredRow _row = new(new double[ScoredRow.Length(model.NumberOfClusters)], model.NumberOfClusters, model.HasNoise);
    private BlendReader? _blend;
    private double[]? _expected;
    private long? _position;
    private bool _isScored;

    /// <summary>
    /// The outputs for the cursor's current row, which is scored on first access. That also sets <see cref="_isScored"/>, which is out of
    /// date until this has been read.
    /// </summary>
    private ScoredRow Current
    {
        get
        {
            long position = input.Position;
            if (position != _position)
                (_isScored, _position) = (TryScore(), position);
            return _row;
        }
    }

    /// <summary>
    /// Creates the getter of one output column. For a row that cannot be scored, the label is 0 and every other output is NaN.
    /// </summary>
    public Delegate CreateGetter(OutputKind kind) => kind switch
    {
        OutputKind.Membership => new ValueGetter<VBuffer<float>>((ref value) => Copy(Current.Memberships, ref value)),
        OutputKind.PredictedLabel => new ValueGetter<uint>(GetLabel),
        // The slice drops the score of any noise cluster, which comes last.
        OutputKind.Score => new ValueGetter<VBuffer<float>>(
            (ref value) => CopyAsFiniteFloats(Current.Scores[..model.NumberOfClusters], ref value)),
        OutputKind.Noise => new ValueGetter<float>(GetNoise),
        OutputKind.Typicality => new ValueGetter<VBuffer<float>>((ref value) => Copy(Current.Typicalities, ref value)),
        OutputKind.LogDensity => new ValueGetter<float>((ref value) => Precision.NarrowToFinite([Current.LogDensity], new(ref value))),
        OutputKind.ExpectedValue => new ValueGetter<VBuffer<float>>(GetExpectedValues),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>
    /// Identifies a row for an error message. It uses the row's id, which ML.NET's loaders set to the position in the source. The cursor's
    /// position would not do, because ML.NET may score on several cursors, each of which counts only its own rows.
    /// </summary>
    public static string DescribeRow(DataViewRow row)
    {
        DataViewRowId id = default;
        row.GetIdGetter()(ref id);
        return id.High == 0 ? $"Row {id.Low} (counted from 0) of the source" : "A row";
    }

    /// <summary>
    /// Converts to floats and keeps them finite, because ML.NET's evaluator drops a row with an infinite score. NaN stays NaN.
    /// </summary>
    private static void CopyAsFiniteFloats(ReadOnlySpan<double> source, ref VBuffer<float> value)
    {
        var editor = VBufferEditor.Create(ref value, source.Length);
        Precision.NarrowToFinite(source, editor.Values);
        value = editor.Commit();
    }

    private static void Copy(ReadOnlySpan<float> source, ref VBuffer<float> value)
    {
        var editor = VBufferEditor.Create(ref value, source.Length);
        source.CopyTo(editor.Values);
        value = editor.Commit();
    }

    /// <summary>Reads the cursor's current row and fills in its outputs. Returns false if it cannot be scored.</summary>
    private bool TryScore()
    {
        if (_features is null)
            return _substituteModel!.TryScore(_readSubstitute!(), _row);

        if (columns.Length == 1)
            return model.ScoreOrFillWithNaN(model.TakesSparseRows ? _features.Read() : _features.ReadDense(), _row);

        var spatial = (INeighborhoodModel)model;
        _blend ??= new(_features, input, columns[1], spatial.SpatialWeight!.Value);
        return spatial.ScoreOrFillWithNaN(_blend.Read(out double gap), gap, _row);
    }

    private void GetLabel(ref uint value)
    {
        // Current is read first, because that updates _isScored.
        var row = Current;
        value = _isScored ? row.FindLabel() : 0;
    }

    private void GetNoise(ref float value)
    {
        // Current is read first, because that updates _isScored.
        var row = Current;
        value = _isScored ? row.Noise : float.NaN;
    }

    private void GetExpectedValues(ref VBuffer<float> value)
    {
        // Current is read first, because that updates _isScored.
        var row = Current;
        _expected ??= new double[model.NumberOfFeatures];
        if (_isScored)
            _substituteModel!.GetExpectedValues(_readSubstitute!(), row, _expected);
        else
            Array.Fill(_expected, double.NaN);
        CopyAsFiniteFloats(_expected, ref value);
    }
}
