using MathNet.Numerics.Distributions;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// Searches the counts on the sample by Algorithm 2 of Glenn, Zare and Gader (2015), and offers every fit to <paramref name="fits"/>. In
/// each iteration every particle jumps to a random count and takes one update. The particles are then resampled by their scores, from a
/// pool that also holds the best fit of each count.
/// </summary>
/// <remarks>
/// Every random choice is made before the particles are updated in parallel, so the results do not depend on the threads.
/// </remarks>
internal sealed class ParticleFilter(BestFitsByCount fits, int particles, int threads)
{
    // The search ends when the best score has not improved for this many iterations, which is the paper's setting for hard problems.
    private const int Patience = 100;

    private readonly CountPosterior _posterior = fits.Posterior;
    private readonly FitContext _context = fits.Posterior.Setup.Context;
    private readonly SortedDictionary<int, Particle> _bestByCount = [];

    /// <summary>
    /// Runs one search, in which all particles start at the minimum count with the same centers, drawn from the prior. It ends when the
    /// iterations run out or, unless the tolerance is 0, when the best score has stalled.
    /// </summary>
    public void Run()
    {
        var (settings, report) = (_context.Settings, _context.BeginRun(TrainingStage.Searching));
        var first = Evaluate(Resize(new(0, _context.Sample.Dimensions), fits.MinimumCount), _context.Runner);
        RecordIfBest(first);
        Particle[] population = [.. Enumerable.Repeat(first, particles)];
        double bestScore = first.Score;
        for (int iteration = 1, stalled = 0; iteration <= settings.MaximumIterations && stalled < Patience; iteration++)
        {
            var moved = Move(population);
            moved.ForEach(RecordIfBest);
            population = Resample([.. moved, .. _bestByCount.Values]);

            var best = _bestByCount.Values.MaxBy(particle => particle.Score)!;
            bool isStalled = settings.Tolerance > 0 && best.Score - bestScore <= settings.Tolerance * Math.Abs(bestScore);
            (stalled, bestScore) = isStalled ? (stalled + 1, bestScore) : (0, best.Score);
            report(best.Count, iteration, _context.Data.Units.ScatterToUserUnits(_posterior.Cost(best.Fit)));
        }
    }

    /// <summary>
    /// Moves each particle to a count drawn from a Poisson distribution around its own, and updates its centers once. A jump out of the
    /// allowed range of counts has no weight, and is left out. Copies of a particle that keep its count share one result.
    /// </summary>
    private List<Particle> Move(Particle[] population)
    {
        List<Matrix> starts = [];
        foreach (var particle in population)
        {
            int count = Poisson.Sample(_context.Random, particle.Count);
            if (count >= fits.MinimumCount && count <= _context.Settings.Clusters)
                starts.Add(count == particle.Count ? particle.Next : Resize(particle.Fit.Centers, count));
        }

        Matrix[] distinct = [.. starts.Distinct()];
        var (results, updated) = (new Particle[distinct.Length], population.Select(particle => particle.Next).ToHashSet());
        var cancellation = _context.Runner.Cancellation;
        Parallel.For(
            0, distinct.Length,
            new() { MaxDegreeOfParallelism = threads, TaskScheduler = TaskScheduler.Default, CancellationToken = cancellation },
            () => new PassRunner(threads: 1, cancellation),
            (i, _, runner) =>
            {
                results[i] = Evaluate(updated.Contains(distinct[i]) ? distinct[i] : Evaluate(distinct[i], runner).Next, runner);
                return runner;
            },
            _ => { });
        return starts.ConvertAll(start => results[Array.IndexOf(distinct, start)]);
    }

    /// <summary>
    /// Returns the given number of centers: a random subset of these, or all of them and further ones drawn from the prior.
    /// </summary>
    private Matrix Resize(Matrix centers, int count)
    {
        int[] order = [.. Enumerable.Range(0, centers.Rows)];
        _context.Random.Shuffle(order);
        var (resized, prior) = (new Matrix(count, centers.Columns), _posterior.Prior);
        for (int c = 0; c < count; c++)
        {
            if (c < order.Length)
                centers[order[c]].CopyTo(resized[c]);
            else
                prior.Draw(prior.Mean, prior.Variances, _context.Random, resized[c]);
        }

        return resized;
    }

    /// <summary>Runs one pass, which gives both the score of these centers and their update.</summary>
    private Particle Evaluate(Matrix centers, PassRunner runner)
    {
        var (algorithm, sample) = (_posterior.CreateAlgorithm(centers.Rows), _context.Sample);
        var update = algorithm.Update(centers, sample, sample.RunPass(algorithm.CreatePass(centers, sample), runner));
        var fit = _posterior.CreateFit(centers, update.Objective);
        return new(fit, _posterior.Score(fit), update.Next);
    }

    /// <summary>Records the particle if it is the best so far of its count.</summary>
    private void RecordIfBest(Particle particle)
    {
        fits.Offer(particle.Fit);
        if (!_bestByCount.TryGetValue(particle.Count, out var known) || particle.Score > known.Score)
            _bestByCount[particle.Count] = particle;
    }

    private Particle[] Resample(Particle[] pool)
    {
        double best = pool.Max(particle => particle.Score);
        var choice =
            new Categorical([.. pool.Select(particle => particle.Score < best ? Math.Exp(particle.Score - best) : 1)], _context.Random);
        return [.. choice.Samples().Take(particles).Select(index => pool[index])];
    }

    /// <summary>A set of centers that has been evaluated.</summary>
    /// <param name="Fit">The centers, and the terms of their objective.</param>
    /// <param name="Score">The score of the centers, with their optimal memberships.</param>
    /// <param name="Next">The centers after one update.</param>
    private sealed record Particle(CountFit Fit, double Score, Matrix Next)
    {
        public int Count => Next.Rows;
    }
}
