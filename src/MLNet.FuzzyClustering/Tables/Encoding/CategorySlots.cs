using System.Collections.Frozen;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Encoding;

/// <summary>Maps a category to one slot for each frequent value, and one more for all the others if training saw any.</summary>
/// <remarks>With exactly two values the first has no slot, since the second tells both apart.</remarks>
internal sealed class CategorySlots
{
    /// <summary>The results of a search for a value that is not among <see cref="Names"/>, and for a blank.</summary>
    public const int Unknown = -1, Blank = -2;

    // Two numbers that are not whole match if they differ by no more than the rounding of a float, so that Single and Double agree.
    private const double RelativeTolerance = 1.2e-7;

    private readonly double[] _numbers, _means, _heights;

    // The result of a search for each whole number from 0 to the largest frequent one, if that is small.
    private readonly int[] _indexByWhole;
    private readonly bool _fillsBlanks;
    private readonly int _firstWithSlot;
    private readonly FrozenDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _indexByText;

    /// <param name="names">The names of the frequent values.</param>
    /// <param name="numbers">Those values in ascending order, or nothing if they are text.</param>
    /// <param name="shares">The share of the training rows of each value, and last that of any others.</param>
    /// <param name="height">The feature of a row in the slot of its own value.</param>
    /// <param name="fillsBlanks">Whether a blank gets the slots' means. Otherwise it gets NaN.</param>
    public CategorySlots(string[] names, double[] numbers, double[] shares, double height, bool fillsBlanks)
    {
        (Names, _numbers, Shares, Height, _fillsBlanks) = (names, numbers, shares, height, fillsBlanks);
        _firstWithSlot = shares.Length == 2 && !HasOther ? 1 : 0;
        _means = Array.ConvertAll(shares[_firstWithSlot..], share => share * height);
        _heights = [.. names.Select((_, k) => k < _firstWithSlot ? 0 : height)];
        _indexByWhole = [.. Enumerable.Range(0, (int)Math.Clamp(numbers.LastOrDefault(-1) + 1, 0, 256)).Select(whole => Search(whole))];
        _indexByText = names.Index().DistinctBy(name => name.Item).ToFrozenDictionary(name => name.Item, name => name.Index)
            .GetAlternateLookup<ReadOnlySpan<char>>();
    }

    public string[] Names { get; }

    public double[] Shares { get; }

    public double Height { get; }

    public int Count => _means.Length;

    /// <summary>The name of the value of each slot.</summary>
    public IEnumerable<string> SlotValues => Names.Append(Category.OtherName).Skip(_firstWithSlot).Take(Count);

    private bool HasOther => Shares.Length > Names.Length;

    public static CategorySlots Read(ModelReader reader, bool isText)
    {
        string[] names = reader.ReadArray(item => item.ReadString(), minimum: 1);
        double[] numbers = reader.ReadDoubles(isText ? 0 : names.Length, double.IsFinite, "categories");
        double[] shares = reader.ReadDoubles(names.Length + (reader.ReadBoolean() ? 1 : 0), share => share is >= 0 and <= 1, "shares");
        return new(
            names, numbers, shares, reader.ReadDouble(height => height > 0 && double.IsFinite(height), "scale"), reader.ReadBoolean());
    }

    /// <summary>Returns the index of a text in <see cref="Names"/>, or <see cref="Unknown"/> or <see cref="Blank"/>.</summary>
    public int Find(ReadOnlySpan<char> text) =>
        _indexByText.TryGetValue(text, out int index) ? index : CellReader.IsBlank(text) ? Blank : Unknown;

    /// <summary>Returns the index of a number among the frequent values, or <see cref="Unknown"/> or <see cref="Blank"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(double value) =>
        double.ConvertToIntegerNative<int>(value) is var whole && whole == value && (uint)whole < (uint)_indexByWhole.Length
            ? _indexByWhole[whole]
            : Search(value);

    /// <summary>
    /// Writes the features for a result of <c>Find</c> over <see cref="Count"/> zeros. An unknown value counts among the rare ones, or if
    /// there were none gets the slots' means.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Encode(int index, Span<double> features)
    {
        // The first of two values has no slot. It writes a 0 to the other's, which saves a branch that would be hard to predict.
        if (index >= 0)
            features[index >> _firstWithSlot] = _heights[index];
        else if (index == Unknown && HasOther)
            features[^1] = Height;
        else if (index == Unknown || _fillsBlanks)
            _means.CopyTo(features);
        else
            features.Fill(double.NaN);
    }

    /// <summary>States for ONNX how a column of text becomes the numbers that <see cref="Export"/> takes. A blank becomes NaN.</summary>
    public Formula ExportText(Formula text)
    {
        var index = text.LookUp([.. Names.Select((name, k) => (name, (long)k)), ("", Blank), (" ", Blank)], otherwise: Unknown);
        return Formula.If(index < Unknown, double.NaN, index);
    }

    /// <summary>States <c>Find</c> and <see cref="Encode"/> for ONNX, on a matrix of one column.</summary>
    public Formula Export(Formula value)
    {
        double[] known = _numbers is [] ? [.. Names.Select((_, k) => (double)k)] : _numbers;
        var hits = ((value - known).Abs() < Array.ConvertAll(known, Tolerance)).As<double>();
        var misses = 1 - hits.RowSum();
        var slots = (HasOther ? Formula.Concat(1, [hits, misses]) : hits).Columns(Enumerable.Range(_firstWithSlot, Count)) * Height;
        return Formula.If(
            value.Abs() < double.PositiveInfinity, HasOther ? slots : slots + (misses * _means),
            _fillsBlanks ? (Formula)_means : double.NaN);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Names, writer.Write);
        writer.WriteDoubles(_numbers);
        writer.Write(HasOther);
        writer.WriteDoubles([.. Shares, Height]);
        writer.Write(_fillsBlanks);
    }

    private static double Tolerance(double value) => double.IsInteger(value) ? 1e-300 : RelativeTolerance * Math.Abs(value);

    private int Search(double value)
    {
        int index = _numbers.AsSpan().IndexOf(value);
        for (int k = 0; index < 0 && k < _numbers.Length; k++)
            index = Math.Abs(value - _numbers[k]) < Tolerance(_numbers[k]) ? k : index;
        return index >= 0 ? index : double.IsFinite(value) ? Unknown : Blank;
    }
}
