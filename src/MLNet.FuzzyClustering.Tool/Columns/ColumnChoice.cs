using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

internal sealed record LeftOutColumn(Column Column, string Reason);

/// <summary>Which columns are clustered on, and why each of the others is not.</summary>
internal sealed partial class ColumnChoice
{
    private readonly Table _table;
    private readonly Dictionary<Column, string> _reasons = [];

    public ColumnChoice(Table table, ColumnRequest request)
    {
        _table = table;
        Weight = NumericCheck.RequireWeights(table, request.Weight);
        foreach (var column in table.Columns.Get(request.Ignored, "--ignore"))
            _reasons[column] = "ignored";
        if (table.Labels is { } labels)
            _reasons[labels.Column] = "the label";
        if (Weight is not null)
            _reasons[Weight] = "the weight";

        var features = request.Groups.SelectMany(group => Group(group.Flag, group.Size, group.Names)).ToList();
        var asked = table.Columns.Get(request.Features, "--features").ToHashSet();
        foreach (var column in asked.Concat(features.SelectMany(feature => feature.Columns)))
            RequireUsable(column);

        var candidates = table.Columns.Where(column => !_reasons.ContainsKey(column) && (asked.Count == 0 || asked.Contains(column)));
        if (request.FindsGroups && features.Count == 0)
            features = BoundFinder.Find([.. candidates.Where(column => column.IsNumeric)], table.RowCount);

        foreach (var column in table.Columns.Except(features.SelectMany(feature => feature.Columns)).Except(_reasons.Keys).ToList())
        {
            if ((asked.Count == 0 ? WhyUnsuitable(column) : asked.Contains(column) ? null : "not in --features") is { } reason)
                _reasons[column] = reason;
            else
                features.Add(new(column));
        }

        Features = [.. features.OrderBy(feature => feature.Columns[0].Index)];
        LeftOut = [.. table.Columns.Where(column => _reasons.ContainsKey(column) && (column.IsNamed || !column.IsEmpty))
            .Select(column => new LeftOutColumn(column, _reasons[column]))];
        Check(canIgnore: asked.Count == 0);
    }

    public IReadOnlyList<Feature> Features { get; }

    public IReadOnlyList<LeftOutColumn> LeftOut { get; }

    public Column? Weight { get; }

    public bool IsImprecise => Features.Any(feature => !feature.IsPrecise);

    public List<string> Warnings { get; } = [];

    [GeneratedRegex(@"^(cluster|noise|(membership|typicality)_\d+)(_new)*$")]
    private static partial Regex ResultName { get; }

    /// <summary>Whether the row takes part in training.</summary>
    public bool Counts(int row) => Weight is null || Weight[row] > 0;

    private IEnumerable<Feature> Group(string flag, int size, string[] names)
    {
        var columns = _table.Columns.Get(names, flag).ToList();
        return columns.Count % size == 0
            ? columns.Chunk(size).Select(group => new Feature(group))
            : throw ToolException.Usage($"{flag} takes {size} columns for each feature, but was given {columns.Count}.");
    }

    private void RequireUsable(Column column)
    {
        if ((_reasons.GetValueOrDefault(column) ?? (column.IsEmpty ? "empty" : null)) is { } reason)
            throw new ToolException($"{_table.Name}: the column {Words.Quote(column.Name)} cannot be a feature, as it is {reason}.");
    }

    private string? WhyUnsuitable(Column column)
    {
        if (column.IsEmpty)
            return "empty";
        if (!column.IsNumeric)
        {
            if (column.Numbers > 0 && column.First(CellKind.Text) is { } text)
            {
                Warnings.Add(
                    $"The column {Words.Quote(column.Name)} is left out as text, though it has {Words.Count(column.Numbers, "number")}: "
                    + $"{column.Faults:N0} cells are like {Words.Quote(text.Text)} on line {text.Line}. If those stand for missing "
                    + "values, give --na.");
            }

            return "text";
        }

        if (ResultName.IsMatch(column.Name) && _table.Columns.Any(other => other.Name == "membership_1"))
            return "an earlier result";
        if (Identifiers.Explain(column, _table) is { } identifier)
            return identifier;

        // Bad cells may be all that varies, and are to be reported.
        if (column.Faults == 0 && IsConstant(column))
            return "constant";
        if (Identifiers.LooksLikeClasses(column, _table))
            Warnings.Add($"The feature {Words.Quote(column.Name)} looks like codes for classes. If so, name it with --label or --ignore.");
        return null;
    }

    private bool IsConstant(Column column) =>
        !Enumerable.Range(0, _table.RowCount).Where(Counts).Select(row => column[row]).Where(value => !double.IsNaN(value))
            .Distinct().Skip(1).Any();

    private void Check(bool canIgnore)
    {
        foreach (var feature in Features)
        {
            foreach (var column in feature.Columns)
                NumericCheck.Require(_table, column, canIgnore && feature.IsPrecise, isLimit: !feature.IsPrecise);
            NumericCheck.RequireTrapezoids(_table, feature);
        }

        if (Features.Count > 0)
            return;
        if (_table.RowCount == 1)
            throw new ToolException($"{_table.Name} has only one row of data.");
        string cure = LeftOut.Any(left => left.Column.IsNumeric) ? " To use one anyway, give --features."
            : _table.Columns.Count == 1 ? " If it has more columns, give --separator, or remove any quotes around whole lines."
            : "";
        var reasons = LeftOut.Select(left => $"{Words.Quote(left.Column.Name)} is {left.Reason}");
        throw new ToolException($"{_table.Name} has no column to cluster on: {Words.List(reasons, longest: 6)}.{cure}");
    }
}
