using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// The state that all the runs of one fit share: the rows, the settings, the threads, the random generator and the sample.
/// </summary>
/// <param name="data">The rows.</param>
/// <param name="settings">The trainer's options.</param>
/// <param name="distinctRows">The positions of as many distinct rows as there are clusters. The sample always contains them.</param>
/// <param name="runner">Runs the passes.</param>
internal sealed class FitContext(TrainingData data, FitSettings settings, IReadOnlySet<long> distinctRows, PassRunner runner)
{
    private Subspace? _subspace;
    private int _runs;

    public TrainingData Data => data;

    public FitSettings Settings => settings;

    public PassRunner Runner => runner;

    /// <summary>The source of every random choice. Only the thread that trains may draw from it.</summary>
    public Random Random { get; } = new(settings.Seed);

    /// <summary>
    /// The rows that starts are tried on, drawn on first use. For small data they are all the rows. Drawing takes a number from
    /// <see cref="Random"/>, so the moment of the first use affects later random choices.
    /// </summary>
    public HeldRows Sample => field ??= DrawSample();

    /// <summary>
    /// Returns the principal subspace of all the rows if they are sparse, and otherwise of the sample. It is computed once, so only the
    /// first call's argument has an effect.
    /// </summary>
    /// <param name="isRobust">
    /// Whether the rows are treated as having unit length, so that an outlier does not get an axis to itself.
    /// </param>
    public Subspace GetSubspace(bool isRobust) =>
        _subspace ??= new(data.Rows.IsSparse ? data.Rows : Sample, settings.Clusters, isRobust, Random, runner);

    /// <summary>Starts a numbered run and returns its progress callback.</summary>
    public IterationCallback BeginRun(TrainingStage stage)
    {
        int run = ++_runs;
        return (clusters, iteration, objective) => settings.Progress?.Report(new(stage, clusters, run, iteration, objective));
    }

    /// <summary>
    /// Draws a weighted sample from large data, or returns all the rows of small data, loading them if they are not in memory. It throws
    /// first if the rows to be copied would not fit in memory.
    /// </summary>
    private HeldRows DrawSample()
    {
        var rows = data.Rows;
        bool isDrawn = rows.Count > FitSettings.MostRowsWithoutSampling(settings.SampleSize);
        long count = isDrawn ? settings.SampleSize : rows.Count;
        if (isDrawn || !rows.IsHeld)
        {
            MemoryBudget.Require(
                (double)data.Statistics.Bytes * count / rows.Count,
                MessageText.Join(
                    $"It has to hold {MessageFormat.Count(count, "row")} of {Mention.FeatureColumn(data.FeatureColumnName)}.",
                    "Reduce the features."));
        }

        return isDrawn ? CoresetSampler.Draw(rows, (int)count, distinctRows, Random, runner) : rows.HoldAll();
    }
}

/// <summary>Reports one iteration of a run to the user.</summary>
/// <param name="clusters">The number of clusters in the run.</param>
/// <param name="iteration">The number of iterations so far.</param>
/// <param name="objective">The objective after this iteration, in the user's units.</param>
internal delegate void IterationCallback(int clusters, int iteration, double objective);
