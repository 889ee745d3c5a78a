using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Medoids;

/// <summary>
/// The space of precomputed distances, in which slot k of a row is its distance to row k. Slot k of a cluster's weighted mean is then what
/// row k would cost as its medoid, so the pass of c-means ranks every row at once.
/// </summary>
internal sealed class MatrixSpace(WorkingUnits units) : MedoidSpace(Geometry.Euclidean)
{
    // What has been subtracted from each slot, in working units. It is rounded as a distance of 0 is, so that one comes back exactly.
    private readonly float[] _origin = [.. units.Origin.Select(value => (float)Math.ScaleB(value, -units.LengthExponent))];

    public override int GetCost(int dimensions) => 1;

    public override Geometry GetGeometry(MedoidSet medoids) => new SlotGeometry(new(medoids.Numbers, _origin));

    public override Dissimilarities CreateRanking(Matrix centers) => new MeanDistances(centers, _origin);

    public override MedoidSet FetchCandidates(long[] numbers, RowSet rows, PassRunner runner) => new(numbers, new(numbers.Length, 0));

    public override bool Coincide(MedoidSet medoids, int medoid, MedoidSet candidates, int candidate) =>
        candidates.Numbers[candidate] is var slot
        && (slot == medoids.Numbers[medoid] || (float)medoids.Points[medoid][(int)slot] + _origin[slot] <= 0);

    /// <summary>Returns the first row that is nearer to another than to itself, beyond rounding, or null if there is none.</summary>
    public long? FindWrongDiagonal(LocalRows rows)
    {
        float[] distances = new float[Panel.Height], least = new float[Panel.Height], largest = new float[Panel.Height];
        foreach (var block in rows.Blocks)
        {
            var values = block.AsDense().Values;
            Array.Fill(least, float.MaxValue);
            Array.Clear(largest);
            for (int slot = 0; slot < values.Columns; slot++)
            {
                TensorPrimitives.Add(values.Column(slot), _origin[slot], distances);
                TensorPrimitives.Min(least, distances, least);
                TensorPrimitives.Max(largest, distances, largest);
            }

            var numbers = RowNumberColumn.GetNumbers(block);
            for (int i = 0; i < numbers.Length; i++)
            {
                if (values[i, (int)numbers[i]] + _origin[(int)numbers[i]] > least[i] + (DistanceMatrixColumn.RoundingShare * largest[i]))
                    return (long)numbers[i];
            }
        }

        return null;
    }

    private sealed class SlotGeometry(SlotDistances distances) : Geometry
    {
        public override Dissimilarities CreateDissimilarities(Matrix centers, double? noiseLength) => distances;

        public override double ToLength(double dissimilarity) => dissimilarity;

        public override double ToUserUnits(double sum, WorkingUnits units) => units.DeviationToUserUnits(sum);
    }

    /// <summary>Reads the distances to some rows from their slots.</summary>
    private sealed class SlotDistances(long[] slots, float[] origin) : Dissimilarities
    {
        public override object?[] Arguments => [slots, origin];

        public override int Count => slots.Length;

        public override int ScratchColumns => Count;

        public override void Compute<T>(RowBlock block, Panel scratch)
        {
            for (int c = 0; c < slots.Length; c++)
            {
                TensorPrimitives.Add(block.AsDense().Values.Column((int)slots[c]), origin[slots[c]], scratch.Column(c));
                TensorPrimitives.Max(scratch.Column(c), 0, scratch.Column(c));
            }
        }
    }

    /// <summary>Gives each row the weighted mean of each cluster's distances to it.</summary>
    private sealed class MeanDistances(Matrix means, float[] origin) : Dissimilarities
    {
        public override object?[] Arguments => [means, origin];

        public override int Count => means.Rows;

        public override int ScratchColumns => Count;

        public override void Compute<T>(RowBlock block, Panel scratch)
        {
            var numbers = RowNumberColumn.GetNumbers(block);
            for (int c = 0; c < means.Rows; c++)
            {
                Span<float> column = scratch.Column(c);
                for (int i = 0; i < numbers.Length; i++)
                    column[i] = (float)(means[c][(int)numbers[i]] + origin[(int)numbers[i]]);
            }
        }
    }
}
