using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Pipeline.Options;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options that the possibilistic trainers share. These trainers say how typical a row is of each cluster.</summary>
public abstract class PossibilisticOptions : CMeansOptions
{
    /// <summary>The upper bound on the options that are unitless factors. Its inverse is their lower bound.</summary>
    private protected const double LargestFactor = 1e6;

    private protected PossibilisticOptions()
    {
    }

    /// <summary>
    /// The exponent m, above 1 and at most 10. The default, null, chooses it as fuzzy c-means does. Possibilistic c-means then lowers it
    /// if that keeps centers from merging.
    /// </summary>
    public double? Fuzzifier { get; set; }

    /// <summary>
    /// The size of each cluster, as a squared distance above 0 in the squared units of the feature column: one value for all clusters or,
    /// with initial centers, one for each. The default, null, takes the mean squared distance within each cluster of a fuzzy c-means fit,
    /// times <see cref="ScaleFactor"/>.
    /// </summary>
    public double[]? Scales { get; set; }

    /// <summary>
    /// The factor by which the scales that are estimated from the data are multiplied, from 1e-6 to 1e6. A larger one makes more rows
    /// typical, and centers likelier to merge. The default is 1.
    /// </summary>
    public double ScaleFactor { get; set; } = 1;

    internal override FuzzyClusteringOptions Copy()
    {
        var copy = (PossibilisticOptions)base.Copy();
        copy.Scales = Scales?.ToArray();
        return copy;
    }

    internal override void ContinueFrom(PreviousModel previous)
    {
        base.ContinueFrom(previous);
        var model = (PossibilisticModel)previous.Model;
        previous.RequireSameInUpdate(nameof(Fuzzifier), Fuzzifier, model.Fuzzifier);
        foreach (var (given, kept) in (Scales is null ? [] : ExpandPerCluster(Scales)).Zip(model.Scales))
            previous.RequireSameInUpdate(nameof(Scales), given, kept);
        Fuzzifier ??= model.Fuzzifier;
    }

    internal override void Check()
    {
        base.Check();
        CheckFuzzifier(Fuzzifier, MembershipRule.LargestExponent);
        CheckPerCluster(Scales, nameof(Scales), IsPositive, "Give squared distances above 0, or null to take them from the data.");
        CheckFactor(ScaleFactor, nameof(ScaleFactor));
        Require(
            Scales is null || ScaleFactor == 1, nameof(ScaleFactor), ScaleFactor,
            "It applies only to scales from the data: leave it at 1, or Scales null.");
    }

    private protected static void CheckFactor(double value, string option) =>
        Require(value is >= 1 / LargestFactor and <= LargestFactor, option, value, "Set it to a number from 1e-6 to 1e6: 1 is usual.");
}
