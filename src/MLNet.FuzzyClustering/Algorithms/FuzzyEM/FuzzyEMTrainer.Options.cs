using MLNet.FuzzyClustering.Algorithms.FuzzyEM;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

public sealed partial class FuzzyEMTrainer
{
    /// <summary>The options of <see cref="FuzzyEMTrainer"/>.</summary>
    /// <remarks>
    /// Name the two support columns for intervals, and the two core columns as well for trapezoids. For triangles, give both core columns
    /// the same name. If no column is named, the feature column holds precise and missing values.
    /// </remarks>
    public sealed class Options : MixtureOptions
    {
        private const double MostDegreesOfFreedom = 1e15;

        /// <summary>
        /// Creates the options with their default values. The covariances are <see cref="CovarianceType.Diagonal"/> by default, and cannot
        /// be full.
        /// </summary>
        public Options() => CovarianceType = CovarianceType.Diagonal;

        /// <summary>
        /// The name of the input column that holds the least possible values, with −∞ where there is no limit. The default, null, uses
        /// <see cref="CoreLowerColumnName"/>.
        /// </summary>
        public string? SupportLowerColumnName { get; set; }

        /// <summary>
        /// The name of the input column that holds the least fully possible values. The default, null, uses
        /// <see cref="SupportLowerColumnName"/>.
        /// </summary>
        public string? CoreLowerColumnName { get; set; }

        /// <summary>
        /// The name of the input column that holds the greatest fully possible values. The default, null, uses
        /// <see cref="SupportUpperColumnName"/>.
        /// </summary>
        public string? CoreUpperColumnName { get; set; }

        /// <summary>
        /// The name of the input column that holds the greatest possible values, with +∞ where there is no limit. The default, null, uses
        /// <see cref="CoreUpperColumnName"/>.
        /// </summary>
        public string? SupportUpperColumnName { get; set; }

        /// <summary>
        /// The name of an output column that holds each feature's expected precise value. The default, null, adds no such column.
        /// </summary>
        public string? ExpectedValueColumnName { get; set; }

        /// <summary>
        /// The degrees of freedom m₀ of an inverse-Wishart prior on the variances: above 0 and at most 1e15. For D features, the prior
        /// weighs as much as m₀ + D + 1 rows in each cluster. The default, null, is no prior, or D + 2 if <see cref="PriorScales"/> is set.
        /// </summary>
        public double? PriorDegreesOfFreedom { get; set; }

        /// <summary>
        /// The scale λ of the inverse-Wishart prior on the variances, above 0, in the squared units of the feature column: one for all
        /// features, or one for each. The prior pulls a variance toward λ / (m₀ + D + 1). The default, null, is no prior or, if
        /// <see cref="PriorDegreesOfFreedom"/> is set, each feature's variance divided by C^(2/D) for C clusters.
        /// </summary>
        public double[]? PriorScales { get; set; }

        internal bool HasPrior => PriorDegreesOfFreedom is not null || PriorScales is not null;

        internal override RowRules RowRules => new(MissingValues: null, SideColumns: [new KnotColumns(
            SupportLowerColumnName ?? CoreLowerColumnName ?? FeatureColumnName,
            CoreLowerColumnName ?? SupportLowerColumnName ?? FeatureColumnName,
            CoreUpperColumnName ?? SupportUpperColumnName ?? FeatureColumnName,
            SupportUpperColumnName ?? CoreUpperColumnName ?? FeatureColumnName)]);

        private protected override OutputColumn[] AdditionalOutputs =>
            ExpectedValueColumnName is { } name ? [new(OutputKind.ExpectedValue, name)] : [];

        internal override FuzzyClusteringOptions Copy()
        {
            var copy = (Options)base.Copy();
            copy.PriorScales = PriorScales?.ToArray();
            return copy;
        }

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            PriorDegreesOfFreedom ??= ((FuzzyEMModel)previous.Model).PriorDegreesOfFreedom;
        }

        internal override void Check()
        {
            if (CovarianceType is not (CovarianceType.Diagonal or CovarianceType.Spherical))
            {
                throw OptionError(nameof(CovarianceType), $"is {CovarianceType}, but fuzzy EM takes the features of a cluster to be "
                    + "independent. Set it to Diagonal or Spherical.");
            }

            base.Check();
            CheckPair(SupportLowerColumnName, nameof(SupportLowerColumnName), SupportUpperColumnName, nameof(SupportUpperColumnName));
            CheckPair(CoreLowerColumnName, nameof(CoreLowerColumnName), CoreUpperColumnName, nameof(CoreUpperColumnName));
            if (FeatureColumnName != DefaultFeatureColumnName && !Columns.Inputs.Contains(FeatureColumnName))
            {
                throw OptionError(nameof(FeatureColumnName), $"is '{FeatureColumnName}', but the columns of the knots take its place. "
                    + "Leave it unset. For the peaks of triangles, name the column in both CoreLowerColumnName and CoreUpperColumnName.");
            }

            Require(
                PriorDegreesOfFreedom is null or (> 0 and <= MostDegreesOfFreedom), nameof(PriorDegreesOfFreedom),
                PriorDegreesOfFreedom ?? 0, "Set it to a number above 0 and at most 1e15: the number of features plus 2 is usual.");
            if (PriorScales is [])
                throw OptionError(nameof(PriorScales), "is empty. Give one value for all features, or one for each, or null.");
            foreach (double scale in PriorScales ?? [])
                RequirePositive(scale, nameof(PriorScales));
        }

        internal override void CheckWidth(int dimensions)
        {
            base.CheckWidth(dimensions);
            if (PriorScales is { Length: > 1 and int count } && count != dimensions)
            {
                throw OptionError(nameof(PriorScales), $"has {count} values, but the feature column '{Columns.Features}' has {dimensions}. "
                    + "Give one value for all features, or one for each.");
            }
        }

        private static void CheckPair(string? lower, string lowerOption, string? upper, string upperOption)
        {
            CheckOptionalName(lower, lowerOption);
            CheckOptionalName(upper, upperOption);
            if ((lower is null) != (upper is null))
            {
                var (unset, set) = lower is null ? (lowerOption, upperOption) : (upperOption, lowerOption);
                throw OptionError(unset, $"is null, but {set} is '{lower ?? upper}'. Name both or neither. They may be the same column.");
            }
        }
    }
}
