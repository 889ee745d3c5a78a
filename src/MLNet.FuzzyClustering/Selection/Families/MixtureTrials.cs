using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Auto;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>Fits the elliptical candidates of <see cref="AutoClusteringTrainer"/> to a sample, and finishes one on all rows.</summary>
internal sealed class MixtureTrials(SampleView sample, AutoClusteringTrainer.Options options)
{
    /// <summary>The largest count that is worth the time of a mixture, if another family can take its place.</summary>
    public const int MostClusters = 40;

    // The counts are climbed, two at a time, until the BIC has stopped falling. With skew or tails it goes on falling slowly, so after
    // UsualClimb counts the climb also ends if its slope is below LeastPace times the mean slope so far.
    private const int CountsPerStep = 2, UsualClimb = 8;
    private const double LeastPace = 0.5;

    private const int Restarts = 3, MostIterations = 50;
    private const double Tolerance = 3e-3;

    /// <summary>Returns the plausible mixtures in a range of counts, in ascending order, and marks the one at the BIC's elbow.</summary>
    /// <param name="first">The smallest count.</param>
    /// <param name="last">The largest count.</param>
    /// <param name="distinctRows">The number of distinct rows in the sample, which is at least the smallest count.</param>
    /// <param name="suggested">The counts of other families.</param>
    /// <param name="mayGoOn">Tells whether there is time for more fits. It is asked after each step.</param>
    public IEnumerable<(GaussianMixtureModel Model, bool IsElbow)> Run(
        int first, int last, int distinctRows, IEnumerable<int> suggested, Func<bool> mayGoOn)
    {
        // An elbow shows only against the counts on both sides, so the climb looks beyond the allowed range.
        int start = first == options.FewestClusters ? Math.Max(first - 1, 1) : first;
        int end = Math.Min(last + BicCurve.CountsAhead, distinctRows);
        List<GaussianMixtureModel> models = [];
        var curve = new BicCurve(models);
        bool MayClimb() => models is [] || (curve.BestCount > models[^1].NumberOfClusters - BicCurve.CountsAhead
            && (models.Count < UsualClimb || curve.Pace >= LeastPace) && mayGoOn());
        foreach (int[] counts in Enumerable.Range(start, end - start + 1).Chunk(CountsPerStep).TakeWhile(_ => MayClimb()))
            models.AddRange(FitAll(counts));

        int[] more = [.. suggested.Where(count => count > models[^1].NumberOfClusters && count <= last).Order()];
        if (more is not [] && mayGoOn())
            models.AddRange(FitAll(more));

        var elbow = curve.FindElbow();
        return models.Where(model => model.NumberOfClusters >= first && model.NumberOfClusters <= last)
            .Where((model, i) => i == 0 || curve.IsPlausible(model)).Select(model => (model, model == elbow));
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
