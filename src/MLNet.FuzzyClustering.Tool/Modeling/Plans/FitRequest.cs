namespace MLNet.FuzzyClustering.Tool.Modeling.Plans;

/// <summary>What the command line asks of a fit.</summary>
/// <param name="Trainer">The trainer, without its count and its columns.</param>
/// <param name="Fewest">Null leaves the range's start to the library.</param>
/// <param name="Most">Null leaves the range's end to the library.</param>
/// <param name="Criterion">Null for the one that suits the algorithm.</param>
/// <param name="Seed">For the trainer and for every sample.</param>
/// <param name="Scales">Whether the features are standardized.</param>
internal sealed record FitRequest(TrainerPlan Trainer, int? Fewest, int? Most, ClusterCountCriterion? Criterion, int Seed, bool Scales)
{
    /// <summary>Null if it is to be chosen.</summary>
    public int? Count => Fewest == Most ? Fewest : null;
}
