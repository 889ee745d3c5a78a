using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Gath-Geva clustering (1989): fuzzy c-means whose distance is the inverse of a Gaussian density. It finds elliptical clusters of
/// different volumes and sizes. Rows that lie between two clusters influence their shapes less than in a Gaussian mixture.
/// </summary>
/// <remarks>
/// Its input and output columns are the same as those of <see cref="GaussianMixtureTrainer"/> with full covariances. The features need no
/// normalizing.
/// </remarks>
public sealed class GathGevaTrainer : FuzzyClusteringTrainer<GathGevaModel>
{
    // At m = 2 the memberships are the posteriors of a mixture, which do not flatten as the number of features grows.
    private const double DefaultFuzzifier = 2;

    internal GathGevaTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override GathGevaModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var setup = new EllipticalSetup(input, options, log);

        // The reported objective, half of the mixture's, is the sum over the rows of ln Σ u^m d. The plain sum of u^m d would overflow, and
        // one outlier would dominate it.
        var choice = new FuzzifierChoice<EllipticalClusters>(
            setup.Context, options.Fuzzifier, m => new MixtureAlgorithm(setup, MixtureVariant.GathGeva(m)) { ObjectiveFactor = 0.5 },
            () => DefaultFuzzifier);
        var (solution, fuzzifier) = choice.Fit(log);
        return new(setup.Finish(solution, choice.Advise), fuzzifier);
    }

    /// <summary>The options of <see cref="GathGevaTrainer"/>.</summary>
    public sealed class Options : EllipticalClusteringOptions
    {
        /// <summary>The exponent m, above 1 and at most 10. The default, null, is 2, or less if centers would coincide.</summary>
        public double? Fuzzifier { get; set; }

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            previous.RequireSameInUpdate(nameof(Fuzzifier), Fuzzifier, ((GathGevaModel)previous.Model).Fuzzifier);
        }

        internal override void Check()
        {
            base.Check();
            OptionCheck.CheckFuzzifier(Fuzzifier, MembershipRule.LargestExponent);
        }
    }
}
