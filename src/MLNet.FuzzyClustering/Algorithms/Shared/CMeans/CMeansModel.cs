using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>Clusters that are known by their centers alone.</summary>
public abstract class CMeansModel : FuzzyClusteringModel
{
    private readonly PointDistances _distances;

    private protected CMeansModel(Matrix centers, TrainingSummary summary, MissingValueHandling missingValues)
        : base(centers, summary) => (MissingValues, _distances) = (missingValues, new(CenterMatrix));

    private protected CMeansModel(ModelReader reader)
        : base(reader) =>
            (MissingValues, _distances) = (reader.ReadEnum<MissingValueHandling>("handling of missing values"), new(CenterMatrix));

    /// <summary>How the model scores a row in which some features are NaN.</summary>
    public MissingValueHandling MissingValues { get; }

    internal override bool TakesSparseRows => true;

    /// <summary>The length that counts as 1 in <see cref="TryMeasure{TTerm}"/>: a power of two that keeps squares in range.</summary>
    private protected double Unit => _distances.Unit;

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write((byte)MissingValues);
    }

    /// <summary>The distance to each center. With missing values it is that over the others, scaled up to all the features.</summary>
    /// <returns>False if the row cannot be used, or is too far from every center for a double.</returns>
    private protected bool TryMeasure<TTerm>(FeatureRow features, Span<double> distances) where TTerm : IDistanceTerm
    {
        distances = distances[..NumberOfClusters];
        _distances.Compute<TTerm>(features, distances);
        if (double.IsFinite(distances[0]))
            return true;

        int observed = RowCheck.UsableFeatures(features, MissingValues);
        if (observed == 0)
            return false;
        if (observed < features.Length)
        {
            _distances.ComputeObserved<TTerm>(features, distances);
            RowMath.Scale(distances, (double)features.Length / observed, 1);
        }

        return double.IsFinite(RowMath.Least(distances));
    }

    /// <summary>Brings squared distances from <see cref="Unit"/> to the units of the feature column.</summary>
    private protected void ToUserUnits(Span<double> squaredDistances) => RowMath.Scale(squaredDistances, Unit, Unit);

    /// <inheritdoc cref="ToUserUnits(Span{double})"/>
    private protected Formula ToUserUnits(Formula squaredDistances) => squaredDistances * Unit * Unit;

    /// <summary><see cref="TryMeasure{TTerm}"/> as formulas.</summary>
    private protected (Formula Distances, Formula IsMeasured) ExportDistances<TTerm>(Formula features) where TTerm : IDistanceTerm
    {
        var distances = DistanceFormulas.ToPoints<TTerm>(features, CenterMatrix, Unit, MissingValues == MissingValueHandling.UseAvailable);
        return (distances, distances.RowLeast() < double.PositiveInfinity);
    }
}
