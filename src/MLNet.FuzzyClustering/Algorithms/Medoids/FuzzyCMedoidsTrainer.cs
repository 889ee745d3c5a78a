using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Medoids;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Fuzzy c-medoids (Krishnapuram, Joshi, Nasraoui and Yi, 2001): fuzzy c-means whose centers are rows of the data. It needs only the
/// distances between rows, so those can be precomputed by any measure, such as Gower's distance, edit distance or time warping.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>
/// A known-size vector of <see cref="float"/> or <see cref="double"/>: the row's features, or its distance to each training row.
/// </description></item>
/// <item><term>Membership</term><description>The row's degree of membership in each cluster. The degrees sum to 1.</description></item>
/// <item><term>PredictedLabel</term><description>
/// The key of the cluster with the largest membership, counted from 1. It is 0 if the row cannot be scored.
/// </description></item>
/// <item><term>Score</term><description>The distance to each medoid, squared if it is Euclidean.</description></item>
/// </list>
/// Normalize features first if they are in different units, but never precomputed distances. Rows with NaN among their features are
/// skipped.
/// </remarks>
public sealed class FuzzyCMedoidsTrainer : FuzzyClusteringTrainer<FuzzyCMedoidsModel>
{
    // A medoid that is read again may differ by this share of the longest coordinate in working units, which are rounded to floats.
    private const double RoundingShare = 1e-6;

    internal FuzzyCMedoidsTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override FuzzyCMedoidsModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        var (solution, fuzzifier) = new MedoidSearch(context, options.Distance).Fit(options.Fuzzifier, log);
        var summary = FitReport.Summarize(context, solution, log, () => "Lower Fuzzifier, or ask for fewer clusters.");
        var medoids = solution.Parameters.Select(solution.Order);
        var rows = input.ReadRows(medoids.Numbers);
        var centers = Matrix.FromRows([.. rows.Select((row, c) => Restore(medoids.Points.SelectRows([c]), row.Features, context.Data))]);
        return new(centers, summary, fuzzifier, options.Distance, Array.ConvertAll(rows, row => row.Position));
    }

    /// <summary>
    /// Returns a medoid exactly as its source gives it. If the source has given another row this time, as one that shuffles does, it
    /// returns the rounded values that training has held.
    /// </summary>
    private static double[] Restore(Matrix held, double[] read, TrainingData data)
    {
        if (data.Source.Request.Rules.ToUnitLength)
            UnitLength.TryScale(read, read);
        double allowed = RoundingShare * held.Values.Max(Math.Abs);
        return read.Length == held.Columns
            && data.Units.ToWorking(Matrix.FromRows([read])).Values.Zip(held.Values)
                .All(pair => Math.Abs(pair.First - pair.Second) <= allowed)
                ? read
                : data.Units.ToUserUnits(held).Values;
    }

    /// <summary>
    /// The options of <see cref="FuzzyCMedoidsTrainer"/>. If initial centers are given, each is replaced by the row nearest to it.
    /// </summary>
    public sealed class Options : FixedCountClusteringOptions
    {
        /// <summary>
        /// The exponent m, above 1 and at most 10. The default, null, is 1.5, or less where that would draw the medoids together.
        /// </summary>
        public double? Fuzzifier { get; set; }

        /// <summary>
        /// How two rows are compared. With <see cref="DistanceMetric.Precomputed"/>, the training rows form a square matrix, in which slot
        /// k of a row is its distance to row k. Those distances are used as they are, and need not be symmetric. The default is
        /// <see cref="DistanceMetric.Euclidean"/>, which is squared.
        /// </summary>
        public DistanceMetric Distance { get; set; }

        internal override RowRules RowRules => new(
            MissingValues: null,
            ToUnitLength: Distance == DistanceMetric.Cosine,
            SideColumns: [Distance == DistanceMetric.Precomputed ? new DistanceMatrixColumn(FeatureColumnName) : new RowNumberColumn()],
            TakesSparse: Distance is DistanceMetric.Euclidean or DistanceMetric.Cosine);

        internal override void ContinueFrom(PreviousModel previous)
        {
            if (previous.Model.DistanceSlots is not null)
            {
                throw PreviousModel.Mismatch(
                    "A model of precomputed distances cannot be retrained or updated, because nothing tells which of the new rows are "
                        + "its medoids.",
                    "Fit without the previous model.");
            }

            if (previous.IsUpdate)
                throw previous.CannotUpdate("its centers are rows, which cannot be chosen without the earlier ones");

            base.ContinueFrom(previous);
            PreviousModel.RequireSame(nameof(Distance), Distance, ((FuzzyCMedoidsModel)previous.Model).Distance);
        }

        internal override void Check()
        {
            base.Check();
            OptionCheck.CheckFuzzifier(Fuzzifier, MembershipRule.LargestExponent);
            OptionCheck.CheckEnum(Distance, nameof(Distance));
        }

        internal override void CheckRows(TrainingData data)
        {
            if (RowRules.DistanceMatrix is not { } matrix)
                return;

            matrix.RequireSquare(data.Statistics.SourceRows, data.Rows.Dimensions);
            if (new MatrixSpace(data.Units).FindWrongDiagonal((LocalRows)data.Rows) is { } row)
                throw matrix.WrongDiagonal(row);
        }
    }
}
