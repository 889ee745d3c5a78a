using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Auto;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>Fits the elliptical candidates of <see cref="AutoClusteringTrainer"/> to a sample, and finishes one on all rows.</summary>
internal sealed class MixtureTrials(SampleView sample, AutoClusteringTrainer.Options options)
{
    /// <summary>The largest count that is worth the time of a mixture.</summary>
    public const int MostClusters = 40;

    // The counts are climbed, two at a time, until the BIC has not fallen for two counts, or for this many counts.
    private const int CountsPerStep = 2, MostClimbed = 8;

    private const int Restarts = 3, MostIterations = 50;
    private const double Tolerance = 3e-3;

    /// <summary>Returns mixtures in ascending order of count. None has more than one cluster above the count of the lowest BIC.</summary>
    /// <param name="first">The smallest count.</param>
    /// <param name="last">The largest count, which the sample has enough distinct rows for.</param>
    /// <param name="suggested">The counts of other families.</param>
    /// <param name="graphCount">The number of clusters that a graph has found, or 1.</param>
    /// <param name="mayGoOn">Tells whether there is time for more fits. It is asked after each step.</param>
    public GaussianMixtureModel[] Run(int first, int last, IEnumerable<int> suggested, int graphCount, Func<bool> mayGoOn)
    {
        List<GaussianMixtureModel> models = [];
        int Best() => models.MinBy(model => model.Bic + (model.GainFromCollapse ?? 0))!.NumberOfClusters;
        foreach (int[] counts in Enumerable.Range(first, Math.Min(last - first + 1, MostClimbed)).Chunk(CountsPerStep))
        {
            if (models.Count > 0 && (Best() <= counts[0] - 1 - CountsPerStep || !mayGoOn()))
                break;
            models.AddRange(FitAll(counts));
        }

        int climbed = models[^1].NumberOfClusters;
        if (suggested.Where(count => count > climbed && count <= Math.Min(last, MostClusters)).Distinct().Order().ToArray() is [_, ..] more
            && Best() > climbed - CountsPerStep && mayGoOn())
        {
            models.AddRange(FitAll(more));
        }

        // If the BIC goes on falling, the mixture is tracing the graph's curves with straight pieces, whose joints can look like valleys.
        int best = Best();
        bool TracesCurves(int count) => graphCount > 1 && count > graphCount && count < best - 1;
        return [.. models.Where(model => model.NumberOfClusters <= best + 1 && !TracesCurves(model.NumberOfClusters))];
    }

    /// <summary>Continues a trial on all rows, from its covariances too unless the user's units cannot hold those.</summary>
    public GaussianMixtureModel Finish(GaussianMixtureModel trial, TrainingData data, TrainingLog log)
    {
        double[][][] covariances = [.. trial.Covariances.Select(matrix => matrix.Select(row => row.ToArray()).ToArray())];
        bool areUsable = covariances.All(matrix => matrix.Select((row, j) => row[j]).All(double.IsNormal));
        var final = options.CopyTo(new GaussianMixtureTrainer.Options
        {
            NumberOfClusters = trial.NumberOfClusters,
            CovarianceType = trial.CovarianceType,
            WarmStartCenters = [.. trial.Centers.Select(center => center.ToArray())],
            InitialCovariances = areUsable ? covariances : null,
            InitialProportions = [.. trial.Proportions],
        });
        return GaussianMixtureFit.Train(FitPreparation.CreateContext(data, final), final, log);
    }

    /// <summary>Fits the counts at the same time, each on one thread.</summary>
    private GaussianMixtureModel[] FitAll(int[] counts)
    {
        var models = new GaussianMixtureModel[counts.Length];
        ParallelOptions threads = new()
        {
            MaxDegreeOfParallelism = options.NumberOfThreads ?? Environment.ProcessorCount,
            CancellationToken = options.CancellationToken,
        };
        Parallel.For(0, counts.Length, threads, i => models[i] = Fit(counts[i]));
        return models;
    }

    private GaussianMixtureModel Fit(int count) => new MLContext(seed: 0).Clustering.Trainers.GaussianMixture(new()
    {
        FeatureColumnName = SampleView.FeatureColumnName,
        ExampleWeightColumnName = SampleView.WeightColumnName,
        NumberOfClusters = count,
        CovarianceType = CovarianceType.Auto,
        NumberOfRestarts = Math.Min(options.NumberOfRestarts, Restarts),
        MaximumNumberOfIterations = Math.Min(options.MaximumNumberOfIterations, MostIterations),
        OptimizationTolerance = Math.Max(options.OptimizationTolerance, Tolerance),
        NumberOfThreads = 1,
        IsTrial = true,
        Seed = options.Seed,
        CancellationToken = options.CancellationToken,
    }).Fit(sample).Model;
}
