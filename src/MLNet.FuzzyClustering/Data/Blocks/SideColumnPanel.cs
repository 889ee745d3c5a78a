using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>The values of one side column for the rows of a block: <see cref="Panel.Height"/> rows x width, stored by column.</summary>
/// <remarks>They stay doubles as they were read. Unlike the features, they are not shifted, scaled or rounded.</remarks>
internal sealed class SideColumnPanel(SideColumnLayout layout)
{
    public SideColumnLayout Layout => layout;

    public double[] Values { get; } = new double[checked(layout.Width * Panel.Height)];

    /// <summary>Returns every row's value at one index within the side column's width.</summary>
    public Span<double> Column(int index) => Values.AsSpan(index * Panel.Height, Panel.Height);

    /// <summary>Copies all the values of one row into an array.</summary>
    /// <param name="row">The row's index in the block.</param>
    /// <param name="buffer">An earlier result that may be overwritten, or null for a new array.</param>
    public double[] GetRow(int row, double[]? buffer = null)
    {
        buffer ??= new double[layout.Width];
        for (int k = 0; k < buffer.Length; k++)
            buffer[k] = Values[(k * Panel.Height) + row];
        return buffer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetRow(int row, ReadOnlySpan<double> values)
    {
        for (int k = 0; k < values.Length; k++)
            Values[(k * Panel.Height) + row] = values[k];
    }

    public void CopyRowFrom(SideColumnPanel source, int sourceRow, int row)
    {
        for (int at = 0; at < Values.Length; at += Panel.Height)
            Values[at + row] = source.Values[at + sourceRow];
    }
}
