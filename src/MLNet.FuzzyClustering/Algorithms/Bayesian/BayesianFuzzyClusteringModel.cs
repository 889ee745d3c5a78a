using System.Buffers;
using MLNet.FuzzyClustering.Algorithms.Bayesian;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The most probable clusters that <see cref="BayesianFuzzyClusteringTrainer"/> found. A row gets its most probable memberships, which
/// sum to 1. Nothing is sampled in scoring.
/// </summary>
[SavedAs("BayesianFuzzyClustering")]
public sealed class BayesianFuzzyClusteringModel : CMeansModel
{
    private readonly MembershipSolver _solver;
    private readonly ChainReport _chain;

    internal BayesianFuzzyClusteringModel(Matrix centers, TrainingSummary summary, MembershipSolver solver, ChainReport chain)
        : base(centers, summary, MissingValueHandling.SkipRow) => (_solver, _chain) = (solver, chain);

    /// <summary>Reads the fields that <see cref="Write"/> saved, and checks that they fit the number of clusters and features.</summary>
    internal BayesianFuzzyClusteringModel(ModelReader reader)
        : base(reader)
    {
        static bool IsShare(double value) => value is >= 0 and <= 1;
        _solver = new(
            reader.ReadDouble(BayesianFuzzyClusteringTrainer.Options.IsFuzzifier, "fuzzifier"),
            reader.ReadDouble(BayesianFuzzyClusteringTrainer.Options.IsAlpha, "alpha"),
            reader.ReadDouble(OptionCheck.IsPositive, "membership floor"));
        _chain = new(
            reader.ReadDouble(IsShare, "acceptance rate"), reader.ReadDouble(IsShare, "acceptance rate"), reader.ReadMatrix(),
            reader.ReadMatrix());
        BinaryFields.Require(_solver.EffectiveFloor * NumberOfClusters < 1, "its membership floor is too high");
        BinaryFields.Require(
            new[] { _chain.Means, _chain.Deviations }.All(part => (part.Rows, part.Columns) == (NumberOfClusters, NumberOfFeatures)),
            "its posterior does not match its centers");
    }

    /// <summary>The exponent m that the model was trained with, whether it was given or chosen from the data.</summary>
    public double Fuzzifier => _solver.Fuzzifier;

    /// <summary>The concentration α of the memberships' Dirichlet prior.</summary>
    public double Alpha => _solver.Alpha;

    /// <summary>
    /// The lower bound on a membership. It applies only if <see cref="Alpha"/> is below 1 and <see cref="Fuzzifier"/> is above 0.
    /// </summary>
    public double MembershipFloor => _solver.Floor;

    /// <summary>
    /// The share of the proposed memberships that the Markov chain accepted. If it is near 0, the chain has explored little.
    /// </summary>
    public double MembershipAcceptanceRate => _chain.MembershipAcceptance;

    /// <summary>
    /// The share of the proposed centers that the Markov chain accepted. It is 1 if they were drawn from their exact distribution.
    /// </summary>
    public double CenterAcceptanceRate => _chain.CenterAcceptance;

    /// <summary>
    /// Each center's posterior mean over the second half of the Markov chain (clusters x features), in the units of the feature column.
    /// These means usually lie nearer to one another than the most probable centers do.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> PosteriorMeans => _chain.Means.AsReadOnly();

    /// <summary>
    /// Each center's posterior standard deviation about its <see cref="PosteriorMeans"/> (clusters x features), in the units of the feature
    /// column. It is the model's uncertainty about the center, under its assumed variance of 1. It is neither the size of a cluster nor a
    /// confidence interval.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> PosteriorDeviations => _chain.Deviations.AsReadOnly();

    internal override double AnnotatedFuzzifier => Fuzzifier >= 1 ? Fuzzifier : double.NaN;

    private FuzzyMemberships ClosedForm => field ??= new(Fuzzifier);

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.WriteDoubles([Fuzzifier, Alpha, MembershipFloor, MembershipAcceptanceRate, CenterAcceptanceRate]);
        writer.WriteMatrix(_chain.Means);
        writer.WriteMatrix(_chain.Deviations);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        if (!_solver.IsFuzzyCMeans)
        {
            throw CannotExport(FormattableString.Invariant($"with an Alpha of {Alpha} and a Fuzzifier of {Fuzzifier}, a ")
                + "row's memberships come from a search. Train with an Alpha of 1 and a Fuzzifier above 1, or score in ML.NET.");
        }

        var distances = ExportDistances<Squared>(features).Distances;
        return new(
            distances.RowMax() < double.PositiveInfinity, ToUserUnits(distances), MembershipFormulas.Fuzzy(distances, Fuzzifier));
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        var scores = row.Scores;
        if (!TryComputeDistances<Squared>(features, scores) || scores.Contains(double.PositiveInfinity))
            return false;

        if (_solver.IsFuzzyCMeans)
        {
            ClosedForm.ToMemberships(scores, row.Degrees);
        }
        else
        {
            double[] memberships = ArrayPool<double>.Shared.Rent(scores.Length);

            // The model assumes a variance of 1 in the user's units, which is converted here to the square of the scoring unit.
            _solver.Solve(scores, 1 / ScoringUnit / ScoringUnit, memberships.AsSpan(0, scores.Length));
            for (int c = 0; c < scores.Length; c++)
                row.Degrees[c] = (float)memberships[c];
            ArrayPool<double>.Shared.Return(memberships);
        }

        ToUserUnits(scores);
        return true;
    }
}
