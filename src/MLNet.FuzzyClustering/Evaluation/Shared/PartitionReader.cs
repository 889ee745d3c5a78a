using System.Numerics;
using System.Runtime.CompilerServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Reads and validates each row's memberships or label from a cursor over a <see cref="PartitionColumn"/>. The evaluators and the stability
/// analysis use it.
/// </summary>
internal sealed class PartitionReader
{
    // Memberships that were rounded for a file still count as summing to 1.
    private const double SumTolerance = 0.02;

    // How far outside [0, 1] a membership may lie through rounding.
    private const double RangeTolerance = 1e-5;

    private readonly DataViewRow _row;
    private readonly string _name;
    private readonly FeatureReader? _readMemberships;
    private readonly Func<int>? _readLabel;
    private readonly double[] _memberships = [];

    /// <param name="partition">The column to read.</param>
    /// <param name="row">The cursor to read from, which the caller advances.</param>
    /// <param name="keysAsMemberships">
    /// Whether a key is expanded to <see cref="Memberships"/> of 0 and 1, and keeps its own number as the label.
    /// </param>
    public PartitionReader(PartitionColumn partition, DataViewRow row, bool keysAsMemberships)
    {
        (_row, _name) = (row, partition.Name);
        if (partition.IsFuzzy)
            _readMemberships = ColumnReaders.Features(row, partition.Column, InputColumns.MembershipRole);
        else
            _readLabel = CreateLabelReader(row, partition.Column, usesKeyNumbers: keysAsMemberships);
        if (partition.IsFuzzy || keysAsMemberships)
            _memberships = new double[partition.Clusters];
    }

    /// <summary>
    /// The current row's cluster, counted from 0. For memberships it is the cluster with the largest one. Labels are numbered in order of
    /// first appearance, except for keys that are read as memberships.
    /// </summary>
    public int Label { get; private set; }

    /// <summary>The current row's memberships, one for each cluster. It is empty for labels.</summary>
    public ReadOnlySpan<double> Memberships => _memberships;

    /// <summary>
    /// A message about the first row read whose memberships do not sum to 1, or null if there is none. It explains why the indices that
    /// need a probabilistic partition are undefined.
    /// </summary>
    public string? WhyNotSumOfOne { get; private set; }

    /// <summary>Reads the cursor's current row into <see cref="Label"/> and <see cref="Memberships"/>.</summary>
    /// <returns>False if the row has no cluster: it could not be scored, or its label is missing.</returns>
    public bool Read()
    {
        if (_readMemberships is not null)
            return StoreMemberships(_readMemberships());

        Label = _readLabel!();
        if (_memberships.Length == 0 || Label < 0)
            return Label >= 0;
        if (Label >= _memberships.Length)
            return false;
        Array.Clear(_memberships);
        _memberships[Label] = 1;
        return true;
    }

    /// <summary>Checks the range of a row's memberships and stores them. Returns false if any is NaN.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private bool StoreMemberships(ReadOnlySpan<double> memberships)
    {
        (double sum, int best) = (0, 0);
        for (int c = 0; c < memberships.Length; c++)
        {
            double membership = memberships[c];
            if (membership is < -RangeTolerance or > 1 + RangeTolerance)
            {
                throw Errors.InvalidOperation(
                    DiagnosticCode.InvalidValue,
                    $"Row {_row.Position} has {MessageFormat.Number(membership)} in slot {c} (both counted from 0) of "
                    + $"the membership column '{_name}', but a degree of membership lies between 0 and 1. Name the column of "
                    + "memberships, not that of scores or features.");
            }

            sum += _memberships[c] = Math.Clamp(membership, 0, 1);
            best = membership > memberships[best] ? c : best;
        }

        if (Math.Abs(sum - 1) > SumTolerance)
        {
            WhyNotSumOfOne ??= $"It needs memberships that sum to 1, and those of '{_name}' sum to "
                + $"{MessageFormat.Number(sum, digits: 3)} in row {_row.Position} (counted from 0).";
        }

        Label = best;
        return !double.IsNaN(sum);
    }

    /// <summary>
    /// Creates a function that returns the number of the current row's label, or −1 if the label is missing (key 0, NaN or empty text).
    /// </summary>
    private static Func<int> CreateLabelReader(DataViewRow row, DataViewSchema.Column column, bool usesKeyNumbers)
    {
        if (column.Type is TextDataViewType)
            return CreateTextLabelReader(row.GetGetter<ReadOnlyMemory<char>>(column));

        // Labels are compared in their own type, since a double cannot tell all 64-bit integers apart.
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
            if (!usesKeyNumbers)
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

    private static Func<int> CreateTextLabelReader(ValueGetter<ReadOnlyMemory<char>> getter)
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
