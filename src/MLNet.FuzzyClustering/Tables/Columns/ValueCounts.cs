using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Tables.Columns;

/// <summary>A number of rows, and the sum of their weights.</summary>
internal record struct Tally(long Rows, double Weight)
{
    /// <summary>Whether it stands for two rows or more, as one row of weight 2 does.</summary>
    public readonly bool IsRepeated => Rows > 1 || Weight >= 2;

    public static Tally operator +(Tally first, Tally second) => new(first.Rows + second.Rows, first.Weight + second.Weight);
}

/// <summary>
/// Counts the values of a stream in bounded memory. When it holds more than <paramref name="capacity"/> values it forgets the lighter half,
/// so a frequent value keeps nearly its whole count wherever it stands in the stream.
/// </summary>
/// <param name="capacity">The largest number of distinct values that are all kept.</param>
/// <param name="onForgotten">Receives each value that is forgotten, with its count.</param>
internal class ValueCounts<T>(int capacity, Action<T, Tally>? onForgotten = null) where T : notnull
{
    /// <summary>The values that are held, with their counts.</summary>
    public Dictionary<T, Tally> Tallies { get; } = [];

    /// <summary>Whether no value has been forgotten, so that the counts are exact.</summary>
    public bool IsComplete { get; protected set; } = true;

    public void Add(T value, Tally rows) => Add(ref CollectionsMarshal.GetValueRefOrAddDefault(Tallies, value, out _), rows);

    protected void Add(ref Tally tally, Tally rows)
    {
        tally += rows;
        if (Tallies.Count > capacity)
            ForgetLighterHalf();
    }

    private void ForgetLighterHalf()
    {
        double[] weights = [.. Tallies.Values.Select(tally => tally.Weight)];
        Array.Sort(weights);
        IsComplete = false;
        foreach (var (value, tally) in Tallies)
        {
            if (tally.Weight <= weights[weights.Length / 2])
            {
                Tallies.Remove(value);
                onForgotten?.Invoke(value, tally);
            }
        }
    }
}

/// <summary>Counts texts, and makes a string only for one that it does not hold yet.</summary>
internal sealed class TextCounts : ValueCounts<string>
{
    // A longer text is no category, and holding thousands of them would take too much memory.
    private const int LongestText = 250;

    private readonly Dictionary<string, Tally>.AlternateLookup<ReadOnlySpan<char>> _bySpan;
    private readonly Action<string, Tally>? _onForgotten;

    /// <inheritdoc cref="ValueCounts{T}"/>
    public TextCounts(int capacity, Action<string, Tally>? onForgotten = null)
        : base(capacity, onForgotten) => (_bySpan, _onForgotten) = (Tallies.GetAlternateLookup<ReadOnlySpan<char>>(), onForgotten);

    public void Add(ReadOnlySpan<char> text, Tally rows)
    {
        if (text.Length <= LongestText)
        {
            Add(ref CollectionsMarshal.GetValueRefOrAddDefault(_bySpan, text, out _), rows);
            return;
        }

        IsComplete = false;
        _onForgotten?.Invoke(text.ToString(), rows);
    }
}
