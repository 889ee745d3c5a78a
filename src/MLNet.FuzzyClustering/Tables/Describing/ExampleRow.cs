using System.Globalization;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>A row that is typical of its cluster, or that lies between its cluster and another.</summary>
public sealed class ExampleRow
{
    internal ExampleRow(
        long position, double membership, int runnerUp, double runnerUpMembership, IReadOnlyDictionary<string, object?> values) =>
        (Position, Membership, RunnerUpLabel, RunnerUpMembership, Values) = (position, membership, runnerUp, runnerUpMembership, values);

    /// <summary>The row's position in the scored data, from 0.</summary>
    public long Position { get; }

    /// <summary>Its membership in its own cluster.</summary>
    public double Membership { get; }

    /// <summary>The label of the cluster that suits it second best, or 0 if there is none.</summary>
    public int RunnerUpLabel { get; }

    /// <summary>Its membership in that cluster.</summary>
    public double RunnerUpMembership { get; }

    /// <summary>
    /// Its value in each of the first 100 scalar columns that are described: a double, a Boolean, the text or the key's name, or null for
    /// a blank.
    /// </summary>
    public IReadOnlyDictionary<string, object?> Values { get; }

    /// <summary>Returns the position, the membership and the values.</summary>
    public override string ToString() => $"Row {Position} (membership {MessageFormat.Readable(Membership)}): " + MessageFormat.List(
    [
        .. Values.Select(entry => $"{entry.Key} = " + (entry.Value is double number
            ? MessageFormat.Exact(number)
            : MessageFormat.Shorten(Convert.ToString(entry.Value ?? "blank", CultureInfo.InvariantCulture)!))),
    ]);
}
