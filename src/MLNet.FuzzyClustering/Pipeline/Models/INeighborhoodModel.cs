using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>A model whose stage may read a <see cref="Neighborhood"/> column beside the features.</summary>
internal interface INeighborhoodModel
{
    /// <summary>The weight α of the neighborhood, or null if the model was trained without one.</summary>
    double? SpatialWeight { get; }

    /// <summary>Scores a row from its blend and its gap. If it cannot be scored, every output is NaN and the result is false.</summary>
    bool ScoreOrFillWithNaN(ReadOnlySpan<double> blend, double gap, ScoredRow row);

    /// <summary>Expresses that as formulas on a batch of rows and their neighborhoods, for export to ONNX.</summary>
    ScoringFormulas Export(Formula features, Formula neighborhood);
}
