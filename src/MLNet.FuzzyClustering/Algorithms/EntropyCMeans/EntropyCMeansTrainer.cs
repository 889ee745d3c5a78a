using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Entropy-regularized c-means (Miyamoto and Mukaidono, 1997): memberships fall as exp(−d / λ) with the squared distance d. Unlike
/// those of fuzzy c-means, they go to 0 and 1 far from the boundaries, however far the row is from the centers.
/// </summary>
/// <remarks>
/// Its input and output columns are the same as those of <see cref="FuzzyCMeansTrainer"/>. Normalize the features first if they are in
/// different units.
/// </remarks>
public sealed class EntropyCMeansTrainer : FuzzyClusteringTrainer<EntropyCMeansModel>
{
    internal EntropyCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override EntropyCMeansModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        var previous = (EntropyCMeansModel?)options.Previous?.Model;
        var lambda = options.Lambda is { } given ? new([given], LengthExponent: 0) : previous?.ExactLambda ?? ChooseLambda(context);
        if (options.Lambda is null && previous is null)
            log.Info($"Chose a lambda of {MessageFormat.Number(lambda.InUserUnits()[0], digits: 4)} from the data.");

        var rule = new SoftMinimum(lambda.ToWorking(context.Data.Units)[0]);
        var algorithm =
            new CenterAlgorithm(
                rule, Geometry.Euclidean, options.NumberOfClusters, SoftMinimum.LeastContrast(context.Data.Rows.Dimensions));
        var solution = context.Fit(algorithm with { Previous = context.Settings.Previous });
        RoundFitChecks.Warn(context, solution, log);
        var summary = FitReport.Summarize(context, solution, log, () => options.Lambda is null
            ? "Ask for fewer clusters, or set a lower Lambda."
            : $"Lambda is {MessageFormat.Number(options.Lambda.Value)}, which is too high for this data or this many clusters. "
                + "It is a squared distance: lower it, or leave it null to have it chosen from the data.");
        return new(solution.GetCenters(context.Data.Units), summary, options.MissingValues, lambda);
    }

    /// <summary>
    /// Chooses λ as twice the variance per feature within the clusters of hard c-means. The memberships are then the posteriors of
    /// spherical Gaussians with that variance. Two centers merge only when λ reaches twice the largest variance of their combined rows,
    /// which is larger.
    /// </summary>
    private static SquaredLengths ChooseLambda(FitContext context)
    {
        var hard = CenterAlgorithm.Hard(Geometry.Euclidean, context.Settings.Clusters);
        var run = context.FitOnSample(hard);
        double weight = Enumerable.Range(0, hard.Clusters)
            .Sum(NearestCenterStatistics.Compute(run.Parameters, run.Rows, context.Runner).Weight);
        double lambda = 2 * run.Objective / weight / run.Rows.Dimensions;
        return new([Math.Max(lambda, Math.Pow(WorkingUnits.ShortestLength, 2))], context.Data.Units.LengthExponent);
    }

    /// <summary>The options of <see cref="EntropyCMeansTrainer"/>.</summary>
    public sealed class Options : CMeansOptions
    {
        /// <summary>
        /// The weight λ of the entropy term, above 0 and in the squared units of the feature column. Memberships even out as it grows. The
        /// default, null, uses twice the variance per feature within the clusters of hard c-means.
        /// </summary>
        public double? Lambda { get; set; }

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            previous.RequireSameInUpdate(nameof(Lambda), Lambda, ((EntropyCMeansModel)previous.Model).Lambda);
        }

        internal override void Check()
        {
            base.Check();
            OptionCheck.RequirePositive(
                Lambda, nameof(Lambda), ", or leave it null to have it chosen from the data. HardCMeans is the limit at 0");
        }
    }
}
