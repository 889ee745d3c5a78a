using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.GustafsonKessel;
using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Gustafson-Kessel clustering (1979): fuzzy c-means in which each cluster adapts its distance to its own shape. It finds long and
/// flat clusters of similar volume.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>A known-size vector of at most 256 floats or doubles.</description></item>
/// <item><term>Membership</term><description>The row's degree of membership in each cluster. The degrees sum to 1.</description></item>
/// <item><term>PredictedLabel</term><description>
/// The key of the cluster with the largest membership, counted from 1. It is 0 if the row cannot be scored.
/// </description></item>
/// <item><term>Score</term><description>The squared distance to each center, in that cluster's own norm.</description></item>
/// </list>
/// The features need no normalizing, unless <see cref="Options.Shrinkage"/> or <see cref="Options.MaximumConditionNumber"/> is set.
/// </remarks>
public sealed class GustafsonKesselTrainer : FuzzyClusteringTrainer<GustafsonKesselModel>
{
    internal GustafsonKesselTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override GustafsonKesselModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var setup = new EllipticalSetup(input, options, log);

        // When all centers collapse to the mean, every cluster has the covariance of the whole data. So the collapse bound of fuzzy c-means
        // applies in the coordinates that whiten that covariance.
        var choice = new FuzzifierChoice<EllipticalClusters>(
            setup.Context, options.Fuzzifier, m => new GustafsonKesselAlgorithm(setup, options, m),
            () => CollapseBound.DefaultFuzzifier(setup.InitialClusters.Whiten(setup.Estimator.WholeData.Covariance), setup.Context.Runner));
        var (solution, fuzzifier) = choice.Fit(log);
        return new(setup.Finish(solution, choice.Advise), fuzzifier, options.GetVolumes());
    }

    /// <summary>The options of <see cref="GustafsonKesselTrainer"/>.</summary>
    public sealed class Options : EllipticalClusteringOptions
    {
        /// <summary>The exponent m, above 1 and at most 10. The default, null, chooses it from the data.</summary>
        public double? Fuzzifier { get; set; }

        /// <summary>
        /// The volume ρ of each cluster, from 1e-12 to 1e12, which is the determinant of the matrix that defines its distance. Give one
        /// value for all clusters or, with initial centers, one for each. A larger value makes every row farther from that cluster, so the
        /// cluster gets <i>fewer</i> rows. The default, null, uses 1 for all.
        /// </summary>
        public double[]? Volumes { get; set; }

        /// <summary>
        /// The parameter γ of Babuška, van der Veen and Kaymak (2002), from 0 to 1: the share of each covariance that is replaced by a
        /// spherical one with the volume of the whole data. It stabilizes clusters that have few rows, and at 1 the result is that of fuzzy
        /// c-means. The default is 0.
        /// </summary>
        public double Shrinkage { get; set; }

        /// <summary>
        /// The parameter β of Babuška, van der Veen and Kaymak (2002), 1 or more: the largest allowed ratio of a covariance's largest
        /// eigenvalue to its smallest. The default, null, sets no limit. The paper's 1e15 would distort features in very different units,
        /// and the regularization already keeps a covariance usable.
        /// </summary>
        public double? MaximumConditionNumber { get; set; }

        internal double[] GetVolumes() => ExpandPerCluster(Volumes ?? [1]);

        internal override FuzzyClusteringOptions Copy()
        {
            var copy = (Options)base.Copy();
            copy.Volumes = Volumes?.ToArray();
            return copy;
        }

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            var model = (GustafsonKesselModel)previous.Model;
            previous.RequireSameInUpdate(nameof(Fuzzifier), Fuzzifier, model.Fuzzifier);
            Volumes ??= [.. model.Volumes];
        }

        internal override void Check()
        {
            base.Check();
            CheckFuzzifier(Fuzzifier, MembershipRule.LargestExponent);
            CheckPerCluster(
                Volumes, nameof(Volumes), volume => volume is >= 1e-12 and <= 1e12, "Give values from 1e-12 to 1e12: 1 is usual.");
            Require(Shrinkage is >= 0 and <= 1, nameof(Shrinkage), Shrinkage, "Set it to a share from 0 to 1.");
            Require(
                MaximumConditionNumber is null or >= 1, nameof(MaximumConditionNumber), MaximumConditionNumber ?? 0,
                "Set it to 1 or more, or leave it null for no limit.");
        }
    }
}
