using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>How one feature of new rows compares with the training rows. Its values are in the units of the feature column.</summary>
public sealed class SlotDrift
{
    internal SlotDrift(int slot, string name) => (Slot, Name) = (slot, name);

    /// <summary>The feature's index in the feature column, from 0.</summary>
    public int Slot { get; }

    /// <summary>The slot's name, or one such as "Features[3]" if the column has no slot names.</summary>
    public string Name { get; }

    /// <summary>Whether the feature's level, spread or share of missing values has changed by more than chance allows.</summary>
    public bool HasDrifted { get; internal init; }

    /// <summary>The mean of the training rows.</summary>
    public double TrainingMean { get; internal init; }

    /// <summary>The mean of the new rows that could be scored, or NaN if none has a value.</summary>
    public double Mean { get; internal init; }

    /// <summary>The standard deviation of the training rows.</summary>
    public double TrainingStandardDeviation { get; internal init; }

    /// <summary>The standard deviation of the new rows that could be scored, or NaN if none has a value.</summary>
    public double StandardDeviation { get; internal init; }

    /// <summary>The move of the mean, in training deviations. It is infinite if a feature that was constant has moved.</summary>
    public double Shift => Math.Abs(Mean - TrainingMean) <= Resolution ? 0 : (Mean - TrainingMean) / TrainingStandardDeviation;

    /// <summary>The share of the new rows in which the feature is NaN or infinite.</summary>
    public double MissingShare { get; internal init; }

    /// <summary>The largest move of the mean that is put down to rounding.</summary>
    internal double Resolution { get; init; }

    /// <summary>Returns the name, with the mean and the deviation of the new rows and of the training rows.</summary>
    public override string ToString() =>
        $"{Name}: mean {MessageFormat.Readable(Mean)} (was {MessageFormat.Readable(TrainingMean)}), deviation "
        + $"{MessageFormat.Readable(StandardDeviation)} (was {MessageFormat.Readable(TrainingStandardDeviation)})"
        + (MissingShare > 0 ? $", missing in {MessageFormat.Percent(MissingShare)}" : "");
}
