using MathNet.Numerics.Distributions;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;

/// <summary>
/// Algorithm 2 of Glenn, Zare and Gader (2015), on the sample. Each particle jumps to a random size and takes one update, and then the
/// particles are drawn again by their scores, together with the best fit of each size.
/// </summary>
/// <remarks>Every random choice is made before the particles move, so the threads that move them change nothing.</remarks>
internal sealed class ParticleFilter(SizeFits fits, int particles, int threads)
{
    // The search ends when the best score has stood still for so many iterations, which is the paper's setting for hard problems.
    private const int Patience = 100;

    private readonly CountPosterior _posterior = fits.Posterior;
    private readonly FitContext _context = fits.Posterior.Setup.Context;
    private readonly SortedDictionary<int, Particle> _bestOfSize = [];

    public void Run()
    {
        var (settings, report) = (_context.Settings, _context.BeginRun(TrainingStage.Searching));
        var first = Evaluate(Resize(new(0, _context.Sample.Dimensions), fits.Least), _context.Runner);
        Keep(first);
        Particle[] population = [.. Enumerable.Repeat(first, particles)];
        double record = first.Score;
        for (int iteration = 1, still = 0; iteration <= settings.MaximumIterations && still < Patience; iteration++)
        {
            var moved = Move(population);
            moved.ForEach(Keep);
            population = Resample([.. moved, .. _bestOfSize.Values]);

            var best = _bestOfSize.Values.MaxBy(particle => particle.Score)!;
            bool isStill = settings.Tolerance > 0 && best.Score - record <= settings.Tolerance * Math.Abs(record);
            (still, record) = isStill ? (still + 1, record) : (0, best.Score);
            report(best.Size, iteration, _context.Data.Units.ScatterToOriginal(_posterior.Cost(best.Fit)));
        }
    }

    /// <summary>A jump out of the range has no weight, and is left out. Copies of a particle that keep its size share one result.</summary>
    private List<Particle> Move(Particle[] population)
    {
        List<Matrix> starts = [];
        foreach (var particle in population)
        {
            int size = Poisson.Sample(_context.Random, particle.Size);
            if (size >= fits.Least && size <= _context.Settings.Clusters)
                starts.Add(size == particle.Size ? particle.Next : Resize(particle.Fit.Centers, size));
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

    /// <summary>A random subset of the centers, or all of them and some draws from the prior.</summary>
    private Matrix Resize(Matrix centers, int size)
    {
        int[] order = [.. Enumerable.Range(0, centers.Rows)];
        _context.Random.Shuffle(order);
        var (resized, prior) = (new Matrix(size, centers.Columns), _posterior.Prior);
        for (int c = 0; c < size; c++)
        {
            if (c < order.Length)
                centers[order[c]].CopyTo(resized[c]);
            else
                prior.Draw(prior.Mean, prior.Variances, _context.Random, resized[c]);
        }

        return resized;
    }

    private Particle Evaluate(Matrix centers, PassRunner runner)
    {
        var (algorithm, sample) = (_posterior.CreateAlgorithm(centers.Rows), _context.Sample);
        var update = algorithm.Update(centers, sample, runner.Run(algorithm.CreatePass(centers, sample), sample));
        var fit = _posterior.Describe(centers, update.Objective);
        return new(fit, _posterior.Score(fit), update.Next);
    }

    private void Keep(Particle particle)
    {
        fits.Offer(particle.Fit);
        if (!_bestOfSize.TryGetValue(particle.Size, out var known) || particle.Score > known.Score)
            _bestOfSize[particle.Size] = particle;
    }

    private Particle[] Resample(Particle[] pool)
    {
        double best = pool.Max(particle => particle.Score);
        var choice =
            new Categorical([.. pool.Select(particle => particle.Score < best ? Math.Exp(particle.Score - best) : 1)], _context.Random);
        return [.. choice.Samples().Take(particles).Select(index => pool[index])];
    }

    /// <param name="Fit">Its centers.</param>
    /// <param name="Score">Their score, with the memberships that suit them best.</param>
    /// <param name="Next">The centers after one update.</param>
    private sealed record Particle(SizeFit Fit, double Score, Matrix Next)
    {
        public int Size => Next.Rows;
    }
}
