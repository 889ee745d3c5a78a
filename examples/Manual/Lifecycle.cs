using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.ML;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From retraining.md, drift.md and serving.md.</summary>
internal static class Lifecycle
{
    public static void Run(MLContext ml, IDataView data)
    {
        var (newData, newRows) = (ml.Data.ShuffleRows(data, seed: 1), ml.Data.TakeRows(ml.Data.ShuffleRows(data, seed: 2), 30));

        var trainer = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3);
        var january = trainer.Fit(data);
        var february = trainer.Fit(newData, january.Model);
        foreach (ClusterChange change in february.Model.Summary.Changes)
            Console.WriteLine(change);   // Cluster 1 moved by 0.0412, and kept 98% of its rows.

        var updated = trainer.Update(february.Model, newRows, forgetting: 0.1);
        Console.WriteLine(updated.Model.Summary);

        ml.Model.Save(ml.Transforms.NormalizeMinMax("Features").Append(trainer).Fit(data), data.Schema, "model.zip");

        ITransformer model = ml.Model.Load("model.zip", out DataViewSchema input);
        ITransformer retrained = trainer.Fit(newData, model);
        Console.WriteLine(retrained.GetClusteringStage().Model.Summary);
        ml.Model.Save(retrained, input, "next.zip");

        DriftMetrics drift = ml.Clustering.EvaluateDrift(model, newRows);
        if (drift.HasDrifted)
            Console.WriteLine(drift);

        Filter(ml, model.Transform(data));
        Serve();
    }

    private static void Serve()
    {
        var services = new ServiceCollection().AddLogging();
        services.AddPredictionEnginePool<Flower, Clustered>().FromFile("model.zip", watchForChanges: true);
        using var provider = services.BuildServiceProvider();
        var pool = provider.GetRequiredService<PredictionEnginePool<Flower, Clustered>>();
        var flower = new Flower { Features = [5.1f, 3.5f, 1.4f, 0.2f] };

        Clustered clustered = pool.Predict(flower);
        Console.WriteLine($"The pool gives cluster {clustered.PredictedLabel}.");

        File.Move("next.zip", "model.zip", overwrite: true);
        File.SetLastWriteTimeUtc("model.zip", DateTime.UtcNow);
    }

    private static void Filter(MLContext ml, IDataView scored)
    {
        // The predicate picks the rows to drop.
        IDataView second = ml.Data.FilterByCustomPredicate<Clustered>(scored, row => row.PredictedLabel != 2);

        Console.WriteLine($"Filtering leaves the cluster {second.GetColumn<uint>("PredictedLabel").Distinct().Single()}.");
    }
}
