using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>
/// A model whose stage reads an <see cref="IFeatureSubstitute"/> in place of the feature column, as fuzzy EM reads intervals.
/// </summary>
internal interface IFeatureSubstituteModel
{
    /// <summary>
    /// A lower and an upper limit for each feature (2 x features, in the user's units), both well outside the training rows. An interval's
    /// end that lies beyond them is treated as unbounded.
    /// </summary>
    Matrix Window { get; }

    /// <summary>Scores one row from its side column values.</summary>
    /// <param name="values">One row from <see cref="IFeatureSubstitute.OpenForScoring"/>, which may be empty.</param>
    /// <param name="row">Receives the outputs.</param>
    /// <returns>False if the row cannot be scored. Every output is then NaN.</returns>
    bool TryScore(ReadOnlySpan<double> values, ScoredRow row);

    /// <summary>
    /// Writes the expected precise value of each feature given the row's intervals, in the user's units, for a row that has been scored.
    /// </summary>
    void GetExpectedValues(ReadOnlySpan<double> values, ScoredRow row, Span<double> destination);
}
