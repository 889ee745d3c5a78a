using Microsoft.Extensions.ObjectPool;
using Microsoft.ML;
using MLNet.FuzzyClustering;

namespace WebApi;

/// <summary>Scores customers on any number of threads, and replaces its model without a pause.</summary>
internal sealed class SegmentService
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly Lock _retraining = new();

    // A request reads this once. One that is under way during a swap so finishes with the model and the engines that it began with.
    private volatile Deployment _current;

    public SegmentService(Customer[] customers)
    {
        var pipeline = _ml.Transforms.Concatenate("Features", nameof(Customer.Visits), nameof(Customer.Amount))
            .Append(_ml.Transforms.NormalizeMeanVariance("Features", fixZero: false))
            .Append(Trainer);
        _current = new(_ml, pipeline.Fit(_ml.Data.LoadFromEnumerable(customers)), version: 1);
    }

    private FuzzyCMeansTrainer Trainer => _ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3);

    /// <summary>Returns the customer's segment, or null if the model cannot score the customer.</summary>
    public Segment? Score(Customer customer)
    {
        var deployment = _current;
        var prediction = deployment.Predict(customer);

        // Label 0 comes with memberships of NaN, which JSON cannot hold.
        return prediction.PredictedLabel == 0 ? null : new(prediction.PredictedLabel, prediction.Membership, deployment.Version);
    }

    public DriftMetrics CheckDrift(Customer[] customers) =>
        _ml.Clustering.EvaluateDrift(_current.Model, _ml.Data.LoadFromEnumerable(customers));

    /// <summary>Retrains the clustering stage and puts the new model into service. If that fails, the old one stays.</summary>
    public TrainingSummary Retrain(Customer[] customers)
    {
        lock (_retraining)
        {
            var model = Trainer.Fit(_ml.Data.LoadFromEnumerable(customers), _current.Model);
            _current = new(_ml, model, _current.Version + 1);
            return model.GetClusteringStage().Model.Summary;
        }
    }

    /// <summary>A model with its own pool of prediction engines, each of which serves one thread at a time.</summary>
    private sealed class Deployment : PooledObjectPolicy<PredictionEngine<Customer, Prediction>>
    {
        private readonly MLContext _ml;
        private readonly DefaultObjectPool<PredictionEngine<Customer, Prediction>> _engines;

        public Deployment(MLContext ml, ITransformer model, int version) =>
            (_ml, Model, Version, _engines) = (ml, model, version, new(this));

        public ITransformer Model { get; }

        public int Version { get; }

        public Prediction Predict(Customer customer)
        {
            var engine = _engines.Get();
            var prediction = engine.Predict(customer);
            _engines.Return(engine);
            return prediction;
        }

        public override PredictionEngine<Customer, Prediction> Create() => _ml.Model.CreatePredictionEngine<Customer, Prediction>(Model);

        public override bool Return(PredictionEngine<Customer, Prediction> obj) => true;
    }
}
