using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Tests.Support;

/// <summary>What the tool reads from a file, before it chooses columns or clusters.</summary>
/// <param name="Names">The names of the numeric columns.</param>
/// <param name="Rows">Their values, row by row, with NaN for a cell that holds no number.</param>
/// <param name="HasFaultyCells">Whether a numeric column has a cell that would be refused.</param>
/// <param name="Warnings">The warnings about lines.</param>
internal sealed record Reading(string[] Names, double[][] Rows, bool HasFaultyCells, string[] Warnings)
{
    public static Reading Of(string path)
    {
        using var file = InputFile.Open(path);
        var table = TableReader.Read(file, new(), label: null, default);
        var numeric = table.Columns.Where(column => column.IsNumeric).ToList();
        return new(
            [.. numeric.Select(column => column.Name)],
            [.. Enumerable.Range(0, table.RowCount).Select(row => numeric.Select(column => column[row]).ToArray())],
            numeric.Exists(column => column.InvalidCount > 0), table.Warnings);
    }
}
