using System.Collections.ObjectModel;
using MLNet.FuzzyClustering.Tool.Input.Layouts;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The columns of a <see cref="Table"/>. It makes their names unique, and looks columns up by name or number.</summary>
internal sealed class ColumnList : ReadOnlyCollection<Column>
{
    private readonly string _file;
    private readonly ILookup<string, Column> _byLooseName;

    public ColumnList(string file, Layout layout)
        : base(Create(layout)) => (_file, _byLooseName) = (file, this.ToLookup(column => Words.Normalize(column.Name)));

    private static string DefaultName(int index) => $"column_{index + 1}";

    /// <summary>
    /// Returns the column with exactly that name, or else the one whose name differs only in case, spaces and separators. It returns null
    /// if there is none, and throws if there are several.
    /// </summary>
    public Column? Find(string name)
    {
        var similar = _byLooseName[Words.Normalize(name)].ToList();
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

    private static string Names(IEnumerable<Column> columns) =>
        Words.List(columns.Select(column => Words.Quote(column.Name)), maxItems: 20);

    /// <summary>
    /// Creates the columns with unique names. A column with no name is called column_3, say, and a repeated name gets the column's number
    /// as a suffix. Underscores are added if that name is taken too.
    /// </summary>
    private static Column[] Create(Layout layout)
    {
        string[] given = [.. Enumerable.Range(0, layout.Width).Select(index => layout.Header?[index] ?? "")];
        HashSet<string> reserved = [.. given], taken = [];
        return [.. given.Select((name, index) =>
        {
            string unique = name == "" ? DefaultName(index) : taken.Contains(name) ? $"{name}_{index + 1}" : name;
            while ((unique != name && reserved.Contains(unique)) || !taken.Add(unique))
                unique += "_";
            return new Column(index, unique, isNamed: name != "");
        })];
    }
}
