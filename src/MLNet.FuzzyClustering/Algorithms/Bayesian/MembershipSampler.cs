using System.Runtime.CompilerServices;
using MathNet.Numerics.Random;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// Holds the memberships of a <see cref="MarkovChain"/>'s current and best states, and samples them (lines 6 to 10 of Algorithm 1 of Glenn,
/// Zare and Gader, 2015). For each block, a state is a panel with a column of scaled u^m for each cluster, followed by a column of Σ ln u.
/// Each block has its own random stream, so the results do not depend on the threads.
/// </summary>
internal sealed class MembershipSampler
{
    private readonly Dictionary<RowBlock, BlockState> _states;
    private readonly HeldRows _rows;
    private readonly MembershipSolver _solver;
    private readonly int _count;
    private readonly double _variance, _scale;

    /// <param name="rows">The sample.</param>
    /// <param name="clusters">The number of clusters.</param>
    /// <param name="solver">Holds m, α and the floor on the memberships.</param>
    /// <param name="variance">The variance that the model assumes of a cluster, in squared working units.</param>
    /// <param name="random">Seeds the blocks' random streams.</param>
    public MembershipSampler(HeldRows rows, int clusters, MembershipSolver solver, double variance, Random random)
    {
        (_rows, _count, _solver, _variance) = (rows, clusters, solver, variance);

        // Every u^m is stored times this factor, so that it fits a float.
        _scale = double.Exp2(new PosteriorModeRule(solver, variance).WeightScaleExponent(clusters));
        _states = rows.Blocks.ToDictionary(block => block, block => new BlockState(
            Panel.Unaligned(clusters + 1), Panel.Unaligned(clusters + 1), new(random.Next(), threadSafe: false)));
    }

    private WeightedMeans Means => new(_count, _rows);

    /// <summary>The number of statistics for one state: the weighted means' sums, then the scaled Σ u^m d, and then Σ ln u.</summary>
    private int StateLength => Means.Length + 2;

    /// <summary>Starts both states at the most probable memberships for the centers or, without centers, at uniform draws.</summary>
    public void Start(Matrix? centers)
    {
        var (points, scratch) = (centers is null ? null : new PackedPoints(centers), Panel.Unaligned(PackedPoints.Pad(_count + 2)));
        double[] distances = new double[_count], memberships = new double[_count];
        foreach (var (block, state) in _states)
        {
            if (points is null)
                Propose<OneLane>(block, state.Random, scratch);
            else
                block.ComputeDistances(points, scratch);
            for (int i = 0; i < block.Count && points is not null; i++)
            {
                for (int c = 0; c < _count; c++)
                    distances[c] = scratch[i, c];
                _solver.Solve(distances, _variance, memberships);
                for (int c = 0; c < _count; c++)
                {
                    scratch[i, c] =
                        (float)Math.Min(Math.Pow(memberships[c], _solver.Fuzzifier) * _scale, PosteriorModeRule.LargestWeight);
                }

                scratch[i, _count] = (float)memberships.Sum(u => Math.Log(Math.Max(u, FloatBits.SmallestNormal)));
            }

            for (int c = 0; c <= _count; c++)
                scratch.Column(c)[..block.Count].CopyTo(state.Current.Column(c));
        }

        CopyCurrentToBest();
    }

    /// <summary>
    /// Proposes new memberships for every row to both the current and the best state, each of which judges them at its own centers.
    /// </summary>
    /// <returns>The sums of both states afterward, and the share of the rows whose proposal the current state accepted.</returns>
    public (StateSums Current, StateSums Best, double Accepted) Step(Matrix centers, Matrix bestCenters, PassRunner runner)
    {
        double[] statistics = _rows.RunPass(new StepPass(this, new(centers), new(bestCenters)), runner);
        return (Read(statistics.AsSpan(0, StateLength), centers), Read(statistics.AsSpan(StateLength, StateLength), bestCenters),
            statistics[^1] / _rows.Count);
    }

    /// <summary>Copies the memberships of the current state to the best state.</summary>
    public void CopyCurrentToBest()
    {
        foreach (var state in _states.Values)
            state.Current.Values.CopyTo(state.Best.Values);
    }

    private StateSums Read(ReadOnlySpan<double> statistics, Matrix centers)
    {
        double[] weights = new double[_count];
        for (int c = 0; c < _count; c++)
            weights[c] = Means.Weight(statistics, c, 0) / _scale;
        double cost = (statistics[^2] / _scale) - (2 * (_solver.Alpha - 1) * _variance * statistics[^1]);
        return new(Means.ComputeMeans(statistics, centers), weights, cost);
    }

    /// <summary>
    /// Draws each row's memberships uniformly from the part of the simplex above the floor, and writes them in the layout of a state. One
    /// more column receives the logarithm of a uniform random number, for the acceptance test.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void Propose<T>(RowBlock block, Xoshiro256StarStar random, Panel proposal) where T : struct, ILanes<T>
    {
        for (int c = 0; c <= _count; c++)
        {
            foreach (ref float value in proposal.Column(c == _count ? c + 1 : c)[..block.PaddedCount])
                value = Math.Clamp((float)random.NextDouble(), 1e-30f, 1 - 1e-7f);
        }

        T floor = T.Create((float)_solver.EffectiveFloor), fuzzifier = T.Create((float)_solver.Fuzzifier), ln2 = T.Create(MathF.Log(2));
        T scale = T.Create((float)Math.Log2(_scale)), largest = T.Create(MathF.Log2(PosteriorModeRule.LargestWeight));
        nint end = (nint)_count * Panel.Height;
        for (nint i = 0; i < block.PaddedCount; i += T.Count)
        {
            // Exponential draws divided by their sum are uniform on the simplex. The division cancels the logarithms' sign and base.
            ref float row = ref Unsafe.Add(ref proposal.First, i);
            T total = default, logs = default;
            for (nint at = 0; at < end; at += Panel.Height)
            {
                T draw = LaneMath.Log2(T.Load(in row, at));
                draw.Store(ref row, at);
                total += draw;
            }

            T share = T.Create((float)(1 - (_count * _solver.EffectiveFloor))) / total;
            for (nint at = 0; at < end; at += Panel.Height)
            {
                T log = LaneMath.Log2(T.MultiplyAdd(T.Load(in row, at), share, floor));
                LaneMath.Exp2(T.Min(T.MultiplyAdd(log, fuzzifier, scale), largest)).Store(ref row, at);
                logs += log;
            }

            (logs * ln2).Store(ref row, end);
            (LaneMath.Log2(T.Load(in row, end + Panel.Height)) * ln2).Store(ref row, end + Panel.Height);
        }
    }

    private sealed record BlockState(Panel Current, Panel Best, Xoshiro256StarStar Random);

    /// <summary>
    /// Proposes memberships and accepts or rejects them. Unlike other passes it changes state, but a block's state is changed only by the
    /// thread that processes that block. The statistics are the sums of the current state, then the sums of the best state, and then the
    /// number of rows that the current state accepted.
    /// </summary>
    private sealed class StepPass(MembershipSampler sampler, PackedPoints centers, PackedPoints bestCenters) : Pass
    {
        private readonly int _count = centers.Count;

        public override int StatisticsLength => (2 * sampler.StateLength) + 1;

        public override int ScratchColumns => centers.PaddedCount + _count + 2;

        public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
        {
            var (state, length) = (sampler._states[block], sampler.StateLength);
            Panel distances = scratch.Slice(0, centers.PaddedCount), proposal = scratch.Slice(centers.PaddedCount, _count + 2);
            sampler.Propose<T>(block, state.Random, proposal);

            block.ComputeDistances<T, Squared>(centers, distances);
            statistics[^1] += AcceptOrReject<T>(block, proposal, state.Current, distances, statistics[..length]);

            // The best state accepts only improvements, as if the uniform random number were 1.
            proposal.Column(_count + 1).Clear();
            block.ComputeDistances<T, Squared>(bestCenters, distances);
            AcceptOrReject<T>(block, proposal, state.Best, distances, statistics.Slice(length, length));
        }

        /// <summary>
        /// Accepts or rejects each row's proposal by the Metropolis rule (equation 16), and adds the sums of the resulting state. It
        /// overwrites the distances, and returns the number of rows whose proposal was accepted.
        /// </summary>
        [MethodImpl(VectorKernel.HotLoop)]
        private float AcceptOrReject<T>(RowBlock block, Panel proposal, Panel state, Panel distances, Span<double> sums)
            where T : struct, ILanes<T>
        {
            T scatterFactor = T.Create((float)Math.Clamp(0.5 / (sampler._variance * sampler._scale), 1e-37, 1e37));
            T logFactor = T.Create((float)(sampler._solver.Alpha - 1)), one = T.Create(1),
                scatter = default, logs = default, accepted = default;
            nint end = (nint)_count * Panel.Height;
            for (nint i = 0; i < block.PaddedCount; i += T.Count)
            {
                ref float proposed = ref Unsafe.Add(ref proposal.First, i);
                ref float stored = ref Unsafe.Add(ref state.First, i);
                ref float d = ref Unsafe.Add(ref distances.First, i);
                T scatterChange = default, weight = T.Load(in block.Weights.First, i);
                for (nint at = 0; at < end; at += Panel.Height)
                    scatterChange = T.MultiplyAdd(T.Load(in proposed, at) - T.Load(in stored, at), T.Load(in d, at), scatterChange);
                T logRatio = ((T.Load(in proposed, end) - T.Load(in stored, end)) * logFactor) - (scatterChange * scatterFactor);
                T logUniform = T.Load(in proposed, end + Panel.Height);

                for (nint at = 0; at <= end; at += Panel.Height)
                    T.IfLess(logUniform, logRatio, T.Load(in proposed, at), T.Load(in stored, at)).Store(ref stored, at);
                for (nint at = 0; at < end; at += Panel.Height)
                {
                    T share = T.Load(in stored, at) * weight;
                    scatter = T.MultiplyAdd(share, T.Load(in d, at), scatter);
                    share.Store(ref d, at);
                }

                logs = T.MultiplyAdd(T.Load(in stored, end), weight, logs);
                accepted += T.IfLess(default, weight, T.IfLess(logUniform, logRatio, one, default), default);
            }

            sampler.Means.Add<T>(block, distances.Slice(0, _count), sums);
            sums[^2] += T.Sum(scatter);
            sums[^1] += T.Sum(logs);
            return T.Sum(accepted);
        }
    }
}

/// <summary>The sums over one state's memberships that <see cref="MarkovChain"/> needs to sample the centers, in working units.</summary>
/// <param name="Means">The mean of the rows for each cluster, weighted by u^m (clusters x features).</param>
/// <param name="Weights">Each cluster's Σ u^m.</param>
/// <param name="Cost">
/// Σ u^m d − κ Σ ln u, at the centers that the memberships were sampled with. κ is 2(α − 1) times the assumed variance.
/// </param>
internal sealed record StateSums(Matrix Means, double[] Weights, double Cost);
