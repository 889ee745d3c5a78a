using System.Buffers;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>The clusters that a trainer found. A model is immutable, and safe to share between threads.</summary>
public abstract class FuzzyClusteringModel
{
    /// <summary>
    /// An upper limit on a squared distance, measured in units of a cluster's own spread. Sums and multiples of distances below it do not
    /// overflow.
    /// </summary>
    private protected const double MaximumSquaredDistance = 1e250;

    private protected FuzzyClusteringModel(Matrix centers, TrainingSummary summary) =>
        (CenterMatrix, Centers, Summary) = (centers, centers.AsReadOnly(), summary);

    private protected FuzzyClusteringModel(ModelReader reader)
        : this(reader.ReadMatrix(), TrainingSummary.Read(reader))
    {
    }

    /// <summary>The number of clusters.</summary>
    public int NumberOfClusters => CenterMatrix.Rows;

    /// <summary>The size of the feature vectors that the model takes.</summary>
    public int NumberOfFeatures => CenterMatrix.Columns;

    /// <summary>
    /// The center of each cluster, in the units of the feature column. <c>Centers[0]</c> has label 1. Clusters are numbered by
    /// decreasing size, unless known labels, initial centers or a previous model gave their order.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Centers { get; private set; }

    /// <summary>
    /// The name of each cluster, which its slots in the output columns and its key have too. It is that of its class if the model was
    /// trained with known labels, and otherwise "Cluster 1", "Cluster 2" and so on.
    /// </summary>
    public IReadOnlyList<string> ClusterNames =>
        new ComputedList<string>(NumberOfClusters, c => Summary.ClassNames?[c] ?? UsualName(c + 1));

    /// <summary>The outcome of training: its convergence, its objective and its warnings.</summary>
    public TrainingSummary Summary { get; }

    /// <summary>The centers (clusters x features), in the user's units.</summary>
    internal Matrix CenterMatrix { get; private set; }

    /// <summary>The model that has the clusters. It is this one, unless this only records how another was chosen.</summary>
    internal virtual FuzzyClusteringModel Unwrapped => this;

    /// <summary>The power of two that is the unit of length of the model's covariances, or null if it has none.</summary>
    internal virtual int? ShapeExponent => null;

    /// <summary>Whether the model has covariances that are full matrices.</summary>
    internal virtual bool HasCorrelations => false;

    /// <summary>The part of the objective that is a sum over the rows, which an update carries forward.</summary>
    internal virtual double DataObjective => Summary.Objective;

    /// <summary>The fuzzifier that is written to the membership column's annotations, or NaN for a model that has none.</summary>
    internal virtual double AnnotatedFuzzifier => double.NaN;

    /// <summary>Whether the model has a noise cluster, which takes a share of each row's membership.</summary>
    internal virtual bool HasNoise => false;

    /// <summary>Whether rows are scaled to unit length before they are compared with the centers.</summary>
    internal virtual bool ScalesRowsToUnitLength => false;

    /// <summary>If a row's features are its distances to the training rows, the slot of each center, and otherwise null.</summary>
    internal virtual int[]? DistanceSlots => null;

    /// <summary>Whether <see cref="TryScore"/> may be given a sparse row.</summary>
    internal virtual bool TakesSparseRows => false;

    /// <summary>Computes a row's degree of membership in each cluster, as the membership column gives it.</summary>
    /// <param name="features"><see cref="NumberOfFeatures"/> values, in the units of the feature column.</param>
    /// <param name="destination">
    /// Receives <see cref="NumberOfClusters"/> degrees in [0, 1], which are all NaN if the row cannot be scored.
    /// </param>
    /// <exception cref="ArgumentException">There are too many or too few features, or the destination is too short.</exception>
    public void GetMemberships(ReadOnlySpan<float> features, Span<float> destination)
    {
        using var row = Score(features);
        CopyDegrees(row.Memberships, destination);
    }

    /// <inheritdoc cref="GetMemberships(ReadOnlySpan{float}, Span{float})"/>
    public void GetMemberships(ReadOnlySpan<double> features, Span<float> destination)
    {
        using var row = Score(features);
        CopyDegrees(row.Memberships, destination);
    }

    /// <summary>
    /// Returns how far a row is from the cluster of its predicted label, or NaN if it cannot be scored. For c-means models that is the
    /// distance to the center, not squared. With covariances it is the Mahalanobis distance, and for a graph model the mean distance to the
    /// nearest landmarks.
    /// </summary>
    /// <param name="features"><see cref="NumberOfFeatures"/> values, in the units of the feature column.</param>
    /// <exception cref="ArgumentException">There are too many or too few features.</exception>
    public double GetDistance(ReadOnlySpan<double> features)
    {
        using var row = Score(features);
        return float.IsNaN(row.Memberships[0]) ? double.NaN : MeasureDistance(features, row, (int)row.FindLabel() - 1);
    }

    /// <inheritdoc cref="GetDistance(ReadOnlySpan{double})"/>
    public double GetDistance(ReadOnlySpan<float> features) => GetDistance(Array.ConvertAll(features.ToArray(), value => (double)value));

    /// <summary>Returns the kind of model, its settings, its centers, and how training ended.</summary>
    public override string ToString() => ModelText.Format(this);

    /// <summary>Returns the name of a cluster that has no class.</summary>
    internal static string UsualName(int label) => $"Cluster {label}";

    /// <summary>Scores a row of features, given in the user's units, and writes the outputs to <paramref name="row"/>.</summary>
    /// <returns>False if the row cannot be scored. Every output is then NaN.</returns>
    internal bool ScoreOrFillWithNaN(FeatureRow features, ScoredRow row)
    {
        if (TryScore(features, row))
            return true;
        row.FillWithNaN();
        return false;
    }

    /// <summary>Returns the <see cref="GetDistance(ReadOnlySpan{double})"/> of a row that has been scored, for any cluster.</summary>
    internal abstract double MeasureDistance(FeatureRow features, ScoredRow row, int cluster);

    /// <summary>
    /// Returns an upper estimate of a training row's distance to its cluster if the row had not helped to fit that cluster. A model lies
    /// nearer to its own rows than to fresh ones. The estimate doubles the leave-one-out correction, which covers the choice of clusters.
    /// </summary>
    internal virtual double GetHeldOutDistance(FeatureRow features, int cluster, double distance, ClusterSupport support) =>
        support.Rows > 1 ? distance / Math.Pow(1 - (1 / support.Rows), 2) : double.PositiveInfinity;

    /// <summary>
    /// Returns the cluster that a training row would get if the model did not keep that very row, or null if the model keeps no rows.
    /// </summary>
    internal virtual int? FindHeldOutCluster(FeatureRow features) => null;

    /// <summary>
    /// Gives label i + 1 to the cluster of index <c>order[i]</c>. It is the last step of a retraining that searched for its clusters, and
    /// comes before anyone else has the model. The models of such trainers override it for their other parameters.
    /// </summary>
    internal virtual void Renumber(int[] order)
    {
        CenterMatrix = CenterMatrix.SelectRows(order);
        Centers = CenterMatrix.AsReadOnly();
    }

    /// <summary>
    /// Expresses what <see cref="TryScore"/> computes as formulas on a batch of rows (rows x features), for export to ONNX.
    /// </summary>
    /// <exception cref="NotSupportedException">The model's scoring has no closed form.</exception>
    internal abstract ScoringFormulas Export(Formula features);

    /// <summary>
    /// Creates the error for a model that has no formulas. Exporting throws it, because if a stage merely reports that it cannot be
    /// exported, ML.NET leaves the stage out with only a line in its log.
    /// </summary>
    internal NotSupportedException CannotExport(string reason) => Errors.Create(
        DiagnosticCode.NotExportable, $"This {GetType().Name} cannot be exported to ONNX: {reason}",
        text => new NotSupportedException(text));

    /// <summary>Saves the fields that the constructor with a <see cref="ModelReader"/> reads. An override calls this first.</summary>
    internal virtual void Write(BinaryWriter writer)
    {
        writer.WriteMatrix(CenterMatrix);
        Summary.Write(writer);
    }

    private protected static void CopyDegrees(ReadOnlySpan<float> degrees, Span<float> destination) =>
        degrees.CopyTo(SliceDestination(destination, degrees.Length, "cluster"));

    /// <summary>
    /// Returns the first <paramref name="values"/> elements of the user's destination, or throws if it is too short. The message says that
    /// one value is needed for each <paramref name="item"/>, such as "cluster".
    /// </summary>
    private protected static Span<T> SliceDestination<T>(Span<T> destination, int values, string item) => destination.Length >= values
        ? destination[..values]
        : throw Errors.Argument(
            DiagnosticCode.WrongVectorLength,
            $"The destination has room for {MessageFormat.Count(destination.Length, "value")}, but needs {values}: one for each {item}.",
            nameof(destination));

    /// <summary>Returns the row's membership in the noise cluster, and disposes of the row.</summary>
    private protected static float ReadNoiseAndDispose(ScoredRow row)
    {
        using (row)
            return row.Noise;
    }

    /// <summary>Returns the row's log density, and disposes of the row.</summary>
    private protected static double ReadLogDensityAndDispose(ScoredRow row)
    {
        using (row)
            return row.LogDensity;
    }

    /// <summary>Widens a row that the user passed to doubles, and scores it. The caller disposes of the result.</summary>
    private protected ScoredRow Score(ReadOnlySpan<float> features)
    {
        double[] wide = ArrayPool<double>.Shared.Rent(features.Length);
        Precision.Widen(features, wide);
        var row = Score(wide.AsSpan(0, features.Length));
        ArrayPool<double>.Shared.Return(wide);
        return row;
    }

    /// <summary>
    /// Scores a row that the user passed. The result is on a pooled array, so the caller disposes of it. Every output is NaN if the row
    /// cannot be scored.
    /// </summary>
    private protected ScoredRow Score(ReadOnlySpan<double> features)
    {
        CheckWidth(features);
        var row = ScoredRow.Rent(NumberOfClusters, HasNoise);
        ScoreOrFillWithNaN(features, row);
        return row;
    }

    private protected void CheckWidth<T>(ReadOnlySpan<T> features)
    {
        if (features.Length != NumberOfFeatures)
        {
            throw Errors.Argument(
                DiagnosticCode.WrongVectorLength,
                $"The row has {MessageFormat.Count(features.Length, "feature")}, but the model was trained on {NumberOfFeatures}. "
                + "Pass the values of the feature column, as the stages before this one make them.", nameof(features));
        }
    }

    /// <summary>
    /// Fills in a row's scores, its degrees of membership and any other outputs of the model. Returns false if the row cannot be scored.
    /// </summary>
    private protected abstract bool TryScore(FeatureRow features, ScoredRow row);
}
