using System.Runtime.CompilerServices;
using MathNet.Numerics.Random;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// The memberships of the chain and of its best state, and the step that samples them (lines 6 to 10 of Algorithm 1). A state is held
/// as the scaled u^m of each cluster, and then Σ ln u. Each block has a random stream of its own, so threads change nothing.
/// </summary>
internal sealed class MembershipSampler
{
    private readonly Dictionary<RowBlock, BlockState> _states;
    private readonly HeldRows _rows;
    private readonly MembershipSolver _solver;
    private readonly int _count;
    private readonly double _variance, _scale;

    /// <param name="rows">The rows, in memory.</param>
    /// <param name="clusters">The number of clusters.</param>
    /// <param name="solver">The model of the memberships.</param>
    /// <param name="variance">The variance that it assumes, in working units.</param>
    /// <param name="random">Seeds the streams.</param>
    public MembershipSampler(HeldRows rows, int clusters, MembershipSolver solver, double variance, Random random)
    {
        (_rows, _count, _solver, _variance) = (rows, clusters, solver, variance);
        _scale = double.Exp2(new PosteriorMemberships(solver, variance).WeightScaleExponent(clusters));
        _states = rows.Blocks.ToDictionary(block => block, block => new BlockState(
            Panel.Transient(clusters + 1), Panel.Transient(clusters + 1), new(random.Next(), threadSafe: false)));
    }

    private WeightedMeans Means => new(_count, _rows);

    private int StateLength => Means.Length + 2;

    /// <summary>Starts both states at the most probable memberships for the centers or, without centers, at uniform draws.</summary>
    public void Start(Matrix? centers)
    {
        var (points, scratch) = (centers is null ? null : new PackedPoints(centers), Panel.Transient(PackedPoints.Pad(_count + 2)));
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
                        (float)Math.Min(Math.Pow(memberships[c], _solver.Fuzzifier) * _scale, PosteriorMemberships.LargestWeight);
                }

                scratch[i, _count] = (float)memberships.Sum(u => Math.Log(Math.Max(u, FloatBits.SmallestNormal)));
            }

            for (int c = 0; c <= _count; c++)
                scratch.Column(c)[..block.Count].CopyTo(state.Current.Column(c));
        }

        KeepCurrent();
    }

    /// <summary>Proposes new memberships for every row, to the chain and to the best state, each with its own centers.</summary>
    public (StateSums Current, StateSums Best, double Accepted) Step(Matrix centers, Matrix bestCenters, PassRunner runner)
    {
        double[] statistics = runner.Run(new StepPass(this, new(centers), new(bestCenters)), _rows);
        return (Read(statistics.AsSpan(0, StateLength), centers), Read(statistics.AsSpan(StateLength, StateLength), bestCenters),
            statistics[^1] / _rows.Count);
    }

    /// <summary>Makes the chain's state the best.</summary>
    public void KeepCurrent()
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
        return new(Means.Divide(statistics, centers), weights, cost);
    }

    /// <summary>Fills in a state that is uniform on the simplex above the floor, and then the logarithm of a uniform number.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void Propose<T>(RowBlock block, Xoshiro256StarStar random, Panel proposal) where T : struct, ILanes<T>
    {
        for (int c = 0; c <= _count; c++)
        {
            foreach (ref float value in proposal.Column(c == _count ? c + 1 : c)[..block.PaddedCount])
                value = Math.Clamp((float)random.NextDouble(), 1e-30f, 1 - 1e-7f);
        }

        T floor = T.Create((float)_solver.Least), fuzzifier = T.Create((float)_solver.Fuzzifier), ln2 = T.Create(MathF.Log(2));
        T scale = T.Create((float)Math.Log2(_scale)), largest = T.Create(MathF.Log2(PosteriorMemberships.LargestWeight));
        nint end = (nint)_count * Panel.Height;
        for (nint i = 0; i < block.PaddedCount; i += T.Count)
        {
            // Exponential draws, over their sum.
            ref float row = ref Unsafe.Add(ref proposal.First, i);
            T total = default, logs = default;
            for (nint at = 0; at < end; at += Panel.Height)
            {
                T draw = LaneMath.Log2(T.Load(in row, at));
                draw.Store(ref row, at);
                total += draw;
            }

            T share = T.Create((float)(1 - (_count * _solver.Least))) / total;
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

    /// <summary>Unlike other passes it changes the states, but each only on the thread that has its block.</summary>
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
            statistics[^1] += Offer<T>(block, proposal, state.Current, distances, statistics[..length]);

            // The best state takes only what improves it, as if the uniform number were 1.
            proposal.Column(_count + 1).Clear();
            block.ComputeDistances<T, Squared>(bestCenters, distances);
            Offer<T>(block, proposal, state.Best, distances, statistics.Slice(length, length));
        }

        /// <summary>
        /// Equation 16. Adds the state's sums, in which the distances are used up, and gives the number of rows that moved.
        /// </summary>
        [MethodImpl(VectorKernel.HotLoop)]
        private float Offer<T>(RowBlock block, Panel proposal, Panel state, Panel distances, Span<double> sums) where T : struct, ILanes<T>
        {
            T perScatter = T.Create((float)Math.Clamp(0.5 / (sampler._variance * sampler._scale), 1e-37, 1e37));
            T perLog = T.Create((float)(sampler._solver.Alpha - 1)), one = T.Create(1), scatter = default, logs = default, moved = default;
            nint end = (nint)_count * Panel.Height;
            for (nint i = 0; i < block.PaddedCount; i += T.Count)
            {
                ref float offered = ref Unsafe.Add(ref proposal.First, i);
                ref float held = ref Unsafe.Add(ref state.First, i);
                ref float d = ref Unsafe.Add(ref distances.First, i);
                T rise = default, weight = T.Load(in block.Weights.First, i);
                for (nint at = 0; at < end; at += Panel.Height)
                    rise = T.MultiplyAdd(T.Load(in offered, at) - T.Load(in held, at), T.Load(in d, at), rise);
                T gain = ((T.Load(in offered, end) - T.Load(in held, end)) * perLog) - (rise * perScatter);
                T chance = T.Load(in offered, end + Panel.Height);

                for (nint at = 0; at <= end; at += Panel.Height)
                    T.IfLess(chance, gain, T.Load(in offered, at), T.Load(in held, at)).Store(ref held, at);
                for (nint at = 0; at < end; at += Panel.Height)
                {
                    T share = T.Load(in held, at) * weight;
                    scatter = T.MultiplyAdd(share, T.Load(in d, at), scatter);
                    share.Store(ref d, at);
                }

                logs = T.MultiplyAdd(T.Load(in held, end), weight, logs);
                moved += T.IfLess(default, weight, T.IfLess(chance, gain, one, default), default);
            }

            sampler.Means.Add<T>(block, distances.Slice(0, _count), sums);
            sums[^2] += T.Sum(scatter);
            sums[^1] += T.Sum(logs);
            return T.Sum(moved);
        }
    }
}

/// <summary>All that the centers need to know of a state's memberships.</summary>
/// <param name="Means">The rows' mean for each cluster, weighted by u^m.</param>
/// <param name="Weights">Each cluster's Σ u^m.</param>
/// <param name="Cost">Σ u^m d − κ Σ ln u, at the centers that the memberships were sampled with.</param>
internal sealed record StateSums(Matrix Means, double[] Weights, double Cost);
