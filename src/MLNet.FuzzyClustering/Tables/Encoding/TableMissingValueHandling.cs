namespace MLNet.FuzzyClustering;

/// <summary>What <c>FeaturizeTable</c> gives for a blank cell. A row of nothing but blanks is NaN, unless a column is a tick box.</summary>
/// <remarks>
/// NaN, an infinite number, key 0 and text with nothing but white space are blank. A filled cell gets the mean of its slots over the
/// training rows, so that it favors no category.
/// </remarks>
public enum TableMissingValueHandling
{
    /// <summary>A blank number stays NaN, and a blank text or key is filled.</summary>
    FillCategories = 0,

    /// <summary>Every blank is NaN in all the slots of its column. This suits the c-means trainers and fuzzy EM.</summary>
    KeepAll = 1,

    /// <summary>
    /// Every blank is filled, except in a vector that is treated as a whole. This suits the trainers that skip a row with NaN, such as
    /// <c>GaussianMixture</c> and <c>KMeans</c>.
    /// </summary>
    FillAll = 2,
}
