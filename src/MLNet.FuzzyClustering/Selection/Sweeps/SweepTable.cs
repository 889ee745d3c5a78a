using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>Formats a sweep's result as the plain text table that <see cref="ClusterSweepResult.ToString"/> returns.</summary>
internal static class SweepTable
{
    /// <summary>
    /// Returns a table with a line for each criterion that has a choice and a column for each count. Notes on the trials that failed or
    /// have a defect follow it.
    /// </summary>
    public static string Format(ClusterSweepResult result)
    {
        List<string[]> lines = [["Clusters", .. result.Trials.Select(Heading)]];
        foreach (var (criterion, choice) in result.Choices)
        {
            lines.Add(
            [
                $"{criterion}",
                .. result.GetValues(criterion).Select(cell => Cell(cell.Value) + (cell.Key == choice ? "*" : " ")),
            ]);
        }

        int[] widths = [.. lines[0].Select((_, column) => lines.Max(line => line[column].Length) + 1)];
        var table = lines.Select(line => string.Concat(
            line.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))).TrimEnd());
        var notes = result.Trials.Where(trial => ProblemNote(trial) is not null).GroupBy(ProblemNote)
            .Select(trials => $"({string.Join(", ", trials.Select(trial => trial.NumberOfClusters))}) {trials.Key}");
        return string.Join(Environment.NewLine, table.Concat(notes));
    }

    private static string? ProblemNote(ClusterTrial trial) => trial.Error is { } error ? $"Failed: {error.Message}" : trial.Defect;

    private static string Heading(ClusterTrial trial) =>
        ProblemNote(trial) is null ? $"{trial.NumberOfClusters} " : $"({trial.NumberOfClusters})";

    private static string Cell(double value) =>
        double.IsNaN(value)
            ? "-"
            : MessageFormat.Number(value, digits: Math.Abs(value) is >= 1000 and < 1e7 ? 1 + (int)Math.Log10(Math.Abs(value)) : 4);
}
