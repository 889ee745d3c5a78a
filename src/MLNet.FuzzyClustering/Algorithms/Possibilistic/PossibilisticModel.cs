using MLNet.FuzzyClustering.Algorithms.Possibilistic;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The base class of the possibilistic models. Each cluster has a center and a scale, so that a row can be typical of several clusters, or
/// of none.
/// </summary>
public abstract class PossibilisticModel : CMeansModel
{
    private protected PossibilisticModel(PossibilisticFit fit, MissingValueHandling missingValues)
        : base(fit.Centers, fit.Summary, missingValues)
    {
        (Fuzzifier, ExactScales) = (fit.Fuzzifier, fit.Scales);
        (Scales, ScalesInUnit) = (ExactScales.InUserUnits().AsReadOnly(), ExactScales.InUnit(ScoringUnit));
    }

    private protected PossibilisticModel(ModelReader reader)
        : base(reader)
    {
        (Fuzzifier, ExactScales) = (reader.ReadFuzzifier(), SquaredLengths.Read(reader, NumberOfClusters, "scales"));
        (Scales, ScalesInUnit) = (ExactScales.InUserUnits().AsReadOnly(), ExactScales.InUnit(ScoringUnit));
    }

    /// <summary>The exponent m that the model was trained with, whether it was given or chosen from the data.</summary>
    public double Fuzzifier { get; }

    /// <summary>The scale of each cluster: its size as a squared distance, in the squared units of the feature column.</summary>
    public IReadOnlyList<double> Scales { get; }

    /// <summary>The scales with their own unit, in which they always fit a double.</summary>
    internal SquaredLengths ExactScales { get; }

    internal override double AnnotatedFuzzifier => Fuzzifier;

    /// <summary>The scales, as multiples of the square of <see cref="CMeansModel.ScoringUnit"/>.</summary>
    private protected double[] ScalesInUnit { get; }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(Fuzzifier);
        ExactScales.Write(writer);
    }
}
