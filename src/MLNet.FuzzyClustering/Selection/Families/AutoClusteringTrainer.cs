using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Auto;
using MLNet.FuzzyClustering.Selection.Families;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Chooses the kind of model and, unless it is given, the number of clusters. It compares round, noise-aware, elliptical and graph models
/// by how well the data supports the borders between their clusters. It prefers the simpler model unless another is clearly better, and
/// finishes the winner on all rows.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>A known-size vector of <see cref="float"/> or <see cref="double"/>.</description></item>
/// <item><term>Membership</term><description>
/// The row's degree of membership in each cluster, from 0 to 1. The degrees sum to 1, together with Noise.
/// </description></item>
/// <item><term>PredictedLabel</term><description>
/// The key of the cluster with the largest membership, counted from 1. It is 0 if the row cannot be scored.
/// </description></item>
/// <item><term>Score</term><description>The dissimilarity to each cluster, as the chosen model defines it.</description></item>
/// <item><term>Noise</term><description>
/// The degree to which the row belongs to no cluster. It is 0 unless a noise-aware model is chosen.
/// </description></item>
/// </list>
/// Featurize or normalize the columns first if they are in different units.
/// </remarks>
public sealed partial class AutoClusteringTrainer : FuzzyClusteringTrainer<AutoClusteringModel>
{
    /// <summary>The families that are made by fuzzy c-means, which takes sparse and incomplete rows.</summary>
    internal const ClusterFamilies RoundFamilies = ClusterFamilies.Round | ClusterFamilies.NoiseAware;

    internal AutoClusteringTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override AutoClusteringModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        if (options.Previous is { IsUpdate: true, Given: AutoClusteringModel previous })
            return new(Update(input, options, options.Previous, log), [.. previous.Candidates], previous.Reason, previous.ShowsNoClusters);
        var data = RoundSweep.Load(input, options.ForRoundSweep(), log);
        if (options.NumberOfClusters is { } count && data.Rows.FindDistinct(count, options.CancellationToken).Count is var distinct
            && distinct < count)
        {
            throw FitPreparation.TooFewRows(nameof(options.NumberOfClusters), count, distinct, data, options);
        }

        var search = new CandidateSearch(data, options);
        var candidates = search.Run();
        var chosen = CandidateChoice.Choose(candidates);
        bool showsNoClusters = search.Sweep.ShowsNoClusters && chosen.Description.NumberOfSeparatedGroups == 1;
        string reason = string.Join(' ', search.Remarks.Prepend(CandidateChoice.Explain(chosen, candidates, showsNoClusters)));
        if (options.Previous is not null)
            reason = $"The family of the previous model was kept. {reason}";
        log.Info(reason);
        WarnOfChoice(chosen.Description, search, showsNoClusters, log);
        return new(
            chosen.Finish(log), [.. candidates.Select(each => each.Description with { IsChosen = ReferenceEquals(each, chosen) })], reason,
            showsNoClusters);
    }

    /// <summary>Updates the chosen model as its own trainer would, with no new choice.</summary>
    private static FuzzyClusteringModel Update(IRowSource input, Options options, PreviousModel previous, TrainingLog log)
    {
        if (previous.Model is GaussianMixtureModel)
        {
            var mixture = options.CopyTo(new GaussianMixtureTrainer.Options { CovarianceType = CovarianceType.Auto });
            mixture.ContinueFrom(previous);
            return GaussianMixtureFit.Train(FitPreparation.CreateContext(input, mixture, log), mixture, log);
        }

        var round = options.ForRoundSweep().ForCount(previous.Model.NumberOfClusters);
        round.NoiseCluster = previous.Model.HasNoise;
        round.ContinueFrom(previous);
        return FuzzyCMeansTrainer.Train(FitPreparation.CreateContext(input, round, log), round, log);
    }

    private static void WarnOfChoice(ClusteringCandidate chosen, CandidateSearch search, bool showsNoClusters, TrainingLog log)
    {
        // The sweep's warnings are about its own count of round clusters, and some advise options that only a sweep has.
        var ofSweep = search.Sweep.Diagnostics.Where(warning => warning.Code switch
        {
            DiagnosticCode.TimeLimitReached or DiagnosticCode.TiedCounts => false,
            DiagnosticCode.NoClusters => showsNoClusters,
            DiagnosticCode.CountAtMaximum =>
                chosen.Family != ClusterFamilies.Graph && chosen.NumberOfClusters == search.Sweep.Best.NumberOfClusters,
            DiagnosticCode.ClustersOverlap when chosen.NumberOfSeparatedGroups == chosen.NumberOfClusters => false,
            _ => chosen.Family == ClusterFamilies.Round,
        }).ToList();
        ofSweep.ForEach(log.Warn);
        if (search.WasCutShort)
            log.Warn(DiagnosticCode.TimeLimitReached, "The time ran out before all the candidates were tried.", "Raise TimeLimit.");

        // A graph warns of its own borders.
        if (chosen.Family != ClusterFamilies.Graph && 2 * chosen.NumberOfSeparatedGroups <= chosen.NumberOfClusters
            && !ofSweep.Exists(warning => warning.Code is DiagnosticCode.ClustersOverlap or DiagnosticCode.NoClusters))
        {
            log.Warn(
                DiagnosticCode.ClustersOverlap,
                $"The {chosen.NumberOfClusters} clusters make only "
                + $"{MessageFormat.Count(chosen.NumberOfSeparatedGroups, "separated group")}, so their number and borders are uncertain.",
                "Take them as a useful division, and not as groups that stand apart in the data.");
        }
    }
}
