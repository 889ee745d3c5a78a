namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Hears of progress on the thread that reports it, which <see cref="Progress{T}"/> does not.</summary>
internal sealed class Listener<T>(Action<T> onReport) : IProgress<T>
{
    public void Report(T value) => onReport(value);
}

/// <summary>An estimator whose fit is any function.</summary>
internal sealed class Estimator(Func<IDataView, ITransformer> fit) : IEstimator<ITransformer>
{
    public ITransformer Fit(IDataView input) => fit(input);

    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => inputSchema;
}
