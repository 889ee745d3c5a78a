using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The values of the fuzzifier m that suit a feature column, for any number of clusters. <c>AdviseFuzzifier</c> returns it.
/// </summary>
public sealed class FuzzifierAdvice
{
    internal FuzzifierAdvice(double eigenvalue) => TopEigenvalue = eigenvalue;

    /// <summary>
    /// The fuzzifier above which fuzzy c-means can end with every center at the mean (Yu, Cheng and Huang, 2004). It is 1/(1 − 2λ), and
    /// infinite for λ of 0.5 or more. Centers begin to merge well below it.
    /// </summary>
    public double UpperBound => CollapseBound.Of(TopEigenvalue);

    /// <summary>
    /// The fuzzifier that fuzzy c-means uses by default. It is a third of the way from 1 to <see cref="UpperBound"/>, and at most 2.
    /// </summary>
    public double Recommended => CollapseBound.DefaultFuzzifier(UpperBound);

    /// <summary>
    /// λ, the largest eigenvalue of the mean of y yᵀ/‖y‖², where y is a row minus the mean row. It is near 1/features when no direction
    /// stands out, and 0 if all rows are equal.
    /// </summary>
    public double TopEigenvalue { get; }

    /// <summary>Returns the recommended fuzzifier and the bound.</summary>
    public override string ToString() => $"The recommended fuzzifier is {MessageFormat.Number(Recommended, digits: 3)}. "
        + (double.IsFinite(UpperBound)
            ? $"Above {MessageFormat.Number(UpperBound, digits: 3)}, all the centers can collapse onto the mean."
            : "The data sets no upper bound.");
}
