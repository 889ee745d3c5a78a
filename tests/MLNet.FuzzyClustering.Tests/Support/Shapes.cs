namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>The columns that an estimator is told of, and promises.</summary>
internal static class Shapes
{
    /// <summary>ML.NET has no public way to make a shape, but a chain hands one to each of its estimators.</summary>
    public static SchemaShape Of(IDataView data)
    {
        var spy = new Spy();
        new EstimatorChain<ITransformer>().Append(spy).Fit(data);
        return spy.Seen!;
    }

    public static string[] Describe(SchemaShape shape) => [.. shape.Select(column =>
        $"{column.Name} {column.Kind} {column.ItemType} {column.IsKey} [{string.Join("; ", Describe(column.Annotations))}]").Order()];

    private sealed class Spy : IEstimator<ITransformer>
    {
        public SchemaShape? Seen { get; private set; }

        public ITransformer Fit(IDataView input) => new TransformerChain<ITransformer>();

        public SchemaShape GetOutputSchema(SchemaShape inputSchema) => Seen = inputSchema;
    }
}
