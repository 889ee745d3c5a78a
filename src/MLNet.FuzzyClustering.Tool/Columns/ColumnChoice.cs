using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>A column that is not clustered on.</summary>
/// <param name="Column">The column.</param>
/// <param name="Reason">The reason that is shown to the user.</param>
/// <param name="IsDescribed">Whether its values can tell something about the clusters, as those of an id or a constant cannot.</param>
internal sealed record LeftOutColumn(Column Column, string Reason, bool IsDescribed);

/// <summary>Decides which columns <c>fit</c> and <c>auto</c> cluster on, and records why each of the others is left out.</summary>
internal sealed partial class ColumnChoice
{
    public const string AsText = "text";
    private const string AsIgnored = "ignored", AsNotRequested = "not in --features", AsNotInModel = "not in the model";
    private const string AsKnown = "the known classes";
    private const int MaxNumbersAmongCategories = 10;

    private readonly Table _table;
    private readonly bool _takesText;
    private readonly Dictionary<Column, string> _reasons = [];
    private readonly HashSet<Column> _leftOutLater = [];

    /// <summary>
    /// Chooses the features. It first sets aside the ignored columns, the label and the row weights, then groups the bounds of intervals
    /// and fuzzy numbers, and then judges each remaining column. It throws if no valid feature results.
    /// </summary>
    public ColumnChoice(Table table, ColumnRequest request)
    {
        (_table, _takesText) = (table, request.Preparation is not null);
        Treatments = request.Preparation?.FindTreatments(table) ?? [];
        Weight = NumericCheck.RequireWeights(table, request.Weight);
        foreach (var column in table.Columns.Get(request.Ignored, "--ignore"))
            _reasons[column] = AsIgnored;
        if (table.Labels is { } labels)
            _reasons[labels.Column] = "the label";
        if (table.Known is { } known)
            _reasons[known.Column] = AsKnown;
        if (Weight is not null)
            _reasons[Weight] = "the weight";

        var features = request.Groups.SelectMany(group => GroupIntoFeatures(group.Flag, group.Size, group.Names)).ToList();
        var requested = table.Columns.Get(request.Features, "--features").ToHashSet();
        foreach (var column in requested.Concat(Treatments.Keys).Concat(features.SelectMany(feature => feature.Columns)))
            RequireUsable(column);

        var candidates =
            table.Columns.Where(column => !_reasons.ContainsKey(column) && (requested.Count == 0 || requested.Contains(column)));
        if (request.FindsGroups && features.Count == 0)
            features = BoundColumnFinder.Find([.. candidates.Where(column => column.IsNumeric)], table.RowCount);

        // A matrix has a column for each row. Only a further one before those can be the rows' ids.
        HashSet<Column> ofMatrix =
            request.IsDistanceMatrix ? [.. candidates.Where(column => column.IsNumeric).TakeLast(table.RowCount)] : [];
        foreach (var column in table.Columns.Except(features.SelectMany(feature => feature.Columns)).Except(_reasons.Keys).ToList())
        {
            bool isAlwaysUsed = requested.Contains(column) || Treatments.ContainsKey(column) || ofMatrix.Contains(column);
            if ((isAlwaysUsed ? null : requested.Count == 0 ? WhyUnsuitable(column) : AsNotRequested) is { } reason)
                _reasons[column] = reason;
            else
                features.Add(new(column));
        }

        Features = [.. features.OrderBy(feature => feature.Columns[0].Index)];
        AreNamed = requested.Count > 0;
        ValidateFeatures();
    }

    /// <summary>Takes the features of a saved model, whose cells have been checked, and leaves out every other column.</summary>
    public ColumnChoice(Table table, IEnumerable<Feature> features, Column? weight)
    {
        (_table, Features, Weight, Treatments, AreNamed) = (table, [.. features], weight, [], true);
        if (table.Known?.Column is { } known && Features.Any(feature => feature.Columns.Contains(known)))
            throw new ToolException($"{table.Name}: --known names {Words.Quote(known.Name)}, which the model takes as a feature.");

        foreach (var column in table.Columns.Except(Features.SelectMany(feature => feature.Columns)))
        {
            _reasons[column] = column == weight ? "the weight"
                : column == table.Known?.Column ? AsKnown
                : column == table.Labels?.Column ? "the label"
                : (column.IsEmpty ? null : IdColumnDetector.WhyIdentifier(column, table)) ?? AsNotInModel;
        }
    }

    public IReadOnlyList<Feature> Features { get; private set; }

    public IEnumerable<LeftOutColumn> LeftOut => _table.Columns
        .Where(column => _reasons.ContainsKey(column) && (column.IsNamed || !column.IsEmpty))
        .Select(column => new LeftOutColumn(
            column, _reasons[column],
            !column.IsEmpty
                && (_reasons[column] is AsText or AsIgnored or AsNotRequested or AsNotInModel || _leftOutLater.Contains(column))));

    /// <summary>Whether the user has picked the columns, with <c>--features</c> or <c>--from</c>.</summary>
    public bool AreNamed { get; }

    /// <summary>The treatments that flags such as <c>--categorical</c> set.</summary>
    public Dictionary<Column, ColumnTreatment> Treatments { get; }

    /// <summary>The column of row weights that <c>--weight</c> names, or null.</summary>
    public Column? Weight { get; }

    /// <summary>Whether any feature is an interval or a fuzzy number, and so is made of several columns.</summary>
    public bool IsImprecise => Features.Any(feature => !feature.IsPrecise);

    public List<string> Warnings { get; } = [];

    /// <summary>Matches the names of the columns that this tool adds to its output.</summary>
    [GeneratedRegex(@"^(cluster|cluster_name|noise|center_distance|(membership|typicality)_\d+)(_new)*$")]
    private static partial Regex ResultName { get; }

    /// <summary>Whether the row takes part in training, which it does unless its weight is 0.</summary>
    public bool IsTrainingRow(int row) => Weight is null || Weight[row] > 0;

    /// <summary>Whether a chosen column is used by its text. Without preparation none is.</summary>
    public bool IsText(Column column) => _takesText && (Treatments.TryGetValue(column, out var treatment)
        ? treatment == ColumnTreatment.Category && column.HasText
        : !column.IsNumeric);

    /// <summary>Takes back columns that the preparation has no use for, and throws if that leaves none.</summary>
    public void LeaveOut(IEnumerable<(Column Column, string Reason)> columns)
    {
        foreach (var (column, reason) in columns)
        {
            _reasons[column] = reason;
            _leftOutLater.Add(column);
            WarnIfPartlyNumeric(column, "is left out as text");
        }

        Features = [.. Features.Where(feature => !_reasons.ContainsKey(feature.Columns[0]))];
        RequireFeatures();
    }

    /// <summary>Warns if a column that was taken as categories by default has so many different numbers that it may hold amounts.</summary>
    public void WarnIfCategoriesAreAmounts(Column column)
    {
        var numbers = Enumerable.Range(0, _table.RowCount).Select(row => column[row]).Where(double.IsFinite);
        if (column.NumberCount > MaxNumbersAmongCategories && numbers.Distinct().Skip(MaxNumbersAmongCategories).Any())
            WarnIfPartlyNumeric(column, "is taken as categories");
    }

    /// <summary>
    /// Makes a feature of every <paramref name="size"/> consecutive columns that a flag names, such as the pairs of <c>--interval</c>.
    /// </summary>
    private IEnumerable<Feature> GroupIntoFeatures(string flag, int size, string[] names)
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

    /// <summary>
    /// Returns the reason to leave a column out, or null if it can be a feature. It may also add a warning about the column.
    /// </summary>
    private string? WhyUnsuitable(Column column)
    {
        if (column.IsHidden && _table.SkipsHidden)
            return "hidden";
        if (column.FirstUncalculatedLine is not null && column.InvalidCount == 0 && IsConstant(column))
            return "formulas with no saved values";
        if (column.IsEmpty)
            return "empty";
        if (!column.IsNumeric && !_takesText)
        {
            WarnIfPartlyNumeric(column, "is left out as text");
            return AsText;
        }

        if (ResultName.IsMatch(column.Name) && _table.Columns.Any(other => other.Name == "membership_1"))
            return "an earlier result";
        if (IdColumnDetector.WhyIdentifier(column, _table) is { } identifier)
            return identifier;
        if (CodeColumnDetector.IsCode(column, _table))
        {
            var code = column.FirstTexts[0];
            Warnings.Add($"The column {Words.Quote(column.Name)} is left out as codes, though most are numbers: line {code.Line} has "
                + $"{Words.Quote(code.Text)}. If it holds amounts, correct such cells.");
            return "a code";
        }

        // A column with invalid cells is kept even if its numbers are constant. Those cells may be all that varies, and they have to be
        // reported. The preparation judges a column with blanks, which may be a tick box.
        return column.InvalidCount == 0 && !(_takesText && column.Missing.Count > 0) && IsConstant(column) ? "constant" : null;
    }

    private void WarnIfPartlyNumeric(Column column, string fate)
    {
        if (column is { IsNumeric: false, NumberCount: > 0, IsDeclaredNumeric: null } && column.First(CellKind.Text) is { } text)
        {
            Warnings.Add(
                $"The column {Words.Quote(column.Name)} {fate}, though it has {Words.Count(column.NumberCount, "number")}: "
                + $"{column.InvalidCount:N0} cells are like {Words.Quote(text.Text)} on line {text.Line}. If those stand for missing "
                + "values, give --na.");
        }
    }

    private bool IsConstant(Column column) =>
        !Enumerable.Range(0, _table.RowCount).Where(IsTrainingRow).Select(row => column[row]).Where(value => !double.IsNaN(value))
            .Distinct().Skip(1).Any();

    /// <summary>Throws if a chosen column has a cell that could be misread, or if no column was chosen.</summary>
    private void ValidateFeatures()
    {
        var check = new NumericCheck(_table, [.. Features.SelectMany(feature => feature.Columns).Where(column => !IsText(column))])
        {
            CanIgnore = !AreNamed && !IsImprecise,
            CanBeCategory = _takesText,
        };
        foreach (var feature in Features)
        {
            foreach (var column in feature.Columns.Where(column => !IsText(column)))
                check.Require(column, isBound: !feature.IsPrecise);
            NumericCheck.RequireTrapezoids(_table, feature);
        }

        RequireFeatures();
    }

    private void RequireFeatures()
    {
        if (Features.Count > 0)
            return;
        if (_table.Columns.DescribeUncalculated() is { } uncalculated)
            throw new ToolException($"{_table.Name} has no column to cluster on. {uncalculated}");
        if (_table.RowCount == 1)
            throw new ToolException($"{_table.Name} has only one row of data.");
        string advice = _table.Columns.Count == 1 && !_table.Columns[0].IsNumeric
            ? " If it has more columns, give --separator, or remove any quotes around whole lines."
            : LeftOut.Any(left => left.Reason == AsText) ? " If the text is categories, run fuzzyclust auto."
            : "";
        advice += _takesText ? " To use one anyway, name it with --numeric or --categorical."
            : LeftOut.Any(left => left.Column.IsNumeric) ? " To use one anyway, give --features."
            : "";
        var reasons = LeftOut.Select(left => $"{Words.Quote(left.Column.Name)} is {left.Reason}");
        throw new ToolException($"{_table.Name} has no column to cluster on: {Words.List(reasons, maxItems: 6)}.{advice}");
    }
}
