namespace MLNet.FuzzyClustering;

/// <summary>How the features of a row's neighbors are summarized, one feature at a time.</summary>
public enum NeighborhoodStatistic
{
    /// <summary>Their mean, which suits noise that disturbs every value a little.</summary>
    Mean = 0,

    /// <summary>Their median, which suits noise that ruins a few values, such as dead pixels, and blurs edges less.</summary>
    Median = 1,
}
