using System.Numerics;
using System.Runtime.CompilerServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>Reads the rows of a <see cref="PartitionColumn"/> from one cursor.</summary>
internal sealed class PartitionReader
{
    // Degrees that were rounded for a file still count as summing to 1.
    private const double SumTolerance = 0.02;

    // How far rounding can take a degree outside [0, 1].
    private const double RangeTolerance = 1e-5;

    private readonly DataViewRow _row;
    private readonly string _name;
    private readonly FeatureReader? _readDegrees;
    private readonly Func<int>? _readLabel;
    private readonly double[] _memberships = [];

    /// <param name="partition">The column.</param>
    /// <param name="row">The cursor.</param>
    /// <param name="keysAsDegrees">Whether a key fills <see cref="Memberships"/>, as a vector does.</param>
    public PartitionReader(PartitionColumn partition, DataViewRow row, bool keysAsDegrees)
    {
        (_row, _name) = (row, partition.Name);
        if (partition.IsFuzzy)
            _readDegrees = ColumnReaders.Features(row, partition.Column, InputColumns.MembershipRole);
        else
            _readLabel = LabelReader(row, partition.Column, keepsKeys: keysAsDegrees);
        if (partition.IsFuzzy || keysAsDegrees)
            _memberships = new double[partition.Clusters];
    }

    /// <summary>The row's cluster, from 0: that of its largest degree. Labels are numbered as they are first met.</summary>
    public int Label { get; private set; }

    /// <summary>The row's degrees. Empty for labels.</summary>
    public ReadOnlySpan<double> Memberships => _memberships;

    /// <summary>Why the rows so far are not a probabilistic partition. Null if each row's degrees sum to 1.</summary>
    public string? WhyNotSumOfOne { get; private set; }

    /// <returns>False if the row has no cluster: it could not be scored, or its label is missing.</returns>
    public bool Read()
    {
        if (_readDegrees is not null)
            return Accept(_readDegrees());

        Label = _readLabel!();
        if (_memberships.Length == 0 || Label < 0)
            return Label >= 0;
        if (Label >= _memberships.Length)
            return false;
        Array.Clear(_memberships);
        _memberships[Label] = 1;
        return true;
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private bool Accept(ReadOnlySpan<double> degrees)
    {
        (double sum, int best) = (0, 0);
        for (int c = 0; c < degrees.Length; c++)
        {
            double degree = degrees[c];
            if (degree is < -RangeTolerance or > 1 + RangeTolerance)
            {
                throw Errors.InvalidOperation(
                    DiagnosticCode.InvalidValue,
                    $"Row {_row.Position} has {MessageFormat.Number(degree)} in slot {c} (both counted from 0) of "
                    + $"the membership column '{_name}', but a degree of membership lies between 0 and 1. Name the column of "
                    + "memberships, not that of scores or features.");
            }

            sum += _memberships[c] = Math.Clamp(degree, 0, 1);
            best = degree > degrees[best] ? c : best;
        }

        if (Math.Abs(sum - 1) > SumTolerance)
        {
            WhyNotSumOfOne ??= $"It needs memberships that sum to 1, and those of '{_name}' sum to {MessageFormat.Number(sum, digits: 3)} in row "
                + $"{_row.Position} (counted from 0).";
        }

        Label = best;
        return !double.IsNaN(sum);
    }

    /// <summary>Gives −1 for a missing label: key 0, NaN or empty text.</summary>
    private static Func<int> LabelReader(DataViewRow row, DataViewSchema.Column column, bool keepsKeys)
    {
        if (column.Type is TextDataViewType)
            return TextReader(row.GetGetter<ReadOnlyMemory<char>>(column));

        // Each type is compared as itself, since a double cannot tell all 64-bit integers apart.
        return Type.GetTypeCode(column.Type.RawType) switch
        {
            TypeCode.Single => Numbered<float>(float.IsNaN),
            TypeCode.Double => Numbered<double>(double.IsNaN),
            TypeCode.Boolean => Numbered<bool>(),
            TypeCode.SByte => Numbered<sbyte>(),
            TypeCode.Int16 => Numbered<short>(),
            TypeCode.Int32 => Numbered<int>(),
            TypeCode.Int64 => Numbered<long>(),
            TypeCode.Byte => Unsigned<byte>(),
            TypeCode.UInt16 => Unsigned<ushort>(),
            TypeCode.UInt32 => Unsigned<uint>(),
            _ => Unsigned<ulong>(),
        };

        Func<int> Unsigned<T>() where T : struct, INumber<T>
        {
            if (!keepsKeys)
                return Numbered<T>(column.Type is KeyDataViewType ? T.IsZero : null);
            var getter = row.GetGetter<T>(column);
            T key = default;
            return () =>
            {
                getter(ref key);
                return int.CreateSaturating(key) - 1;
            };
        }

        Func<int> Numbered<T>(Func<T, bool>? isMissing = null) where T : struct
        {
            var getter = row.GetGetter<T>(column);
            Dictionary<T, int> numbers = [];
            T label = default;
            return () =>
            {
                getter(ref label);
                if (isMissing?.Invoke(label) == true)
                    return -1;
                return numbers.TryGetValue(label, out int number) ? number : numbers[label] = numbers.Count;
            };
        }
    }

    private static Func<int> TextReader(ValueGetter<ReadOnlyMemory<char>> getter)
    {
        var numbers = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        ReadOnlyMemory<char> label = default;
        return () =>
        {
            getter(ref label);
            if (label.IsEmpty)
                return -1;
            return numbers.TryGetValue(label.Span, out int number) ? number : numbers[label.Span] = numbers.Dictionary.Count;
        };
    }
}
