using System.Buffers;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Numerics;
using MLNet.FuzzyClustering.Pipeline;

namespace MLNet.FuzzyClustering;

/// <summary>The clusters that a trainer found. A model is immutable, and safe to share between threads.</summary>
public abstract class FuzzyClusteringModel
{
    private protected FuzzyClusteringModel(Matrix centers, TrainingSummary summary)
    {
        (CenterMatrix, Summary) = (centers, summary);
        Centers = Enumerable.Range(0, centers.Rows)
            .Select(
                IReadOnlyList<double> (c) => new ArraySegment<double>(centers.Values, c * centers.Columns, centers.Columns).AsReadOnly())
            .ToList().AsReadOnly();
    }

    private protected FuzzyClusteringModel(BinaryReader reader)
        : this(reader.ReadMatrix(), TrainingSummary.Read(reader))
    {
    }

    /// <summary>The number of clusters.</summary>
    public int NumberOfClusters => CenterMatrix.Rows;

    /// <summary>The size of the feature vectors that the model takes.</summary>
    public int NumberOfFeatures => CenterMatrix.Columns;

    /// <summary>
    /// The center of each cluster, in the units of the feature column. <c>Centers[0]</c> has label 1. Clusters are numbered by
    /// falling size, unless initial centers gave their order.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Centers { get; }

    /// <summary>How training went.</summary>
    public TrainingSummary Summary { get; }

    internal Matrix CenterMatrix { get; }

    /// <summary>The exponent that the membership column is annotated with; NaN for a model that has none.</summary>
    internal virtual double AnnotatedFuzzifier => double.NaN;

    /// <summary>Computes a row's degree of membership in each cluster, as the membership column gives it.</summary>
    /// <param name="features"><see cref="NumberOfFeatures"/> values, in the units of the feature column.</param>
    /// <param name="destination">Receives <see cref="NumberOfClusters"/> degrees, which are all NaN if the row cannot be scored.</param>
    /// <exception cref="ArgumentException">There are too many or too few features, or the destination is too short.</exception>
    public void GetMemberships(ReadOnlySpan<float> features, Span<float> destination)
    {
        double[] wide = ArrayPool<double>.Shared.Rent(features.Length);
        for (int j = 0; j < features.Length; j++)
            wide[j] = features[j];
        GetMemberships(wide.AsSpan(0, features.Length), destination);
        ArrayPool<double>.Shared.Return(wide);
    }

    /// <inheritdoc cref="GetMemberships(ReadOnlySpan{float}, Span{float})"/>
    public void GetMemberships(ReadOnlySpan<double> features, Span<float> destination)
    {
        if (features.Length != NumberOfFeatures)
        {
            throw new ArgumentException(
                $"The row has {Text.Count(features.Length, "feature")}, but the model was trained on {NumberOfFeatures}. "
                + "Pass the values of the feature column, as the stages before this one make them.", nameof(features));
        }

        if (destination.Length < NumberOfClusters)
        {
            throw new ArgumentException(
                $"The destination has room for {Text.Count(destination.Length, "value")}, but needs {NumberOfClusters}: "
                + "one for each cluster.", nameof(destination));
        }

        double[] scores = ArrayPool<double>.Shared.Rent(NumberOfClusters);
        Score(features, scores.AsSpan(0, NumberOfClusters), destination[..NumberOfClusters]);
        ArrayPool<double>.Shared.Return(scores);
    }

    /// <summary>Fills in a row's dissimilarities and memberships.</summary>
    /// <returns>The row's label, from 1. If it cannot be scored, 0, and both outputs are NaN.</returns>
    internal uint Score(ReadOnlySpan<double> features, Span<double> scores, Span<float> memberships)
    {
        if (!TryScore(features, scores, memberships))
        {
            scores.Fill(double.NaN);
            memberships.Fill(float.NaN);
            return 0;
        }

        // Memberships that differ can round to one float, and then the scores decide.
        int best = 0;
        for (int c = 1; c < memberships.Length; c++)
        {
            if (memberships[c] > memberships[best] || (memberships[c] == memberships[best] && scores[c] < scores[best]))
                best = c;
        }

        return (uint)best + 1;
    }

    /// <summary>Writes what the constructor that takes a reader reads. An override calls this first.</summary>
    internal virtual void Write(BinaryWriter writer)
    {
        writer.WriteMatrix(CenterMatrix);
        Summary.Write(writer);
    }

    private protected abstract bool TryScore(ReadOnlySpan<double> features, Span<double> scores, Span<float> memberships);
}
