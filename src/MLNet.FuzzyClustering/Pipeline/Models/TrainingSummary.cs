using System.Diagnostics.CodeAnalysis;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>The outcome of training: its convergence, its objective and its warnings. It is saved with the model.</summary>
public sealed class TrainingSummary
{
    internal TrainingSummary(bool converged, double[] objectiveHistory, long skippedRows, ClusteringDiagnostic[] warnings)
    {
        (Converged, SkippedRows) = (converged, skippedRows);
        ObjectiveHistory = Array.AsReadOnly(objectiveHistory);
        SetWarnings(warnings);
    }

    /// <summary>The number of parameter updates that the final solution had on all rows.</summary>
    public int Iterations => ObjectiveHistory.Count;

    /// <summary>Whether the last iteration met <see cref="FuzzyClusteringOptions.OptimizationTolerance"/>.</summary>
    public bool Converged { get; }

    /// <summary>
    /// The value that training minimizes, for this model on all rows, in the units of the feature column. After an update it includes what
    /// is not forgotten of the earlier rows, with the memberships that those had.
    /// </summary>
    public double Objective => ObjectiveHistory[^1];

    /// <summary>The objective after each of the <see cref="Iterations"/>.</summary>
    public IReadOnlyList<double> ObjectiveHistory { get; }

    /// <summary>
    /// The number of rows that were left out for NaN or infinite features. A trainer that finds the number of clusters also leaves out, and
    /// counts here, the rows with a fill value: a code for missing data, such as −999.
    /// </summary>
    public long SkippedRows { get; }

    /// <summary>The problems to know about before trusting the model, each with advice. The list is empty if there were none.</summary>
    public IReadOnlyList<string> Warnings { get; private set; }

    /// <summary>The same warnings in the same order, each with a code and with the clusters and features that it concerns.</summary>
    public IReadOnlyList<ClusteringDiagnostic> Diagnostics { get; private set; }

    /// <summary>
    /// After retraining or an update, what became of each cluster and how far its center moved. The clusters of this model come first, in
    /// the order of their labels, and then the previous ones that were merged or lost. The list is empty after a first fit.
    /// </summary>
    public IReadOnlyList<ClusterChange> Changes { get; internal set; } = [];

    /// <summary>The name of each cluster's class, or null for a cluster that has none. It is null if no row had a known label.</summary>
    internal string?[]? ClassNames { get; set; }

    /// <summary>The sums that an update needs, or null if the model has no update, or was saved in format 1.</summary>
    internal ClusterMemory? Memory { get; set; }

    /// <summary>What a check for drift needs, or null if the model is an internal trial, or was saved in format 1.</summary>
    internal DriftBaseline? Baseline { get; set; }

    /// <summary>Returns how training ended, and a line for each change of a cluster and each warning.</summary>
    public override string ToString() => MessageFormat.Lines(
    [
        $"{(Converged ? "Converged" : "Did not converge")} in {MessageFormat.Count(Iterations, "iteration")}, with an objective of "
            + $"{MessageFormat.Number(Objective)}.",
        .. Changes.Select(change => change.ToString()),
        .. Warnings.Select(warning => $"Warning: {warning}"),
    ]);

    internal static TrainingSummary Read(ModelReader reader)
    {
        bool converged = reader.ReadBoolean();
        double[] history = new double[reader.ReadCount(sizeof(double), minimum: 1)];
        reader.ReadDoubles(history);
        long skippedRows = reader.ReadInt64();
        // A warning takes at least the length byte of its text in format 1, and 4 bytes each for its code and its number of parts in later
        // formats.
        var warnings = new ClusteringDiagnostic[reader.ReadCount(bytesEach: reader.FormatVersion == 1 ? 1 : 8, minimum: 0)];
        for (int i = 0; i < warnings.Length; i++)
            warnings[i] = reader.ReadDiagnostic();
        return new(converged, history, skippedRows, warnings);
    }

    internal void Write(BinaryWriter writer)
    {
        writer.Write(Converged);
        writer.Write(ObjectiveHistory.Count);
        writer.WriteDoubles([.. ObjectiveHistory]);
        writer.Write(SkippedRows);
        writer.Write(Diagnostics.Count);
        foreach (var warning in Diagnostics)
            writer.WriteDiagnostic(warning);
    }

    /// <summary>Reads the parts that follow the model's own fields, since they can be checked only against the whole model.</summary>
    internal void ReadHistory(ModelReader reader, FuzzyClusteringModel model)
    {
        Changes = Array.AsReadOnly(reader.ReadArray(ClusterChange.Read));
        ClassNames = reader.ReadArray(_ => reader.ReadString() is not "" and var name ? name : null) is [_, ..] names ? names : null;
        BinaryFields.Require(ClassNames is null || ClassNames.Length == model.NumberOfClusters, "its names do not match its clusters");
        Memory = reader.ReadBoolean() ? reader.ReadMemory(model.Unwrapped) : null;
        Baseline = reader.ReadBoolean() ? DriftBaseline.Read(reader, model) : null;
    }

    internal void WriteHistory(BinaryWriter writer)
    {
        writer.WriteArray(Changes, change => change.Write(writer));
        writer.WriteArray(ClassNames ?? [], name => writer.Write(name ?? ""));
        writer.Write(Memory is not null);
        if (Memory is not null)
            writer.WriteMemory(Memory);
        writer.Write(Baseline is not null);
        Baseline?.Write(writer);
    }

    /// <summary>Replaces the warnings. Like the other setters, it is only for the fit that is making the model.</summary>
    [MemberNotNull(nameof(Diagnostics), nameof(Warnings))]
    internal void SetWarnings(ClusteringDiagnostic[] warnings) =>
        (Diagnostics, Warnings) = (Array.AsReadOnly(warnings), Array.AsReadOnly(Array.ConvertAll(warnings, warning => warning.Message)));
}
