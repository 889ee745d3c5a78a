using MLNet.FuzzyClustering.Tool.Modeling.Results;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>A criterion's value at each count.</summary>
internal sealed record Curve(string Title, IReadOnlyDictionary<int, double> Values, bool IsLargerBetter)
{
    public static Curve Of(ClusterCountCriterion criterion, IReadOnlyDictionary<int, double> values) => new(
        IndexValue.TitleOf(criterion.ToString()), values, criterion is Consensus or PartitionCoefficient or ModifiedPartitionCoefficient
            or ChenLinkens or CompensatedChenLinkens or ZahidSC or Pbmf or PartitionDensity or FuzzySilhouette);
}

/// <summary>Why the count is what it is.</summary>
/// <param name="Reason">In words.</param>
/// <param name="Curves">The deciding one first. The others may take more fits, so they are made only for a report.</param>
internal sealed record CountEvidence(string Reason, Func<IEnumerable<Curve>> Curves);
