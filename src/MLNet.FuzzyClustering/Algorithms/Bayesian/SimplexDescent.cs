namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// Finds a local minimum of Σ u^m d − κ Σ ln u with Σu = 1 and u ≥ floor, by Newton's method. The cost is a sum over the clusters, so
/// a step needs no matrix. It is halved until the cost falls.
/// </summary>
internal readonly ref struct SimplexDescent
{
    public const int ScratchPerCluster = 4;

    private const int MostSteps = 300, MostHalvings = 40;
    private const double Tolerance = 1e-9;

    // One step leaves a membership at least this share of itself, and none goes below what a float can still tell from 0.
    private const double LeastShareKept = 0.1, Smallest = 1e-30;

    // Where a cluster's cost is concave, it is given this share of the size of its curvature's terms.
    private const double LeastCurvature = 1e-3;

    private readonly ReadOnlySpan<double> _distances;
    private readonly double _fuzzifier, _kappa, _floor;
    private readonly Span<double> _terms, _slopes, _reaches, _target;

    /// <param name="distances">d, from 1e-12 to 1.</param>
    /// <param name="fuzzifier">m.</param>
    /// <param name="kappa">κ, which may have underflowed or overflowed.</param>
    /// <param name="floor">0 or more.</param>
    /// <param name="scratch">At least <see cref="ScratchPerCluster"/> values for each distance.</param>
    public SimplexDescent(ReadOnlySpan<double> distances, double fuzzifier, double kappa, double floor, Span<double> scratch)
    {
        // The cost is taken times C^m, so that an even share neither overflows nor underflows.
        int count = distances.Length;
        _kappa = Math.CopySign(Math.Exp(Math.Clamp(Math.Log(Math.Abs(kappa)) + (fuzzifier * Math.Log(count)), -300, 300)), kappa);
        (_fuzzifier, _floor) = (fuzzifier, Math.Max(floor, Smallest));
        _distances = distances;
        _terms = scratch[..count];
        _slopes = scratch.Slice(count, count);
        _reaches = scratch.Slice(2 * count, count);
        _target = scratch.Slice(3 * count, count);
    }

    /// <summary>Improves memberships above 0 in place, and gives a cost by which the results of several starts can be compared.</summary>
    public double Run(Span<double> u)
    {
        double cost = Cost(u, out double size);
        for (int step = 0; step < MostSteps && double.IsFinite(cost) && Aim(u) > Tolerance; step++)
        {
            double next;
            for (int halvings = 0; !((next = Cost(_target, out double nextSize)) <= cost + (1e-14 * Math.Min(size, nextSize))); halvings++)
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

    /// <summary>Also leaves each cluster's u^m d in the terms, and gives the sum of the sizes of all that was added.</summary>
    private double Cost(ReadOnlySpan<double> u, out double size)
    {
        double scatter = 0, logs = 0;
        for (int c = 0; c < u.Length; c++)
        {
            double log = Math.Log(u.Length * u[c]);
            scatter += _terms[c] = _distances[c] * Math.Exp(_fuzzifier * log);
            logs += log;
        }

        size = scatter + (Math.Abs(_kappa) * (u.Length - logs));
        return scatter - (_kappa * logs);
    }

    /// <summary>Sets the target to the minimum of the cost's quadratic model, and gives the largest relative move to it.</summary>
    private double Aim(ReadOnlySpan<double> u)
    {
        int freest = 0;
        for (int c = 0; c < u.Length; c++)
        {
            double bend = _fuzzifier * (_fuzzifier - 1) * _terms[c];
            _slopes[c] = ((_fuzzifier * _terms[c]) - _kappa) / u[c];
            _reaches[c] = u[c] * u[c] / Math.Max(bend + _kappa, LeastCurvature * (Math.Abs(bend) + Math.Abs(_kappa)));
        }

        // The free clusters move by (ν − slope) * reach, with ν set so that the sum stays. Those that pass their bound are held at
        // it, and marked by a reach of 0.
        for (bool isSettled = false; !isSettled;)
        {
            double held = 0, pull = 0, reach = 0;
            for (int c = 0; c < u.Length; c++)
                freest = _reaches[c] > _reaches[freest] ? c : freest;
            for (int c = 0; c < u.Length; c++)
            {
                // Slopes are taken from that of the freest, whose move would otherwise be lost in the rounding of ν.
                (pull, reach) = (pull + ((_slopes[c] - _slopes[freest]) * _reaches[c]), reach + _reaches[c]);
                held += _reaches[c] > 0 ? 0 : Bound(u[c]) - u[c];
            }

            if (!(reach > 0))
                return 0;
            double level = (pull - held) / reach;
            isSettled = true;
            for (int c = 0; c < u.Length; c++)
            {
                _target[c] = _reaches[c] > 0 ? u[c] + ((level - (_slopes[c] - _slopes[freest])) * _reaches[c]) : Bound(u[c]);
                if (_target[c] < Bound(u[c]))
                    (_reaches[c], isSettled) = (0, false);
            }
        }

        // The largest takes up the rounding of the sum.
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

    private double Bound(double u) => Math.Max(_floor, LeastShareKept * u);
}
