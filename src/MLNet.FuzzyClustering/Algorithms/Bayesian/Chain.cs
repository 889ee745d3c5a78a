using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// Algorithm 1 of Glenn, Zare and Gader (2015): Metropolis within Gibbs, beside a best state that takes every proposal that improves it.
/// </summary>
/// <remarks>
/// A row of the sample has one vector of memberships, however many rows it stands for. So the centers are let stray as far as they would
/// for the sample's own number of rows, and their spread is scaled back by the root of the ratio.
/// </remarks>
internal sealed class Chain
{
    private readonly FitContext _context;
    private readonly CenterPrior _prior;
    private readonly MembershipSampler _memberships;
    private readonly CenterMoments _moments;
    private readonly Matrix _centers;
    private readonly double? _delta;
    private readonly double _temperature;
    private readonly List<double> _history = [];
    private double _acceptedMemberships, _acceptedCenters;

    /// <param name="setup">The data.</param>
    /// <param name="solver">The model of the memberships.</param>
    /// <param name="delta">The δ of the centers' proposals, or null to draw each center from its exact conditional.</param>
    /// <param name="start">The first centers, or null to draw them and the memberships as the paper does.</param>
    private Chain(BayesianSetup setup, MembershipSolver solver, double? delta, Matrix? start)
    {
        (_context, _prior, _delta) = (setup.Context, setup.GetPrior(setup.UnitVariance), delta);
        _temperature = Math.Max(setup.Rows / _context.Sample.Count, 1);
        _centers = start?.Clone() ?? new(_context.Settings.Clusters, _prior.Mean.Length);
        for (int c = 0; c < _centers.Rows && start is null; c++)
            _prior.Draw(_prior.Mean, _prior.Variances, _context.Random, _centers[c]);
        (Best, _moments) = (_centers.Clone(), new(_prior, _centers.Rows));
        _memberships = new(_context.Sample, _centers.Rows, solver, setup.UnitVariance, _context.Random);
        _memberships.Start(start);
    }

    /// <summary>The centers of the best state.</summary>
    public Matrix Best { get; private set; }

    /// <summary>Equation 12 for the best state after each iteration, in working units.</summary>
    public IReadOnlyList<double> History => _history;

    public static Chain Run(BayesianSetup setup, MembershipSolver solver, double? delta, Matrix? start)
    {
        var chain = new Chain(setup, solver, delta, start);
        var (context, report) = (setup.Context, setup.Context.BeginRun(TrainingStage.Searching));
        for (int done = 0, all = context.Settings.MaximumIterations; done < all; done++)
        {
            // The first half is burn-in.
            chain.Step(isCounted: done >= all / 2);
            report(chain.Best.Rows, done + 1, context.Data.Units.ScatterToOriginal(chain.History[^1]));
        }

        return chain;
    }

    /// <summary>What the chain saw, with the clusters in this order.</summary>
    public ChainReport Report(int[] order)
    {
        var (units, deviations) = (_context.Data.Units, _moments.GetDeviations().SelectRows(order));
        foreach (ref double deviation in deviations.Values.AsSpan())
            deviation = Math.Min(Math.ScaleB(deviation / Math.Sqrt(_temperature), units.LengthExponent), double.MaxValue);
        return new(
            _acceptedMemberships / _history.Count, _acceptedCenters / _history.Count / Best.Rows,
            units.ToOriginal(_moments.Means.SelectRows(order)), deviations);
    }

    private void Step(bool isCounted)
    {
        var (current, best, accepted) = _memberships.Step(_centers, Best, _context.Runner);
        _acceptedMemberships += accepted;
        double cost = current.Cost + (_prior.Strength * _prior.Penalty(_centers));
        double bestCost = best.Cost + (_prior.Strength * _prior.Penalty(Best));
        double[] proposal = new double[_centers.Columns];
        for (int c = 0; c < _centers.Rows; c++)
        {
            // Given the memberships a center is Gaussian, about its most probable place.
            double weight = current.Weights[c];
            double[] mode = Mode(current, c), variances = [.. _prior.Variances.Select((v, k) => _temperature * v * _prior.Pull(weight, k))];
            if (isCounted)
                _moments.Add(c, mode, variances);
            if (_delta is { } delta)
                _prior.Draw(_centers[c], _prior.Variances.Select(variance => variance / delta), _context.Random, proposal);
            else
                _prior.Draw(mode, variances, _context.Random, proposal);

            double rise = Cost(current, c, proposal) - Cost(current, c, _centers[c]);
            if (_delta is null || rise < -2 * _prior.Strength * _temperature * Math.Log(_context.Random.NextDouble()))
            {
                proposal.CopyTo(_centers[c]);
                (cost, _acceptedCenters) = (cost + rise, _acceptedCenters + 1);
            }

            double[] offer = _delta is null ? Mode(best, c) : proposal;
            if (Cost(best, c, offer) - Cost(best, c, Best[c]) is < 0 and var fall)
            {
                offer.CopyTo(Best[c]);
                bestCost += fall;
            }
        }

        if (cost < bestCost)
        {
            _memberships.KeepCurrent();
            (Best, bestCost) = (_centers.Clone(), cost);
        }

        _history.Add(bestCost);
    }

    private double[] Mode(StateSums state, int cluster)
    {
        double[] mode = [.. state.Means[cluster]];
        _prior.Shrink(mode, state.Weights[cluster]);
        return mode;
    }

    /// <summary>The part of equation 12 that depends on one center.</summary>
    private double Cost(StateSums state, int cluster, ReadOnlySpan<double> center)
    {
        double[] offset = [.. center];
        RowMath.AddScaled(offset, -1, state.Means[cluster]);
        return (state.Weights[cluster] * RowMath.Dot(offset, offset)) + (_prior.Strength * _prior.Penalty(center));
    }
}

/// <param name="MembershipAcceptance">The share of the proposed memberships that the chain took.</param>
/// <param name="CenterAcceptance">The same for the centers.</param>
/// <param name="Means">Each center's posterior mean, by label and in the user's units.</param>
/// <param name="Deviations">Likewise, its standard deviation in each feature.</param>
internal sealed record ChainReport(double MembershipAcceptance, double CenterAcceptance, Matrix Means, Matrix Deviations);
