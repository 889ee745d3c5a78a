namespace MLNet.FuzzyClustering;

/// <summary>How fuzzy c-means measures the dissimilarity of a row and a center.</summary>
public enum DistanceMetric
{
    /// <summary>The sum of squared differences. A center is a weighted mean.</summary>
    Euclidean = 0,

    /// <summary>The sum of absolute differences. A center is a weighted median, which extreme values do not drag.</summary>
    Manhattan = 1,

    /// <summary>
    /// 1 − cos of the angle between the two, for embeddings and text. A row's length does not count, and a center's is 1.
    /// </summary>
    Cosine = 2,
}
