using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Medoids;

/// <summary>Some of the training rows, as medoids or as candidates for that.</summary>
/// <param name="Numbers">The value of each row in the <see cref="RowNumberColumn"/>.</param>
/// <param name="Points">The rows (rows x features), in working units.</param>
internal sealed record MedoidSet(long[] Numbers, Matrix Points)
{
    /// <summary>Copies the rows that have the given numbers, in that order. A number may be given several times.</summary>
    public static MedoidSet Fetch(long[] numbers, RowSet rows, PassRunner runner)
    {
        long[] wanted = [.. numbers.Distinct().Order()];
        var points = MatrixRows.FromBlocks(rows.DrawSample(new NumberSampler(wanted), runner)).Rows;
        return new(numbers, points.SelectRows(Array.ConvertAll(numbers, number => Array.BinarySearch(wanted, number))));
    }

    public MedoidSet Select(int[] order) => new(Array.ConvertAll(order, k => Numbers[k]), Points.SelectRows(order));

    /// <summary>Takes the rows that have the given numbers, which are in ascending order.</summary>
    private sealed class NumberSampler(long[] numbers) : RowSampler
    {
        public override object?[] Arguments => [numbers];

        protected override int ScratchColumns => 1;

        protected override void Weigh(RowBlock block, long position, Panel scratch, Span<float> weights)
        {
            var own = RowNumberColumn.GetNumbers(block);
            weights.Fill(float.NaN);
            int first = Array.BinarySearch(numbers, (long)own[0]);
            for (int k = first < 0 ? ~first : first; k < numbers.Length && numbers[k] <= own[^1]; k++)
            {
                if (own.BinarySearch((double)numbers[k]) is >= 0 and int row)
                    weights[row] = 1;
            }
        }
    }
}
