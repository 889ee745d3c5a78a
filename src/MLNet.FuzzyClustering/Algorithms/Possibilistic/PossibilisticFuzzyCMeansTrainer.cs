using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Possibilistic;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Possibilistic fuzzy c-means (Pal et al., 2005): gives a row both the memberships of fuzzy c-means, which keep the centers apart,
/// and typicalities, which show the outliers.
/// </summary>
/// <remarks>
/// It has the columns of <see cref="FuzzyCMeansTrainer"/>, and also Typicality, which holds a degree in [0, 1] for each cluster that does
/// not depend on the other clusters. Features in different units need normalizing first.
/// </remarks>
public sealed class PossibilisticFuzzyCMeansTrainer : FuzzyClusteringTrainer<PossibilisticFuzzyCMeansModel>
{
    // The typicality exponents to try in turn. With many features, the rows of other clusters are not much further from a center than its
    // own rows, and at an exponent of 2 they pull it away.
    private static readonly double[] Exponents = [2, .. PossibilisticWeighting.LowerExponents];

    internal PossibilisticFuzzyCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override PossibilisticFuzzyCMeansModel Train(IRowSource input, TrainingLog log)
    {
        const string Advice = "The typicalities drew them together. Raise MembershipWeight, or ask for fewer clusters.";
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        PossibilisticWeighting[] weightings = Array.ConvertAll(
            options.TypicalityExponent is { } given ? [given] : Exponents,
            exponent => new PossibilisticWeighting(options.MembershipWeight, options.TypicalityWeight, exponent));
        return new(PossibilisticFit.Run(context, options, weightings, Advice, log), options.MissingValues);
    }

    /// <summary>
    /// The options of <see cref="PossibilisticFuzzyCMeansTrainer"/>. A row's weight in a center is a u^m + b t^η, for its membership u and
    /// its typicality t.
    /// </summary>
    public sealed class Options : PossibilisticOptions
    {
        /// <summary>The weight a of the memberships, from 1e-6 to 1e6. A larger one keeps centers apart. The default is 1.</summary>
        public double MembershipWeight { get; set; } = 1;

        /// <summary>
        /// The weight b of the typicalities, from 1e-6 to 1e6. A larger one lets outliers move the centers less, and lowers every
        /// typicality. The default is 1.
        /// </summary>
        public double TypicalityWeight { get; set; } = 1;

        /// <summary>
        /// The exponent η of the typicalities, above 1 and at most 10. Near 1 the typicalities are almost 0 or 1. The default, null, is 2,
        /// or less if centers would merge.
        /// </summary>
        public double? TypicalityExponent { get; set; }

        /// <summary>The name of the output column that holds the vector of typicalities. The default is "Typicality".</summary>
        public string TypicalityColumnName { get; set; } = "Typicality";

        private protected override OutputColumn[] AdditionalOutputs => [new(OutputKind.Typicality, TypicalityColumnName)];

        internal override void ContinueFrom(PreviousModel previous)
        {
            base.ContinueFrom(previous);
            var model = (PossibilisticFuzzyCMeansModel)previous.Model;
            previous.RequireSameInUpdate(nameof(MembershipWeight), MembershipWeight, model.MembershipWeight);
            previous.RequireSameInUpdate(nameof(TypicalityWeight), TypicalityWeight, model.TypicalityWeight);
            previous.RequireSameInUpdate(nameof(TypicalityExponent), TypicalityExponent, model.TypicalityExponent);
            TypicalityExponent ??= model.TypicalityExponent;
        }

        internal override void Check()
        {
            base.Check();
            CheckFactor(MembershipWeight, nameof(MembershipWeight));
            CheckFactor(TypicalityWeight, nameof(TypicalityWeight));
            OptionCheck.Require(
                TypicalityExponent is null or (> 1 and <= MembershipRule.LargestExponent), nameof(TypicalityExponent),
                TypicalityExponent ?? 0, "It must be greater than 1 and at most 10: 2 is usual. Leave it null to have it chosen.");
        }
    }
}
