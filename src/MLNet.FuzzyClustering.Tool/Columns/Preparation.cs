using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>What the command line says about preparing a table, with the columns as the user spelled them.</summary>
/// <param name="Treatments">Each flag that sets a treatment, with that treatment and the columns that it names.</param>
/// <param name="Weights">The columns that <c>--column-weight</c> names, with their weights.</param>
/// <param name="ScalesRows">Whether the numbers are standardized within each row.</param>
internal sealed record Preparation(
    (string Flag, ColumnTreatment Treatment, string[] Names)[] Treatments, (string Name, double Weight)[] Weights, bool ScalesRows)
{
    public const string WeightFlag = "--column-weight";

    /// <summary>Looks the columns up, and throws if two flags give one column different treatments.</summary>
    public Dictionary<Column, ColumnTreatment> FindTreatments(Table table)
    {
        var named = Treatments.SelectMany(flag => table.Columns.Get(flag.Names, flag.Flag).Distinct(), (flag, column) => (flag, column))
            .GroupBy(entry => entry.column, entry => entry.flag).ToList();
        return named.Find(flags => flags.Count() > 1) is { } twice
            ? throw ToolException.Usage(
                $"{Words.List(twice.Select(flag => flag.Flag))} both name {Words.Quote(twice.Key.Name)}. Give only one.")
            : named.ToDictionary(flags => flags.Key, flags => flags.First().Treatment);
    }
}
