using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>EvaluateStability</c>.</summary>
public sealed class StabilityOptions : EvaluationOptions
{
    internal const int DefaultSamples = 20;

    /// <summary>
    /// The name of the column that the fitted estimator adds, which is a vector of memberships or a key. The default is "Membership".
    /// </summary>
    public string MembershipColumnName { get; set; } = FuzzyClusteringOptions.DefaultMembershipColumnName;

    /// <summary>The number of resampled fits, from 2 to 1,000. The default is 20.</summary>
    public int NumberOfBootstrapSamples { get; set; } = DefaultSamples;

    /// <summary>
    /// A callback that receives the number of bootstrap samples fitted so far, on the calling thread. The default is null.
    /// </summary>
    public IProgress<int>? Progress { get; set; }

    internal static void CheckSamples(int samples) =>
        Require(samples is >= 2 and <= 1000, nameof(NumberOfBootstrapSamples), samples, "Set it to between 2 and 1000: 20 is usual.");

    private protected override void Check()
    {
        base.Check();
        CheckName(MembershipColumnName, nameof(MembershipColumnName));
        CheckSamples(NumberOfBootstrapSamples);
    }
}
