using MLNet.FuzzyClustering.Tool.Modeling.Results;
using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering.Tool.Modeling.Training;

/// <summary>A criterion's value at each number of clusters, which the report draws as a chart.</summary>
internal sealed record Curve(string Title, IReadOnlyDictionary<int, double> Values, bool IsLargerBetter)
{
    public static Curve Of(ClusterCountCriterion criterion, IReadOnlyDictionary<int, double> values) => new(
        IndexValue.TitleOf(criterion.ToString()), values, criterion is Consensus or PartitionCoefficient or ModifiedPartitionCoefficient
            or ChenLinkens or CompensatedChenLinkens or ZahidSC or Pbmf or PartitionDensity or FuzzySilhouette);
}

/// <summary>The explanation of how the number of clusters was chosen, for the summaries and the report.</summary>
/// <param name="Reason">The explanation in words.</param>
/// <param name="Curves">
/// Returns the criteria's curves, with the one that decided first. The others may need more fits, so they are computed only for a report.
/// </param>
internal sealed record CountEvidence(string Reason, Func<IEnumerable<Curve>> Curves);
