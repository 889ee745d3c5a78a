using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>How training went. It is saved with the model.</summary>
public sealed class TrainingSummary
{
    internal TrainingSummary(bool converged, double[] objectiveHistory, long skippedRows, ClusteringDiagnostic[] warnings)
    {
        (Converged, SkippedRows) = (converged, skippedRows);
        ObjectiveHistory = Array.AsReadOnly(objectiveHistory);
        Diagnostics = Array.AsReadOnly(warnings);
        Warnings = Array.AsReadOnly(Array.ConvertAll(warnings, warning => warning.Message));
    }

    /// <summary>The updates of the parameters that the final solution had on all rows.</summary>
    public int Iterations => ObjectiveHistory.Count;

    /// <summary>Whether the last iteration met <see cref="FuzzyClusteringOptions.OptimizationTolerance"/>.</summary>
    public bool Converged { get; }

    /// <summary>The value that training minimizes, for this model on all rows, in the units of the feature column.</summary>
    public double Objective => ObjectiveHistory[^1];

    /// <summary>The objective after each of the <see cref="Iterations"/>.</summary>
    public IReadOnlyList<double> ObjectiveHistory { get; }

    /// <summary>
    /// The rows that were left out for their NaN or infinite features or, by a trainer that finds its count, for a fill value.
    /// </summary>
    public long SkippedRows { get; }

    /// <summary>What the user should know before trusting the model, each with its cure. Empty if all went well.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The same warnings in the same order, each with a code and with the clusters and slots that it concerns.</summary>
    public IReadOnlyList<ClusteringDiagnostic> Diagnostics { get; }

    internal static TrainingSummary Read(ModelReader reader)
    {
        bool converged = reader.ReadBoolean();
        double[] history = new double[reader.ReadCount(sizeof(double), minimum: 1)];
        reader.ReadDoubles(history);
        long skippedRows = reader.ReadInt64();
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
}
