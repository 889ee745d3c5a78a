using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// Accelerates a run by squared extrapolation (SQUAREM; Varadhan and Roland, 2008). From three successive iterates, of which x is the
/// first, with first difference r and second difference v, it jumps to x + 2αr + α²v, where α = ‖r‖/‖v‖.
/// </summary>
/// <remarks>
/// The jump multiplies each mode of the error by a square, so a run that is leaving a saddle point still leaves it on the same side.
/// Anderson acceleration, in contrast, seeks any fixed point, and needs a dozen copies of the centers.
/// </remarks>
/// <param name="project">Maps extrapolated points (clusters x features) to the nearest points that are valid centers.</param>
internal sealed class Squarem(Func<Matrix, Matrix> project) : IAccelerator<Matrix>
{
    // The step length α has an upper limit. The limit grows by this factor when a jump at the limit succeeds, and falls to α over this
    // factor when a jump fails. It stays between the two bounds.
    private const double LimitFactor = 4, LeastLimit = 2, LargestLimit = 1024;

    // At α = 1 the jump equals the plain iteration, so α has to exceed this for a jump to be tried.
    private const double ShortestJump = 1.01;

    private Matrix? _previous;
    private double _limit = LimitFactor;
    private bool _hasJustJumped;

    /// <summary>
    /// Tries a jump once three successive iterates are known, and adapts the limit on the step length to the outcome. Returns whether the
    /// run has jumped.
    /// </summary>
    public bool TryAdvance(Matrix current, Update<Matrix> plain, Func<Matrix, bool> tryJump)
    {
        // A jump excites the quickly decaying modes of the error, so the point that it lands on is not used for the next extrapolation.
        (var previous, _previous, _hasJustJumped) = (_previous, _hasJustJumped ? null : current, false);
        if (previous is null)
            return false;

        double[] r = [.. current.Values], v = [.. plain.Next.Values];
        RowMath.AddScaled(r, -1, previous.Values);
        RowMath.AddScaled(v, -1, current.Values);
        RowMath.AddScaled(v, -1, r);
        double alpha = Math.Min(Math.Sqrt(RowMath.Dot(r, r) / RowMath.Dot(v, v)), _limit);
        if (alpha is not > ShortestJump)
            return false;

        var jump = previous.Clone();
        RowMath.AddScaled(jump.Values, 2 * alpha, r);
        RowMath.AddScaled(jump.Values, alpha * alpha, v);
        if (!tryJump(project(jump)))
        {
            _limit = Math.Max(alpha / LimitFactor, LeastLimit);
            return false;
        }

        (_previous, _hasJustJumped, _limit) = (null, true, alpha == _limit ? Math.Min(LimitFactor * _limit, LargestLimit) : _limit);
        return true;
    }
}
