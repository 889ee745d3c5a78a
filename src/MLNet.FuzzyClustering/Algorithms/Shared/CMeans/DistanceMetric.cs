namespace MLNet.FuzzyClustering;

/// <summary>How a trainer measures the dissimilarity of a row and a center, or of two rows.</summary>
public enum DistanceMetric
{
    /// <summary>The sum of squared differences. A center is a weighted mean.</summary>
    Euclidean = 0,

    /// <summary>The sum of absolute differences. A center is a weighted median, which is robust to extreme values.</summary>
    Manhattan = 1,

    /// <summary>
    /// One minus the cosine of the angle between the row and the center, which suits embeddings and text. The length of a row is ignored,
    /// and each center has length 1.
    /// </summary>
    Cosine = 2,

    /// <summary>
    /// A row holds its own distances to the training rows, one in each slot, so any measure can be used. Only <c>FuzzyCMedoids</c> takes
    /// it.
    /// </summary>
    Precomputed = 3,
}
