using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.KLFuzzyCMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Fuzzy c-means regularized by K-L information (Ichihashi, Miyagishi and Honda, 2001): a Gaussian mixture whose fuzziness can be set,
/// or annealed, and which can have clusters of fixed volume and a noise cluster.
/// </summary>
/// <remarks>
/// Its input and output columns are the same as those of <see cref="GaussianMixtureTrainer"/>. With a noise cluster there is also a Noise
/// column, the degree to which the row belongs to no cluster, and the memberships sum to 1 minus that degree. The features need no
/// normalizing, unless the covariances are spherical.
/// </remarks>
public sealed class KLFuzzyCMeansTrainer : FuzzyClusteringTrainer<KLFuzzyCMeansModel>
{
    internal KLFuzzyCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override KLFuzzyCMeansModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        var (algorithm, solution) = CovarianceChoice.Fit(context, options, log, setup => new KLAlgorithm(setup, options));
        double lambda = algorithm.GetVariant(solution.Parameters).Temperature;

        // An update reports an infinite change for as long as annealing is in progress.
        if (double.IsInfinity(solution.Run.Change))
        {
            log.Warn(
                DiagnosticCode.AnnealingCutShort,
                $"Training did not converge: the iterations ran out during annealing, at a lambda of "
                + $"{MessageFormat.Number(lambda, digits: 3)}, which the model keeps.",
                $"Raise MaximumNumberOfIterations well above {Annealing.Steps(options.Lambda)}.");
        }

        if (options.HasNoise)
            FitReport.WarnOfNoise(solution, log, "ask for more clusters, or set a larger NoiseLogVolume.");
        string advice = Advise(options);
        return new(algorithm.Setup.Finish(solution, () => advice, advice), lambda);
    }

    private static string Advise(Options options) =>
        options.Lambda > MixtureVariant.GaussianLambda
            ? $"Lambda is {MessageFormat.Number(options.Lambda)}, and centers merge above 2. Lower it."
        : options.LogVolumes is not null ? "LogVolumes may be too large for the clusters. Lower them, or ask for fewer clusters."
        : options.Annealing ? "Annealing merges similar clusters while lambda is high. Turn it off, or ask for fewer clusters."
        : "Ask for fewer clusters.";

    /// <summary>The options of <see cref="KLFuzzyCMeansTrainer"/>.</summary>
    public sealed class Options : MixtureOptions
    {
        /// <summary>
        /// The weight λ of the K-L information, from 0 to 1,000. At 0 the partition is hard, at 2 the model is a Gaussian mixture, and
        /// above that it is fuzzier. The default is 2.
        /// </summary>
        public double Lambda { get; set; } = MixtureVariant.GaussianLambda;

        /// <summary>
        /// Whether λ starts at 11.5 and falls to <see cref="Lambda"/>. It takes 53 iterations to reach 2, and 97 to reach 0. Annealing
        /// escapes poor starts when the clusters differ in spread, but it merges clusters that are alike. The default is false.
        /// </summary>
        public bool Annealing { get; set; }

        /// <summary>
        /// Fixes the natural logarithm of each covariance's determinant, in the units of the feature column. Give one finite value for all
        /// clusters or, with initial centers, one for each. A cluster then adapts only its shape. The default, null, leaves the volumes
        /// free.
        /// </summary>
        public double[]? LogVolumes { get; set; }

        /// <summary>
        /// Whether to add a wide cluster of fixed volume, which takes the outliers so that they do not distort the other clusters. The
        /// default is false, but setting <see cref="NoiseLogVolume"/> also adds one.
        /// </summary>
        public bool NoiseCluster { get; set; }

        /// <summary>
        /// The natural logarithm of the determinant of the noise cluster's covariance, in the units of the feature column. It may be any
        /// finite number. The default, null, uses that of 1.5 times the data's covariance.
        /// </summary>
        public double? NoiseLogVolume { get; set; }

        /// <summary>
        /// The name of the output column with each row's degree of noise, if there is a noise cluster. The default is "Noise".
        /// </summary>
        public string NoiseColumnName { get; set; } = DefaultNoiseColumnName;

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.KnownLabelColumnName"/>
        public string? KnownLabelColumnName { get; set; }

        internal override string? KnownLabels => KnownLabelColumnName;

        internal bool HasNoise => NoiseCluster || NoiseLogVolume is not null;

        private protected override OutputColumn[] AdditionalOutputs => HasNoise ? [new(OutputKind.Noise, NoiseColumnName)] : [];

        internal override FuzzyClusteringOptions Copy()
        {
            var copy = (Options)base.Copy();
            copy.LogVolumes = LogVolumes?.ToArray();
            return copy;
        }

        /// <summary>Tied covariances cannot have different volumes.</summary>
        internal override bool Allows(CovarianceType type) => type != CovarianceType.Tied || !(LogVolumes?.Distinct().Count() > 1);

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            var model = (KLFuzzyCMeansModel)previous.Model;
            PreviousModel.RequireSame(nameof(NoiseCluster), HasNoise, model.HasNoise);
            previous.RequireSameInUpdate(nameof(Lambda), Lambda, model.Lambda);

            // Annealing would merge the previous clusters before it parted them again.
            Annealing = false;
        }

        internal override void Check()
        {
            const string FiniteVolume = "Give the natural logarithm of a determinant, which is finite.";
            base.Check();
            Require(Lambda is >= 0 and <= 1000, nameof(Lambda), Lambda, "Set it to a number from 0 to 1000: 2 gives a Gaussian mixture.");
            CheckPerCluster(LogVolumes, nameof(LogVolumes), double.IsFinite, FiniteVolume);
            Require(double.IsFinite(NoiseLogVolume ?? 0), nameof(NoiseLogVolume), NoiseLogVolume ?? 0, FiniteVolume);
            if (!Allows(CovarianceType))
                throw OptionError(nameof(LogVolumes), "differ, but tied covariances have one volume. Set CovarianceType to Proportional.");
        }
    }
}
