using MLNet.FuzzyClustering.Numerics.Linear;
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
            && others.Any(count => count > best) && criteria[best] is { NumberOfClusters: > 1, Shape: { IsFarApart: true } shape } trial)
        {
            // A trainer may give a rare group its own cluster only after it has cut up the large ones, which is too high a price.
            var finer = new Criteria(trials, coarseCount: best);
            bool isClean = finer[finer.Choices[ClusterCountCriterion.Consensus]].Shape is { RunsTogether: false } next
                && (next.DoubleClusters < shape.DoubleClusters || next.Overlap <= shape.Overlap);
            if (!((shape.DoubleClusters > 0 && isClean) || HasClustersWithin(trial)))
                break;
            criteria = finer;
        }

        return criteria;
    }

    /// <summary>The test is of a small sample, which can miss many clusters or a rare one. Separated clusters need no test.</summary>
    public bool HasNoClusters(Criteria criteria) =>
        criteria.Choices.TryGetValue(ClusterCountCriterion.Consensus, out int count) && criteria[count].Shape is { IsSeparated: false }
        && criteria.CoarseCount == 1
        && !Views(criteria[count]).Any(rows => StructureTest.HasClusters(rows, count, options.Seed, options.CancellationToken));

    private bool HasClustersWithin(CompletedClusterTrial trial)
    {
        var (sample, labels) = runner.ReadSample(trial);
        return StructureTest.HasClustersWithin(sample, labels, options.Seed, options.CancellationToken);
    }

    private IEnumerable<Matrix> Views(CompletedClusterTrial trial)
    {
        var sample = runner.ReadSample(trial).Sample;
        var rows = sample.Rows.SelectRows(sample.DrawUnweighted());
        return trial.ClusteringModel is EllipticalClusteringModel { CovarianceType: not CovarianceType.Spherical }
            ? RescaledRows.Of(rows).Prepend(rows)
            : [rows];
    }
}
