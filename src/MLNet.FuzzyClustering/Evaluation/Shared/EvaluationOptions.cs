using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>The options that the evaluators and the sweep share. They are checked and copied when the call begins.</summary>
public abstract class EvaluationOptions
{
    private protected EvaluationOptions()
    {
    }

    /// <summary>
    /// The name of a numeric column of row weights, which must be finite and not negative. A weight of 2 counts the row twice, and 0 leaves
    /// it out. The name is not passed on to an estimator, which has its own option for weights. The default, null, weights all rows alike.
    /// </summary>
    public string? ExampleWeightColumnName { get; set; }

    /// <summary>
    /// The random seed that decides which rows and pairs are sampled. The default is 0, so that the same call gives the same result.
    /// </summary>
    public int Seed { get; set; }

    /// <summary>Makes the call stop and throw <see cref="OperationCanceledException"/>. The default is none.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>Returns a validated copy of the options, so that later changes by the caller have no effect.</summary>
    internal static T ValidatedCopy<T>(T options) where T : EvaluationOptions
    {
        var copy = (T)options.MemberwiseClone();
        copy.Check();
        return copy;
    }

    internal DataViewSchema.Column? FindWeights(IDataView data) =>
        ExampleWeightColumnName is { } name ? InputColumns.Weights(data.Schema, name) : null;

    private protected virtual void Check() => OptionCheck.CheckOptionalName(ExampleWeightColumnName, nameof(ExampleWeightColumnName));
}
