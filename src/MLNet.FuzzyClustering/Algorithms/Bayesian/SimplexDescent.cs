namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// Finds a local minimum of Σ u^m d − κ Σ ln u with Σu = 1 and u ≥ floor by Newton's method, for <see cref="MembershipSolver"/>. The cost
/// is a sum over the clusters, so its Hessian is diagonal and a step needs no matrix. A step is halved until the cost falls.
/// </summary>
internal readonly ref struct SimplexDescent
{
    public const int ScratchPerCluster = 4;

    private const int MostSteps = 300, MostHalvings = 40;
    private const double Tolerance = 1e-9;

    // One step leaves a membership at least LeastShareKept of its value. No membership goes below Smallest, so that a float can
    // still tell it from 0.
    private const double LeastShareKept = 0.1, Smallest = 1e-30;

    // Where a cluster's cost is concave, its curvature is replaced with this share of the summed magnitudes of the curvature's two terms.
    private const double LeastCurvature = 1e-3;

    private readonly ReadOnlySpan<double> _distances;
    private readonly double _fuzzifier, _kappa, _floor;
    private readonly Span<double> _terms, _slopes, _inverseCurvatures, _target;

    /// <param name="distances">The squared distances d, scaled to lie from 1e-12 to 1.</param>
    /// <param name="fuzzifier">The exponent m.</param>
    /// <param name="kappa">κ in the units of the distances. It may have underflowed or overflowed.</param>
    /// <param name="floor">The lower bound on a membership, 0 or more.</param>
    /// <param name="scratch">At least <see cref="ScratchPerCluster"/> values for each distance.</param>
    public SimplexDescent(ReadOnlySpan<double> distances, double fuzzifier, double kappa, double floor, Span<double> scratch)
    {
        // The cost is multiplied by C^m, so that its terms neither overflow nor underflow at memberships of 1/C.
        int count = distances.Length;
        _kappa = Math.CopySign(Math.Exp(Math.Clamp(Math.Log(Math.Abs(kappa)) + (fuzzifier * Math.Log(count)), -300, 300)), kappa);
        (_fuzzifier, _floor) = (fuzzifier, Math.Max(floor, Smallest));
        _distances = distances;
        _terms = scratch[..count];
        _slopes = scratch.Slice(count, count);
        _inverseCurvatures = scratch.Slice(2 * count, count);
        _target = scratch.Slice(3 * count, count);
    }

    /// <summary>
    /// Improves the memberships, which must be above 0, in place. Returns a cost by which the results of several starts can be compared.
    /// </summary>
    public double Run(Span<double> u)
    {
        double cost = Cost(u, out double magnitude);
        for (int step = 0; step < MostSteps && double.IsFinite(cost) && SetTarget(u) > Tolerance; step++)
        {
            double next;
            for (int halvings = 0;
                !((next = Cost(_target, out double nextMagnitude)) <= cost + (1e-14 * Math.Min(magnitude, nextMagnitude)));
                halvings++)
            {
                if (halvings == MostHalvings)
                    return cost;
                for (int c = 0; c < u.Length; c++)
                    _target[c] = (_target[c] + u[c]) / 2;
            }

            _target.CopyTo(u);
            cost = next;
        }

        return cost;
    }

    /// <summary>
    /// Returns the scaled cost, and stores each cluster's scaled u^m d in the terms for the next step. The magnitude bounds the summed
    /// absolute values of the cost's terms, and so is the scale of its rounding error.
    /// </summary>
    private double Cost(ReadOnlySpan<double> u, out double magnitude)
    {
        double scatter = 0, logs = 0;
        for (int c = 0; c < u.Length; c++)
        {
            double log = Math.Log(u.Length * u[c]);
            scatter += _terms[c] = _distances[c] * Math.Exp(_fuzzifier * log);
            logs += log;
        }

        magnitude = scatter + (Math.Abs(_kappa) * (u.Length - logs));
        return scatter - (_kappa * logs);
    }

    /// <summary>
    /// Sets the target to the minimum of the cost's quadratic model, and returns the largest relative change of a membership on the way
    /// there.
    /// </summary>
    private double SetTarget(ReadOnlySpan<double> u)
    {
        int flattest = 0;
        for (int c = 0; c < u.Length; c++)
        {
            double powerCurvature = _fuzzifier * (_fuzzifier - 1) * _terms[c];
            _slopes[c] = ((_fuzzifier * _terms[c]) - _kappa) / u[c];
            _inverseCurvatures[c] = u[c] * u[c]
                / Math.Max(powerCurvature + _kappa, LeastCurvature * (Math.Abs(powerCurvature) + Math.Abs(_kappa)));
        }

        // Each free cluster moves by (ν − slope) / curvature, with the multiplier ν chosen so that the sum stays 1. A cluster that would
        // pass its lower bound is held at the bound, and marked by an inverse curvature of 0.
        for (bool isSettled = false; !isSettled;)
        {
            double heldMove = 0, slopeSum = 0, inverseSum = 0;
            for (int c = 0; c < u.Length; c++)
                flattest = _inverseCurvatures[c] > _inverseCurvatures[flattest] ? c : flattest;
            for (int c = 0; c < u.Length; c++)
            {
                // Slopes are taken relative to the cluster of least curvature, whose move would otherwise be lost in the rounding of ν.
                (slopeSum, inverseSum) =
                    (slopeSum + ((_slopes[c] - _slopes[flattest]) * _inverseCurvatures[c]), inverseSum + _inverseCurvatures[c]);
                heldMove += _inverseCurvatures[c] > 0 ? 0 : LowerBound(u[c]) - u[c];
            }

            if (!(inverseSum > 0))
                return 0;
            double multiplier = (slopeSum - heldMove) / inverseSum;
            isSettled = true;
            for (int c = 0; c < u.Length; c++)
            {
                _target[c] = _inverseCurvatures[c] > 0
                    ? u[c] + ((multiplier - (_slopes[c] - _slopes[flattest])) * _inverseCurvatures[c])
                    : LowerBound(u[c]);
                if (_target[c] < LowerBound(u[c]))
                    (_inverseCurvatures[c], isSettled) = (0, false);
            }
        }

        // The largest membership absorbs the rounding error of the sum.
        double move = 0, total = 0;
        int largest = 0;
        for (int c = 0; c < u.Length; c++)
        {
            (move, total) = (Math.Max(move, Math.Abs((_target[c] / u[c]) - 1)), total + _target[c]);
            largest = _target[c] > _target[largest] ? c : largest;
        }

        _target[largest] += 1 - total;
        return move;
    }

    private double LowerBound(double u) => Math.Max(_floor, LeastShareKept * u);
}
