using System.Collections.ObjectModel;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>A table's columns, with names that are all different, and the ways to find one by name.</summary>
internal sealed class ColumnList : ReadOnlyCollection<Column>
{
    private readonly string _file;
    private readonly ILookup<string, Column> _byLooseName;

    public ColumnList(string file, Layout layout)
        : base(Create(layout)) => (_file, _byLooseName) = (file, this.ToLookup(column => Words.Loose(column.Name)));

    private static string DefaultName(int index) => $"column_{index + 1}";

    /// <summary>The column of exactly that name, or else the one that differs only in case, spaces and separators.</summary>
    public Column? Find(string name)
    {
        var alike = _byLooseName[Words.Loose(name)].ToList();
        return alike.Find(column => column.Name == name.Trim()) ?? (alike.Count < 2 ? alike.FirstOrDefault() : throw new ToolException(
            $"{_file}: {Words.Quote(name)} could be any of the columns {Names(alike)}. Spell one of them the same."));
    }

    /// <summary>The column that a flag names, by its name or by its number from 1.</summary>
    public Column Get(string name, string flag) => Find(name)
        ?? (int.TryParse(name, out int number) && number >= 1 && number <= Count ? this[number - 1] : null)
        ?? throw new ToolException($"{_file} has no column {Words.Quote(name)}, which {flag} names. It has {Names(this)}.");

    /// <summary>The same for several, which may also be separated by commas.</summary>
    public IEnumerable<Column> Get(IEnumerable<string> names, string flag) => names
        .SelectMany(name => Find(name) is null && name.Trim(',') != "" ? name.Split(',', StringSplitOptions.RemoveEmptyEntries) : [name])
        .Select(name => Get(name, flag));

    private static string Names(IEnumerable<Column> columns) => Words.List(columns.Select(column => Words.Quote(column.Name)), longest: 20);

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
