using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Selection.Shapes;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>
/// The steps of a <see cref="Sweep"/>'s choice that have to read the rows again: the test for clusters within clusters, and the test of
/// whether the data has any clusters.
/// </summary>
internal sealed class SweepStructureChecks(TrialRunner runner, EvaluationOptions options)
{
    /// <summary>
    /// Computes the criteria for the trials. A distant outlier or group dominates every measure and can make too small a count win. So
    /// while the consensus's choice has far-apart clusters and one of them contains clusters, the consensus chooses again among the larger
    /// counts.
    /// </summary>
    public Criteria ComputeCriteria(ClusterTrial[] trials)
    {
        var criteria = new Criteria(trials);
        while (criteria.GaussianCount is null && criteria.Ranking(ClusterCountCriterion.Consensus).ToList() is [var best, .. var others]
            && others.Any(count => count > best) && criteria[best] is { NumberOfClusters: > 1, Shape: { IsFarApart: true } shape } trial)
        {
            // A trainer may give a rare group its own cluster only after it has split the large clusters. Such a finer partition is not
            // accepted just because one of the present clusters is bimodal.
            var finer = new Criteria(trials, coarseCount: best);
            bool isFinerAcceptable = finer[finer.Choices[ClusterCountCriterion.Consensus]].Shape is { HasHighOverlap: false } next
                && (next.BimodalClusters < shape.BimodalClusters || next.Overlap <= shape.Overlap);
            if (!((shape.BimodalClusters > 0 && isFinerAcceptable) || HasClustersWithin(trial)))
                break;
            criteria = finer;
        }

        return criteria;
    }

    /// <summary>
    /// Whether the data shows no clusters. The <see cref="StructureTest"/> uses a small sample, in which it can miss many clusters or a
    /// rare one. It is therefore skipped if the consensus's clusters are well separated, or if clusters within clusters were found.
    /// </summary>
    public bool HasNoClusters(Criteria criteria) =>
        criteria.Choices.TryGetValue(ClusterCountCriterion.Consensus, out int count) && criteria[count].Shape is { IsSeparated: false }
        && criteria.CoarseCount == 1
        && !RowsToTest(criteria[count]).Any(rows => StructureTest.HasClusters(rows, count, options.Seed, options.CancellationToken));

    private bool HasClustersWithin(CompletedClusterTrial trial)
    {
        var (sample, labels) = runner.ReadSample(trial);
        return StructureTest.HasClustersWithin(sample, labels, options.Seed, options.CancellationToken);
    }

    /// <summary>
    /// Returns the versions of a trial's sample (each rows x features) in which to look for clusters: the rows as they are and, for a model
    /// with non-spherical covariances, their <see cref="RescaledRows"/>.
    /// </summary>
    private IEnumerable<Matrix> RowsToTest(CompletedClusterTrial trial)
    {
        var sample = runner.ReadSample(trial).Sample;
        var rows = sample.Rows.SelectRows(sample.DrawUnweighted());
        return trial.ClusteringModel is EllipticalClusteringModel { CovarianceType: not CovarianceType.Spherical }
            ? RescaledRows.Of(rows).Prepend(rows)
            : [rows];
    }
}
