using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Lets the evaluators detect that a feature column no longer holds the values that the model scored, by scoring some of its rows again.
/// The column's name is not enough: a later stage may have replaced the column, and another may have dropped the hidden original.
/// </summary>
internal sealed class ScoredFeatureCheck
{
    // The first rows are all checked, and later rows at a fixed interval, because sorted rows may begin with a single cluster.
    private const int InitialRowsChecked = 100, CheckInterval = 100;

    // The largest difference allowed in a membership. It is far above the rounding differences that come from another processor, or from
    // converting the features to Single.
    private const double Tolerance = 0.01;

    private readonly string _message;
    private readonly FuzzyClusteringModel? _model;
    private readonly ScoredRow _scored;
    private readonly double[] _denseBuffer = [];
    private long _rowsSeen;

    /// <param name="memberships">The name of the membership column.</param>
    /// <param name="features">The feature column that is assumed to be the scored one.</param>
    /// <param name="stage">The stage that scored it, or null if that cannot be read.</param>
    /// <param name="wasNormalized">Whether the scored column was marked as normalized.</param>
    public ScoredFeatureCheck(
        string memberships, DataViewSchema.Column features, (FuzzyClusteringModel Model, StageColumns Columns)? stage, bool wasNormalized)
    {
        _message = $"The feature column '{features.Name}' no longer holds the values that '{memberships}' was computed from, so "
            + "distances to the centers would be wrong. A later stage has replaced it, and the original has been dropped. Give that "
            + "stage's output another name, or evaluate before SelectColumns or SaveAsBinary, or pass keepHidden: true to those. To "
            + "measure in the new values, copy them to a column of another name, and give that as the feature column.";

        // Memberships of 0 and 1 can survive a rescaling, so scoring alone could miss this.
        Error = features.IsNormalized() && !wasNormalized ? _message : null;

        // A model that needs other inputs besides the feature column cannot be run here.
        _model = stage is var (model, columns) && columns.Inputs.All(name => name == columns.Features) ? model : null;
        if (_model is null)
            return;
        _scored = new(new double[ScoredRow.Length(_model.NumberOfClusters)], _model.NumberOfClusters, _model.HasNoise);
        _denseBuffer = _model.TakesSparseRows ? [] : new double[_model.NumberOfFeatures];
    }

    /// <summary>An error message with advice, or null if all the rows checked so far match their memberships.</summary>
    public string? Error { get; private set; }

    /// <summary>Receives the next row. If it is one of those to check, it is scored again and the memberships are compared.</summary>
    public void Add(FeatureRow features, ReadOnlySpan<double> memberships)
    {
        if (_model is null || Error is not null || (++_rowsSeen > InitialRowsChecked && _rowsSeen % CheckInterval != 0))
            return;
        bool isSame = features.Length == _model.NumberOfFeatures && memberships.Length == _model.NumberOfClusters
            && _model.ScoreOrFillWithNaN(_model.TakesSparseRows ? features : features.ToDense(_denseBuffer), _scored);
        for (int c = 0; isSame && c < memberships.Length; c++)
            isSame = Math.Abs(_scored.Memberships[c] - memberships[c]) <= Tolerance;
        Error = isSame ? null : _message;
    }
}
