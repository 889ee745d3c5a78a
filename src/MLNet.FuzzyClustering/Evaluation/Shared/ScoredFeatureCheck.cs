using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Persistence;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Notices that a feature column is not the one that the model scored, by scoring some of its rows again. Names cannot tell: a later
/// stage may have replaced the column, and one after that may have dropped the hidden original.
/// </summary>
internal sealed class ScoredFeatureCheck
{
    // The first rows are checked, and then one in this many, because sorted rows may begin with a single cluster.
    private const int FirstRows = 100, Interval = 100;

    // Far above the rounding of another processor, or of features that were converted to Single.
    private const double Tolerance = 0.01;

    private readonly string _message;
    private readonly FuzzyClusteringModel? _model;
    private readonly ScoredRow _scored;
    private readonly double[] _dense = [];
    private long _rows;

    /// <param name="memberships">The name of the membership column.</param>
    /// <param name="features">The column that is taken for the scored one.</param>
    /// <param name="stage">The <see cref="OutputColumns.StageAnnotation"/> of the stage that scored it.</param>
    /// <param name="wasNormalized">Whether the scored column was marked as normalized.</param>
    public ScoredFeatureCheck(string memberships, DataViewSchema.Column features, byte[] stage, bool wasNormalized)
    {
        _message = $"The feature column '{features.Name}' no longer holds the values that '{memberships}' was computed from, so "
            + "distances to the centers would be wrong. A later stage has replaced it, and the original has been dropped. Give that "
            + "stage's output another name, or evaluate before SelectColumns or SaveAsBinary, or pass keepHidden: true to those. To "
            + "measure in the new values, copy them to a column of another name, and give that as the feature column.";

        // Memberships of 0 and 1 can survive a rescaling, so scoring alone could miss this.
        Fault = features.IsNormalized() && !wasNormalized ? _message : null;
        _model = ReadModel(stage);
        if (_model is null)
            return;
        _scored = new(new double[ScoredRow.Length(_model.NumberOfClusters)], _model.NumberOfClusters, _model.HasNoise);
        _dense = _model.TakesSparseRows ? [] : new double[_model.NumberOfFeatures];
    }

    /// <summary>What is wrong and its cure, or null if the rows so far are those that were scored.</summary>
    public string? Fault { get; private set; }

    public void Add(FeatureRow features, ReadOnlySpan<double> memberships)
    {
        if (_model is null || Fault is not null || (++_rows > FirstRows && _rows % Interval != 0))
            return;
        bool isSame = features.Length == _model.NumberOfFeatures && memberships.Length == _model.NumberOfClusters
            && _model.Score(_model.TakesSparseRows ? features : features.ToDense(_dense), _scored);
        for (int c = 0; isSame && c < memberships.Length; c++)
            isSame = Math.Abs(_scored.Memberships[c] - memberships[c]) <= Tolerance;
        Fault = isSame ? null : _message;
    }

    /// <returns>Null if the model needs more than the one column, or if a later release saved it.</returns>
    private static FuzzyClusteringModel? ReadModel(byte[] stage)
    {
        if (stage is not [>= 1 and <= (byte)ModelPayload.FormatVersion, ..])
            return null;
        try
        {
            var (model, columns) = ModelPayload.Read(stage[1..], formatVersion: stage[0]);
            return columns.Inputs.All(name => name == columns.Features) ? model : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
