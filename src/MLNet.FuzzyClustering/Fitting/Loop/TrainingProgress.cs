using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>The part of training that a <see cref="TrainingProgress"/> comes from.</summary>
public enum TrainingStage
{
    /// <summary>Trying several starts, on a sample if the data is large.</summary>
    Searching = 0,

    /// <summary>Taking the best start, or the given initial centers, to convergence on all rows.</summary>
    Finishing = 1,

    /// <summary>Trying numbers of clusters, before the other stages. Each number is one run, and is reported once, when it ends.</summary>
    ChoosingCount = 2,
}

/// <summary>A progress report. One is made after each iteration, on the thread that called <c>Fit</c>.</summary>
public sealed class TrainingProgress
{
    internal TrainingProgress(TrainingStage stage, int clusters, int run, int iteration, double objective) =>
        (Stage, NumberOfClusters, Run, Iteration, Objective) = (stage, clusters, run, iteration, objective);

    /// <summary>Which part of training this is.</summary>
    public TrainingStage Stage { get; }

    /// <summary>The number of clusters in this run.</summary>
    public int NumberOfClusters { get; }

    /// <summary>
    /// The number of the current run, from 1. Each restart, each attempt to improve on the best one, and the finishing stage counts as a
    /// run.
    /// </summary>
    public int Run { get; }

    /// <summary>The number of iterations that this solution has had so far, from 1.</summary>
    public int Iteration { get; }

    /// <summary>The objective after the iteration, in the units of the feature column. On a sample it is an estimate.</summary>
    public double Objective { get; }

    /// <summary>Returns the stage, the run, the iteration and the objective.</summary>
    public override string ToString() =>
        $"{Stage}, {MessageFormat.Count(NumberOfClusters, "cluster")}: run {Run}, iteration {Iteration}, "
        + $"objective {MessageFormat.Number(Objective)}";
}
