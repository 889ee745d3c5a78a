using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Options;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of a trainer whose clusters have a proportion and a covariance of a chosen type.</summary>
public abstract class MixtureOptions : EllipticalClusteringOptions
{
    /// <summary>
    /// The largest variance allowed, in squared working units. A cluster with it is 2^34 times as wide as the data, and much beyond that,
    /// whitened rows underflow a float.
    /// </summary>
    internal const double LargestVariance = 1.3e30;

    // The most by which entries (i, j) and (j, i) of an initial covariance may differ, when both are scaled to correlations.
    private const double AsymmetryTolerance = 1e-6;

    private protected MixtureOptions()
    {
    }

    /// <summary>
    /// The shapes that the clusters may have. The default is <see cref="CovarianceType.Full"/>, except in fuzzy EM, where it is
    /// <see cref="CovarianceType.Diagonal"/>.
    /// </summary>
    public CovarianceType CovarianceType { get; set; }

    /// <summary>
    /// The covariances to start from (clusters x features x features), in the squared units of the feature column. They require initial
    /// centers, with one positive definite matrix for each. They are reduced to the covariance type, so that a diagonal one uses only
    /// their diagonals, and a tied one their mean. The default, null, uses the scatter of each center's nearest rows.
    /// </summary>
    public double[][][]? InitialCovariances { get; set; }

    /// <summary>
    /// The proportions to start from. They require initial centers, with one value above 0 for each, and only their ratios matter. The
    /// default, null, uses the share of the rows that are nearest to each center.
    /// </summary>
    public double[]? InitialProportions { get; set; }

    internal override CovarianceType CovarianceTypeInUse => CovarianceType;

    internal override string TooManyFeaturesAdvice =>
        "Set CovarianceType to Diagonal, or reduce the features with Transforms.ProjectToPrincipalComponents (PCA).";

    internal override FuzzyClusteringOptions Copy()
    {
        var copy = (MixtureOptions)base.Copy();
        copy.InitialProportions = InitialProportions?.ToArray();
        copy.InitialCovariances = InitialCovariances?.Select(matrix => matrix?.Select(row => row?.ToArray()!).ToArray()!).ToArray();
        return copy;
    }

    internal override void ContinueFrom(PreviousModel previous)
    {
        base.ContinueFrom(previous);
        var type = ((MixtureModel)previous.Model).CovarianceType;
        if (CovarianceType != CovarianceType.Auto)
            PreviousModel.RequireSame(nameof(CovarianceType), CovarianceType, type);
        (CovarianceType, InitialCovariances, InitialProportions) = (type, null, null);
    }

    internal override void Check()
    {
        base.Check();
        CheckEnum(CovarianceType, nameof(CovarianceType));
        CheckOneForEachCenter(InitialProportions, nameof(InitialProportions));
        CheckOneForEachCenter(InitialCovariances, nameof(InitialCovariances));
        foreach (double proportion in InitialProportions ?? [])
            RequirePositive(proportion, nameof(InitialProportions));
        for (int c = 0; c < InitialCovariances?.Length; c++)
            CheckCovariance(InitialCovariances[c], c, InitialCenters![0].Length);
    }

    /// <summary>Whether <see cref="CovarianceType.Auto"/> may choose a type, given the other options.</summary>
    internal virtual bool Allows(CovarianceType type) => true;

    /// <summary>Returns a copy with another covariance type.</summary>
    internal MixtureOptions WithType(CovarianceType type)
    {
        var copy = (MixtureOptions)Copy();
        copy.CovarianceType = type;
        return copy;
    }

    /// <summary>Returns the initial proportions scaled to a sum of 1, or null if none were given.</summary>
    internal double[]? GetInitialProportions()
    {
        double[]? shares = InitialProportions?.Select(proportion => proportion / InitialProportions.Max()).ToArray();
        return shares?.Select(share => share / shares.Sum()).ToArray();
    }

    /// <summary>Returns a cluster's initial covariance in squared working units, or null if none was given.</summary>
    internal LowerTriangle? GetInitialCovariance(int cluster, WorkingUnits units, bool isFull)
    {
        if (InitialCovariances?[cluster] is not { } matrix)
            return null;
        var triangle = LowerTriangle.Of(matrix.Length, isFull, (i, j) => Math.ScaleB(matrix[i][j], -2 * units.LengthExponent));
        return triangle.Values.Max() <= LargestVariance
            ? triangle
            : throw BadCovariance(cluster, "is billions of times as wide as the data. Give it in the squared units of the feature column.");
    }

    private static ArgumentException BadCovariance(int cluster, string problem, string option = nameof(InitialCovariances)) =>
        Errors.Argument(DiagnosticCode.InvalidOption, $"{option}[{cluster}] {problem}", option);

    private void CheckOneForEachCenter(Array? values, string option)
    {
        if (values is not null && values.Length != InitialCenters?.Length)
        {
            throw OptionError(option, $"has {MessageFormat.Count(values.Length, "item")}, but InitialCenters "
                + (InitialCenters is null ? "is null. Give those too." : $"has {InitialCenters.Length}. Give one for each."));
        }
    }

    /// <summary>
    /// Throws unless an initial covariance is a finite matrix (size x size) that is positive definite and symmetric. If the covariance type
    /// is diagonal or spherical, those last two checks see only the diagonal.
    /// </summary>
    private void CheckCovariance(double[][]? matrix, int cluster, int size)
    {
        if (matrix?.Length != size || matrix.Any(row => row?.Length != size || !row.All(double.IsFinite)))
            throw BadCovariance(cluster, $"is not {size} rows of {size} finite values. Give a row and a column for each feature.");

        bool isFull = CovarianceType is not (CovarianceType.Diagonal or CovarianceType.Spherical);
        var lower = LowerTriangle.Of(size, isFull, (i, j) => matrix[i][j]);
        if (lower.Factor(out int slot) is null)
            throw BadCovariance(cluster, $"is not positive definite, from row {slot} on. Add a little to its diagonal.");

        var asymmetry = LowerTriangle.Of(
            size, lower.IsFull, (i, j) => Math.Abs(matrix[i][j] - matrix[j][i]) / Math.Sqrt(matrix[i][i]) / Math.Sqrt(matrix[j][j]));
        if (asymmetry.Values.Max() > AsymmetryTolerance)
            throw BadCovariance(cluster, "is not symmetric. Give the whole covariance, not a triangle or a factor of it.");
    }
}
