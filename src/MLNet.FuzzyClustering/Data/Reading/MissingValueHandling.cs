namespace MLNet.FuzzyClustering;

/// <summary>What a trainer and its model do with a row in which some features are NaN.</summary>
/// <remarks>An infinite feature is never used: its row is treated as under <see cref="SkipRow"/> or <see cref="Fail"/>.</remarks>
public enum MissingValueHandling
{
    /// <summary>Training leaves the row out and counts it. Scoring gives it label 0 and NaN memberships.</summary>
    SkipRow = 0,

    /// <summary>
    /// Training and scoring use the features that the row has (the partial distance of Hathaway and Bezdek, 2001).
    /// A row with none is treated as under <see cref="SkipRow"/>.
    /// </summary>
    UseAvailable = 1,

    /// <summary>Training throws, naming the row and the feature. Scoring gives the row label 0 and NaN memberships.</summary>
    Fail = 2,
}
