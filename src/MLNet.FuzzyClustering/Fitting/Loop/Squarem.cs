using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// Squared extrapolation (Varadhan and Roland, 2008). From three points of a run, with first difference r and second difference v, it
/// jumps to x + 2αr + α²v, where α = ‖r‖/‖v‖.
/// </summary>
/// <remarks>
/// The jump multiplies each mode of the error by a square, so a run that is leaving a saddle still leaves it on the same side.
/// Anderson's method seeks any fixed point, and needs a dozen copies of the centers.
/// </remarks>
/// <param name="place">Gives the nearest points that can be centers.</param>
internal sealed class Squarem(Func<Matrix, Matrix> place) : IAccelerator<Matrix>
{
    // α has a limit, which grows by this factor while jumps of that length succeed.
    private const double Growth = 4, LeastLimit = 2, LargestLimit = 1024;

    // At α = 1 the jump is the plain iteration.
    private const double ShortestJump = 1.01;

    private Matrix? _previous;
    private double _limit = Growth;
    private bool _isSettling;

    public bool TryAdvance(Matrix current, Matrix next, Func<Matrix, bool> tryJump)
    {
        // A jump stirs up the quick modes, so the point that it lands on is not used for the next.
        (var previous, _previous, _isSettling) = (_previous, _isSettling ? null : current, false);
        if (previous is null)
            return false;

        double[] r = [.. current.Values], v = [.. next.Values];
        RowMath.AddScaled(r, -1, previous.Values);
        RowMath.AddScaled(v, -1, current.Values);
        RowMath.AddScaled(v, -1, r);
        double alpha = Math.Min(Math.Sqrt(RowMath.Dot(r, r) / RowMath.Dot(v, v)), _limit);
        if (alpha is not > ShortestJump)
            return false;

        var jump = previous.Clone();
        RowMath.AddScaled(jump.Values, 2 * alpha, r);
        RowMath.AddScaled(jump.Values, alpha * alpha, v);
        if (!tryJump(place(jump)))
        {
            _limit = Math.Max(alpha / Growth, LeastLimit);
            return false;
        }

        (_previous, _isSettling, _limit) = (null, true, alpha == _limit ? Math.Min(Growth * _limit, LargestLimit) : _limit);
        return true;
    }
}
