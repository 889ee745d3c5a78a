namespace MLNet.FuzzyClustering;

/// <summary>The kind of a warning or an error. A code keeps its number and meaning in later releases, which may add more codes.</summary>
public enum DiagnosticCode
{
    /// <summary>A warning from a model that was saved in format version 1, which holds only the text.</summary>
    Unclassified = 0,

    /// <summary>Warning: rows with NaN or infinite features were left out of training.</summary>
    SkippedRows = 1,

    /// <summary>Warning: a slot or a column has a value so far from the others that it looks like a code for missing values.</summary>
    FillValue = 2,

    /// <summary>Warning: the iterations ran out before the tolerance was met.</summary>
    NotConverged = 3,

    /// <summary>Warning: the iterations ran out before annealing had reached the final lambda.</summary>
    AnnealingCutShort = 4,

    /// <summary>Warning: two centers practically coincide, so that the rows of a cluster fit another center as well as their own.</summary>
    CoincidentCenters = 5,

    /// <summary>Warning: there is a cluster in which no row has its largest membership.</summary>
    EmptyCluster = 6,

    /// <summary>Warning or error: extreme values in a slot leave single precision too few digits to tell the other rows apart.</summary>
    PrecisionLoss = 7,

    /// <summary>Warning: the noise cluster takes most of the rows.</summary>
    MostlyNoise = 8,

    /// <summary>Warning: a cluster has only one or two rows, or only outlying ones.</summary>
    OutlierCluster = 9,

    /// <summary>Warning: a separate group of rows has no cluster of its own.</summary>
    GroupWithoutCluster = 10,

    /// <summary>Warning: a boundary between round clusters cuts through a long or large group of rows.</summary>
    ClustersNotRound = 11,

    /// <summary>Warning: a cluster has too few rows to determine its covariance or scale.</summary>
    TooFewRowsInCluster = 12,

    /// <summary>Warning: within a cluster, a slot is constant or follows from other slots.</summary>
    SingularCovariance = 13,

    /// <summary>Warning: the imprecise rows of a cluster say too little about a feature to determine its mean and variance.</summary>
    UninformativeFeature = 14,

    /// <summary>Warning: the imprecise rows say only on which side of one limit a feature lies.</summary>
    FeatureWithoutScale = 15,

    /// <summary>Warning: the prior draws the centers noticeably toward the mean of the data.</summary>
    StrongPrior = 16,

    /// <summary>Warning: the clusters have shrunk onto repeated rows, and left the others to the noise cluster.</summary>
    CollapsedOnRepeatedRows = 17,

    /// <summary>Warning: the rows of a cluster are explained as the overlap of two other clusters.</summary>
    ClusterTakenForOverlap = 18,

    /// <summary>Warning: some shards have no usable rows.</summary>
    EmptyShards = 19,

    /// <summary>Warning: the slots of the feature column have different names in different shards.</summary>
    SlotNamesDiffer = 20,

    /// <summary>Warning: a column of a table is left out, because it is empty, constant, or text with too many values.</summary>
    ColumnLeftOut = 21,

    /// <summary>Warning: a column of a table seems to hold years, or dates that are written as numbers.</summary>
    LikelyYear = 22,

    /// <summary>Warning: a column of a table seems to count the rows, perhaps starting again for each group.</summary>
    LikelyRunningNumber = 23,

    /// <summary>Warning: a column of a table has whole numbers that may be codes and not amounts.</summary>
    LikelyCode = 24,

    /// <summary>Warning: a column of a table seems to hold an outcome or known classes.</summary>
    LikelyOutcome = 25,

    /// <summary>Warning: a column of a table has two values, one of which is very rare.</summary>
    NearlyConstantFlag = 26,

    /// <summary>Warning: the rows of a table differ mostly in their overall level, which hides the shapes of their profiles.</summary>
    RowsDifferInLevel = 27,

    /// <summary>Warning: a column has categories or known classes that differ only slightly in spelling, as in case or spaces.</summary>
    VariantSpellings = 28,

    /// <summary>Warning: a column of a table is so large that it decides the shape of every standardized row.</summary>
    DominatesProfile = 29,

    /// <summary>
    /// Warning: after retraining or an update, some cluster numbers no longer stand for the clusters that they did in the previous model.
    /// </summary>
    ClustersChanged = 30,

    /// <summary>Warning: a column of known labels was named, but no row has a label in it.</summary>
    NoKnownLabels = 31,

    /// <summary>Warning: the model puts most of the labeled rows of a class into other clusters than the one named after it.</summary>
    ClassNotSeparated = 32,

    /// <summary>Warning: only one of the feature column and the neighborhood column has been normalized.</summary>
    NeighborhoodInOtherUnits = 33,

    /// <summary>
    /// Warning: a trainer that finds the number of clusters ended with one. Error: the known labels have one class, and no number is given.
    /// </summary>
    OneCluster = 100,

    /// <summary>Warning: the clusters have so few distinct rows that each repeated value may be mistaken for a cluster.</summary>
    FewDistinctRows = 101,

    /// <summary>Warning: the data may have more clusters than the largest number that was allowed.</summary>
    CountAtMaximum = 102,

    /// <summary>Warning: the data may have fewer clusters than the smallest number that was allowed.</summary>
    CountAtMinimum = 103,

    /// <summary>Warning: the rows form clearly separate groups, whose number is not the chosen one.</summary>
    CountDisagreesWithGroups = 104,

    /// <summary>Warning: the rows are no more clustered than one Gaussian blob or uniform noise would be.</summary>
    NoClusters = 105,

    /// <summary>Warning: some trials of a sweep threw an exception.</summary>
    TrialsFailed = 106,

    /// <summary>Warning: the time limit ended a sweep before it had covered its range of cluster counts.</summary>
    TimeLimitReached = 107,

    /// <summary>Warning: every fit of a sweep has coincident centers or an empty cluster.</summary>
    AllFitsDegenerate = 108,

    /// <summary>Warning: the chosen fit has a singular covariance, which makes BIC and AIC unreliable.</summary>
    UnreliableLikelihood = 109,

    /// <summary>Warning: the criterion makes an assumption that does not hold for the chosen fit.</summary>
    UnsuitableCriterion = 110,

    /// <summary>Warning: clusters have no gaps between them, so their number or their borders are uncertain.</summary>
    ClustersOverlap = 111,

    /// <summary>Warning: some fits of a sweep were excluded from the choice, because they lowered their fuzzifier.</summary>
    FuzzifiersDiffer = 112,

    /// <summary>Warning: the criterion does not tell several numbers of clusters apart.</summary>
    TiedCounts = 113,

    /// <summary>
    /// Error: an option is out of its range, or conflicts with another option or with the data. The exception's parameter name identifies
    /// the option.
    /// </summary>
    InvalidOption = 200,

    /// <summary>Error: the data lacks a column.</summary>
    ColumnNotFound = 201,

    /// <summary>Error: a column has the wrong type or size.</summary>
    UnsuitableColumn = 202,

    /// <summary>Error: a row, or a span that was passed to a model, has the wrong number of values.</summary>
    WrongVectorLength = 203,

    /// <summary>Error: a row has a feature, weight, membership or trapezoid that cannot be used.</summary>
    InvalidValue = 204,

    /// <summary>Error: no row is left to train on.</summary>
    NoUsableRows = 205,

    /// <summary>Error: a slot is missing in every usable row.</summary>
    FeatureAlwaysMissing = 206,

    /// <summary>Error: the data has fewer rows, or fewer distinct rows, than the clusters that were asked for.</summary>
    TooFewRows = 207,

    /// <summary>Error: the data gave different rows on two readings.</summary>
    SourceChanged = 208,

    /// <summary>Error: the data that has to stay in memory does not fit into the memory that is left.</summary>
    NotEnoughMemory = 209,

    /// <summary>Error: no row has both memberships and a positive weight.</summary>
    NoRowsToEvaluate = 210,

    /// <summary>Error: the feature column no longer holds the values that the model scored.</summary>
    FeaturesReplaced = 211,

    /// <summary>Error: two partitions that are compared have different numbers of rows.</summary>
    RowCountMismatch = 212,

    /// <summary>Error: every trial of a sweep threw an exception. The first is the inner exception.</summary>
    AllTrialsFailed = 213,

    /// <summary>Error: the criterion has no value for any number of clusters.</summary>
    CriterionUndefined = 214,

    /// <summary>
    /// Error: an estimator is null, gives another number of clusters than it was asked for, drops rows, or cannot be trained on shards.
    /// </summary>
    UnsuitableEstimator = 215,

    /// <summary>Error: the estimator failed on a bootstrap sample, or the data has too few or too many rows to resample.</summary>
    BootstrapFailed = 216,

    /// <summary>Error: the stage cannot be exported to ONNX.</summary>
    NotExportable = 217,

    /// <summary>Error: a saved stage is damaged.</summary>
    DamagedModel = 218,

    /// <summary>Error: a stage was saved by a later version of the library.</summary>
    ModelTooNew = 219,

    /// <summary>Error: a shard cannot be read, does not match the others, has changed, or cannot be reached.</summary>
    ShardFailed = 220,

    /// <summary>Error: no silo of the cluster has been set up to hold shards, or one has been set up twice.</summary>
    InvalidShardHosting = 221,

    /// <summary>Error: every column of a table has been left out.</summary>
    NothingToCluster = 222,

    /// <summary>
    /// Error: the model to retrain, update or check for drift has another kind, width or setting, or the pipeline has no clustering stage.
    /// </summary>
    UnsuitableModel = 223,

    /// <summary>Error: this kind of model cannot take in new rows without the old ones.</summary>
    NotUpdatable = 224,

    /// <summary>Error: the model was saved without the summary of its rows that an update or a check for drift needs.</summary>
    ModelLacksSummary = 225,

    /// <summary>Error: the known labels have more classes than there are clusters for them.</summary>
    TooManyClasses = 226,

    /// <summary>Error: precomputed distances are not a square matrix of finite values that are 0 or more.</summary>
    InvalidDistanceMatrix = 227,
}
