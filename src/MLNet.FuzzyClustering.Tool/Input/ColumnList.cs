using System.Collections.ObjectModel;
using MLNet.FuzzyClustering.Tool.Input.Layouts;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The columns of a <see cref="Table"/>. It makes their names unique, and looks columns up by name or number.</summary>
internal sealed class ColumnList : ReadOnlyCollection<Column>
{
    private readonly string _file;
    private readonly ILookup<string, Column> _byLooseName;

    // The names that the columns have by the lowest line of a header alone.
    private readonly string[] _lowestNames;

    public ColumnList(string file, Layout layout)
        : base([.. MakeUnique(layout.Header, layout.Width).Select((name, index) =>
            new Column(index, name, isNamed: layout.Header?[index] is [_, ..]) { IsDeclaredNumeric = layout.DeclaredNumeric?[index] })])
    {
        (_file, _byLooseName) = (file, this.ToLookup(column => Words.Normalize(column.Name)));
        _lowestNames = layout.LowestHeader is { } lowest ? Array.ConvertAll(MakeUnique(lowest, layout.Width), Words.Normalize) : [];
    }

    private static string DefaultName(int index) => $"column_{index + 1}";

    /// <summary>
    /// Returns the column with exactly that name, or else the one whose name differs only in case, spaces and separators. It returns null
    /// if there is none, and throws if there are several.
    /// </summary>
    public Column? Find(string name)
    {
        var similar = _byLooseName[Words.Normalize(name)].ToList();
        if (similar is [] && Array.IndexOf(_lowestNames, Words.Normalize(name)) is >= 0 and var index)
            return this[index];
        return similar.Find(column => column.Name == name.Trim())
            ?? (similar.Count < 2 ? similar.FirstOrDefault() : throw new ToolException(
                $"{_file}: {Words.Quote(name)} could be any of the columns {Names(similar)}. Spell one of them the same."));
    }

    /// <summary>Returns the column that a flag names, by its name or by its number from 1. It throws if there is none.</summary>
    public Column Get(string name, string flag) => Find(name)
        ?? (int.TryParse(name, out int number) && number >= 1 && number <= Count ? this[number - 1] : null)
        ?? throw new ToolException($"{_file} has no column {Words.Quote(name)}, which {flag} names. It has {Names(this)}.");

    /// <summary>Returns the columns that a flag lists. One argument may hold several names or numbers, separated by commas.</summary>
    public IEnumerable<Column> Get(IEnumerable<string> names, string flag) => names
        .SelectMany(name => Find(name) is null && name.Trim(',') != "" ? name.Split(',', StringSplitOptions.RemoveEmptyEntries) : [name])
        .Select(name => Get(name, flag));

    /// <summary>Tells the columns what is known only when all rows have been read.</summary>
    public void Complete(IReadOnlySet<int> hidden, IReadOnlyDictionary<int, int> uncalculated)
    {
        // Letters after numbers are flags only in a table where some column has numbers both with and without them. Otherwise they are
        // as likely to be names, such as that of the school class "5 b".
        bool usesFlags = this.Any(column => column.Flagged.Count > 0 && column.Flagged.Count < column.NumberCount);
        foreach (var column in this)
        {
            column.IsHidden = hidden.Contains(column.Index);
            column.FirstUncalculatedLine = uncalculated.TryGetValue(column.Index, out int line) ? line : null;
            if (!usesFlags && column.Flagged.Count > 0)
                column.IsDeclaredNumeric ??= false;
        }
    }

    /// <summary>Says that a workbook's formulas have no saved values, or returns null if they all have.</summary>
    public string? DescribeUncalculated() => this.Where(column => column.FirstUncalculatedLine is not null).ToList() is [_, ..] columns
        ? $"Formulas in {Names(columns)} have no saved values, starting on line {columns.Min(column => column.FirstUncalculatedLine)}. "
            + "Open the file in Excel or LibreOffice and save it, which calculates them."
        : null;

    private static string Names(IEnumerable<Column> columns) =>
        Words.List(columns.Select(column => Words.Quote(column.Name)), maxItems: 20);

    /// <summary>
    /// Gives the columns unique names. A column with no name is called column_3, say, and a repeated name gets the column's number
    /// as a suffix. Underscores are added if that name is taken too.
    /// </summary>
    private static string[] MakeUnique(Record? header, int width)
    {
        string[] given = [.. Enumerable.Range(0, width).Select(index => header?[index] ?? "")];
        HashSet<string> reserved = [.. given], taken = [];
        return [.. given.Select((name, index) =>
        {
            string unique = name == "" ? DefaultName(index) : taken.Contains(name) ? $"{name}_{index + 1}" : name;
            while ((unique != name && reserved.Contains(unique)) || !taken.Add(unique))
                unique += "_";
            return unique;
        })];
    }
}
