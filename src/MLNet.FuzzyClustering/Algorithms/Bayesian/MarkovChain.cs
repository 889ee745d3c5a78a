using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// The Markov chain of Bayesian fuzzy clustering: Algorithm 1 of Glenn, Zare and Gader (2015), which is Metropolis within Gibbs sampling.
/// Beside the current state it keeps a best state, which accepts every proposal that improves it.
/// </summary>
/// <remarks>
/// A row of the sample has one vector of memberships, however many rows it stands for. So the centers are sampled at a temperature, the
/// number of rows divided by the size of the sample, at which they vary as much as they would for the sample's own number of rows. Their
/// reported deviations are divided by the root of that temperature.
/// </remarks>
internal sealed class MarkovChain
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

    /// <param name="setup">The fit in progress, the prior on the centers and the assumed variance.</param>
    /// <param name="solver">Holds m, α and the floor on the memberships.</param>
    /// <param name="delta">The δ of the centers' proposals, or null to draw each center from its exact conditional.</param>
    /// <param name="start">The initial centers in working units, or null to draw them and the memberships as the paper does.</param>
    private MarkovChain(BayesianSetup setup, MembershipSolver solver, double? delta, Matrix? start)
    {
        (_context, _prior, _delta) = (setup.Context, setup.GetPrior(setup.UnitVariance), delta);
        _temperature = Math.Max(setup.Rows / _context.Sample.Count, 1);
        _centers = start?.Clone() ?? new(_context.Settings.Clusters, _prior.Mean.Length);
        for (int c = 0; c < _centers.Rows && start is null; c++)
            _prior.Draw(_prior.Mean, _prior.Variances, _context.Random, _centers[c]);
        (BestCenters, _moments) = (_centers.Clone(), new(_prior, _centers.Rows));
        _memberships = new(_context.Sample, _centers.Rows, solver, setup.UnitVariance, _context.Random);
        _memberships.Start(start);
    }

    /// <summary>The centers of the best state (clusters x features), in working units.</summary>
    public Matrix BestCenters { get; private set; }

    /// <summary>The objective (the paper's equation 12) of the best state after each iteration, in working units.</summary>
    public IReadOnlyList<double> History => _history;

    /// <summary>Runs a new chain on the sample for the maximum number of iterations.</summary>
    public static MarkovChain Run(BayesianSetup setup, MembershipSolver solver, double? delta, Matrix? start)
    {
        var chain = new MarkovChain(setup, solver, delta, start);
        var (context, report) = (setup.Context, setup.Context.BeginRun(TrainingStage.Searching));
        for (int done = 0, all = context.Settings.MaximumIterations; done < all; done++)
        {
            // The first half of the chain is burn-in, and is left out of the posterior moments.
            chain.Step(isPastBurnIn: done >= all / 2);
            report(chain.BestCenters.Rows, done + 1, context.Data.Units.ScatterToUserUnits(chain.History[^1]));
        }

        return chain;
    }

    /// <summary>Returns the acceptance rates and the posterior moments of the centers, with the clusters in the given order.</summary>
    public ChainReport CreateReport(int[] order)
    {
        var (units, deviations) = (_context.Data.Units, _moments.GetDeviations().SelectRows(order));
        foreach (ref double deviation in deviations.Values.AsSpan())
            deviation = Math.Min(Math.ScaleB(deviation / Math.Sqrt(_temperature), units.LengthExponent), double.MaxValue);
        return new(
            _acceptedMemberships / _history.Count, _acceptedCenters / _history.Count / BestCenters.Rows,
            units.ToUserUnits(_moments.Means.SelectRows(order)), deviations);
    }

    /// <summary>Runs one iteration: proposes new memberships and then each new center, to both the current and the best state.</summary>
    private void Step(bool isPastBurnIn)
    {
        var (current, best, accepted) = _memberships.Step(_centers, BestCenters, _context.Runner);
        _acceptedMemberships += accepted;
        double cost = current.Cost + (_prior.Strength * _prior.Penalty(_centers));
        double bestCost = best.Cost + (_prior.Strength * _prior.Penalty(BestCenters));
        double[] proposal = new double[_centers.Columns];
        for (int c = 0; c < _centers.Rows; c++)
        {
            // Given the memberships, a center has a Gaussian distribution around its mode.
            double weight = current.Weights[c];
            double[] mode = Mode(current, c),
                variances = [.. _prior.Variances.Select((v, k) => _temperature * v * _prior.ShrinkageFactor(weight, k))];
            if (isPastBurnIn)
                _moments.Add(c, mode, variances);
            if (_delta is { } delta)
                _prior.Draw(_centers[c], _prior.Variances.Select(variance => variance / delta), _context.Random, proposal);
            else
                _prior.Draw(mode, variances, _context.Random, proposal);

            double change = Cost(current, c, proposal) - Cost(current, c, _centers[c]);
            if (_delta is null || change < -2 * _prior.Strength * _temperature * Math.Log(_context.Random.NextDouble()))
            {
                proposal.CopyTo(_centers[c]);
                (cost, _acceptedCenters) = (cost + change, _acceptedCenters + 1);
            }

            double[] candidate = _delta is null ? Mode(best, c) : proposal;
            if (Cost(best, c, candidate) - Cost(best, c, BestCenters[c]) is < 0 and var bestChange)
            {
                candidate.CopyTo(BestCenters[c]);
                bestCost += bestChange;
            }
        }

        if (cost < bestCost)
        {
            _memberships.CopyCurrentToBest();
            (BestCenters, bestCost) = (_centers.Clone(), cost);
        }

        _history.Add(bestCost);
    }

    /// <summary>Returns a cluster's most probable center, given the memberships of a state.</summary>
    private double[] Mode(StateSums state, int cluster)
    {
        double[] mode = [.. state.Means[cluster]];
        _prior.Shrink(mode, state.Weights[cluster]);
        return mode;
    }

    /// <summary>Returns the part of the objective (equation 12) that depends on one center, given the memberships of a state.</summary>
    private double Cost(StateSums state, int cluster, ReadOnlySpan<double> center)
    {
        double[] offset = [.. center];
        RowMath.AddScaled(offset, -1, state.Means[cluster]);
        return (state.Weights[cluster] * RowMath.Dot(offset, offset)) + (_prior.Strength * _prior.Penalty(center));
    }
}

/// <summary>The results of a <see cref="MarkovChain"/> that the model keeps.</summary>
/// <param name="MembershipAcceptance">The share of the proposed memberships that the chain accepted.</param>
/// <param name="CenterAcceptance">The share of the proposed centers that the chain accepted.</param>
/// <param name="Means">The centers' posterior means (clusters x features), in the order of the labels and in the user's units.</param>
/// <param name="Deviations">The centers' posterior standard deviations, in the same order and units.</param>
internal sealed record ChainReport(double MembershipAcceptance, double CenterAcceptance, Matrix Means, Matrix Deviations);
