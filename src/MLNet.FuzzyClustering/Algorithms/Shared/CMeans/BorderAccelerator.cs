using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// Accelerates hard c-means, whose last hundred iterations move only a few rows across the borders. It copies the rows nearest to a border,
/// iterates on those while all others keep their clusters, and jumps to the result. The next pass over all the rows then shows whether
/// that is a fixed point.
/// </summary>
internal sealed class BorderAccelerator(FitContext context, CenterAlgorithm algorithm) : IAccelerator<Matrix>
{
    // The copy holds about this share of the rows, and at most about twice as many as the sample.
    private const double BorderShare = 0.1;

    // The first iterations move the centers too far for the other rows to stay, and are often all that is needed.
    private const int PlainIterations = 3;
    private const int MostIterations = 40;

    // The border's width is judged on evenly spaced rows, since the fit's sample favors heavy ones. Up to so many lie within it.
    private const int BorderRowsInProbe = 100;

    private HeldRows? _probe;
    private int _iterations;

    /// <summary>Whether the data is wide, and large enough that its sample is only a part of it.</summary>
    public static bool Suits(FitContext context) =>
        context.Data.Rows.IsLargeAndWide && context.Data.Rows.Count > FitSettings.MostRowsWithoutSampling(context.Settings.SampleSize);

    public bool TryAdvance(Matrix current, Update<Matrix> plain, Func<Matrix, bool> tryJump)
    {
        if (++_iterations <= PlainIterations || plain.Change <= context.Settings.Tolerance)
            return false;
        var rows = context.Data.Rows;
        double share = Math.Min(BorderShare, (double)FitSettings.MostRowsWithoutSampling(context.Settings.SampleSize) / rows.Count);
        _probe ??= rows.DrawSample(new StrideSampler(
            Math.Max((long)(share * rows.Count / BorderRowsInProbe), rows.Count / context.Settings.SampleSize) | 1), context.Runner);
        var border = rows.DrawSample(BorderSampler.Of(current, _probe, share), context.Runner);
        if (border.Count == 0)
            return false;

        // The other rows act as the earlier rows of an update do.
        var others =
            Subtract(plain, algorithm.Update(current, border, border.RunPass(algorithm.CreatePass(current, border), context.Runner)));
        var run = new OptimizationRun<Matrix>(algorithm with { Previous = others }, plain.Next, border, context.Runner);
        run.Advance(context.Settings.Tolerance, MostIterations, _ => { });
        return tryJump(run.Parameters);
    }

    /// <summary>Returns the means and the weights of the rows that one update has summed and another has not.</summary>
    private PreviousFit Subtract(Update<Matrix> all, Update<Matrix> part)
    {
        var (means, weights) = (all.Next.Clone(), all.Weights!.Clone());
        for (int c = 0; c < means.Rows; c++)
        {
            // A remainder within the rounding of the sums is a cluster that lies wholly at a border.
            double taken = part.Weights![c][0], rest = weights[c][0] - taken;
            weights[c][0] = rest > 1e-5 * taken ? rest : 0;
            if (weights[c][0] > 0)
            {
                RowMath.AddScaled(means[c], taken / rest, all.Next[c]);
                RowMath.AddScaled(means[c], -taken / rest, part.Next[c]);
            }
        }

        return new(means, Fuzzifier: double.NaN, new(weights, context.Data.Units.WeightExponent), Objective: 0);
    }
}
