using MLNet.FuzzyClustering.Numerics;
using MLNet.FuzzyClustering.Selection.Shapes;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>The parts of a sweep's choice that have to look at the rows again.</summary>
internal sealed class SweepJudge(TrialRunner runner, EvaluationOptions options)
{
    /// <summary>A far outlier or group outweighs all else in every measure, so the consensus goes on for as long as one has won.</summary>
    public Criteria Judge(ClusterTrial[] trials)
    {
        var criteria = new Criteria(trials);
        while (criteria.GaussianCount is null && criteria.Ranking(ClusterCountCriterion.Consensus).ToList() is [var best, .. var others]
            && others.Any(count => count > best) && criteria[best] is { NumberOfClusters: > 1, Shape: { IsFarApart: true } shape } trial
            && (shape.DoubleClusters > 0
                || StructureTest.HasClustersWithin(runner.ReadSample(trial), options.Seed, options.CancellationToken)))
        {
            criteria = new(trials, coarseCount: best);
        }

        return criteria;
    }

    public bool HasNoClusters(Criteria criteria) =>
        criteria.Choices.TryGetValue(ClusterCountCriterion.Consensus, out int count) && criteria[count].Shape is not null
        && criteria.CoarseCount == 1
        && !Views(criteria[count]).Any(rows => StructureTest.HasClusters(rows, count, options.Seed, options.CancellationToken));

    private IEnumerable<Matrix> Views(CompletedClusterTrial trial)
    {
        var rows = runner.ReadSample(trial).Rows;
        return trial.ClusteringModel is EllipticalClusteringModel { CovarianceType: not CovarianceType.Spherical }
            ? RescaledRows.Of(rows).Prepend(rows)
            : [rows];
    }
}
