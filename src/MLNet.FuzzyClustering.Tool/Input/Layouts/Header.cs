namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>The names of a table's columns, which may stand on several lines, as under a spreadsheet's merged cells.</summary>
/// <param name="Names">The names, with the number of the header's first line.</param>
/// <param name="Lowest">The header's last line, as it is in the file.</param>
/// <param name="Warning">What to tell the user if the line might have been a row.</param>
internal sealed record Header(Record Names, Record Lowest, string? Warning = null)
{
    public Header(Record line)
        : this(line, line)
    {
    }

    /// <summary>Whether two of the given columns have the same name.</summary>
    public bool Repeats(int[] columns) => columns.Select(column => Names[column]).Where(name => name != "").CountBy(name => name)
        .Any(same => same.Value > 1);

    /// <summary>
    /// Adds the line above. Its cell names a column that has no name yet. If names repeat, each gets its group's name before it, which is
    /// the nearest cell to the left in that line.
    /// </summary>
    public Header Under(Record upper, int[] usedColumns)
    {
        bool needsGroups = Repeats(usedColumns);
        string[] names = new string[Math.Max(Names.Cells.Length, upper.Width)];
        string group = "";
        for (int column = 0; column < names.Length; column++)
        {
            group = upper[column] == "" ? group : upper[column];
            names[column] = Names[column] == "" ? upper[column]
                : needsGroups && group != Names[column] ? $"{group} {Names[column]}".Trim()
                : Names.Cells[column];

            // A cell that is merged downward names one column, and is no group.
            group = Names[column] == "" ? "" : group;
        }

        return this with { Names = new(upper.Line, names) };
    }
}
