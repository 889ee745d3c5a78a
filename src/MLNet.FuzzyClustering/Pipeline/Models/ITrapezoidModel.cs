using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>A model whose stage reads trapezoids. A row is one that <see cref="Knots"/> has accepted, or is empty.</summary>
internal interface ITrapezoidModel
{
    /// <summary>For each feature a least and a greatest value, well outside the training rows. An end beyond them is no limit.</summary>
    Matrix Window { get; }

    /// <returns>False if the row cannot be scored. Every output is then NaN.</returns>
    bool ScoreKnots(ReadOnlySpan<double> knots, ScoredRow row);

    /// <summary>The expected precise value of each feature, for a row that has been scored.</summary>
    void GetExpectedValues(ReadOnlySpan<double> knots, ScoredRow row, Span<double> values);
}
