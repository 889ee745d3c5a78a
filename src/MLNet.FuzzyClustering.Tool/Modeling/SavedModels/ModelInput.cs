using System.Numerics;
using System.Text.RegularExpressions;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

/// <summary>
/// Presents a table in the schema that a saved model takes, for <c>predict</c> and <c>evaluate</c>. It matches the columns by name and
/// validates their cells.
/// </summary>
internal sealed partial class ModelInput
{
    private readonly SavedModel _model;
    private readonly Table _table;
    private readonly Dictionary<string, Column> _matches;
    private readonly HashSet<int> _needed;

    /// <summary>
    /// Matches the model's inputs to the table's columns, and builds the view. It throws if a needed column is absent or has an invalid
    /// cell. <paramref name="weights"/> is the column of row weights, or null.
    /// </summary>
    public ModelInput(SavedModel model, Table table, Column? weights, CancellationToken token)
    {
        (_model, _table, Extras) = (model, table, new(table, weights));
        _needed = [.. model.Needed.Select(column => column.Index)];
        var (names, unread) = (ListNames(model), model.UnreadFeatures.ToHashSet());

        // The file may leave out the features that scoring does not read, provided that it has all the others by name.
        string[] absent = [.. names.Where(name => table.Columns.Find(name) is null)];
        _matches = Match(absent.All(unread.Contains) ? [.. names.Except(absent)] : names, weights);

        HashSet<string> textNames = [.. model.Needed.Where(IsReadAsText).Select(input => input.Name)];
        TextCells.Read(table, textNames.Select(name => _matches[name]), token, isBounded: false);
        var boundGroups = model.Bounds.Where(bounds => bounds[0] != bounds[^1] && bounds.All(_matches.ContainsKey)).ToList();
        var boundNames = boundGroups.SelectMany(bounds => bounds).ToHashSet();
        var numeric = _matches.Where(match => !textNames.Contains(match.Key)).ToList();
        var check = new NumericCheck(table, numeric.ConvertAll(match => match.Value));
        foreach (var (name, column) in numeric)
            check.Require(column, isBound: boundNames.Contains(name));
        foreach (string[] bounds in boundGroups)
            NumericCheck.RequireTrapezoids(table, new(Array.ConvertAll(bounds, name => _matches[name])));

        var treatments = _matches.ToDictionary(match => match.Key, match => model.FindTreatment(match.Key));
        Warnings.AddRange(RowWarnings.Find(
            table,
            _matches.Where(match => treatments[match.Key]?.Treatment != ColumnTreatment.TickBox && !unread.Contains(match.Key))
                .Select(match => match.Value)));
        foreach (var (name, column) in numeric)
            Warnings.AddRange(treatments[name] is { } treated ? UnknownValues.WarnOfNumbers(treated, column, table) : []);
        View = new(model.Input.Select(CreateColumn).Concat(Extras.Columns), table.RowCount);
    }

    public ExtraColumns Extras { get; }

    public RowView View { get; }

    /// <summary>The table's column for each name that the model needs.</summary>
    public IReadOnlyDictionary<string, Column> Matches => _matches;

    public List<string> Warnings { get; } = [];

    /// <summary>Matches the names that this tool generates for unnamed columns and slots, such as column_3 and Features[2].</summary>
    [GeneratedRegex(@"^column_\d+$|\[\d+\]$")]
    private static partial Regex GeneratedName { get; }

    /// <summary>Returns the names of all the table's columns that a model needs.</summary>
    public static string[] ListNames(SavedModel model) => [.. model.Needed.SelectMany(input => NamesIn(model, input)).Distinct()];

    private static bool IsReadAsText(DataViewSchema.Column input) => input.Type is TextDataViewType or BooleanDataViewType;

    /// <summary>
    /// Returns the names of the table's columns that an input of the model needs: its own name, or the name of each of its slots.
    /// </summary>
    public static string[] NamesIn(SavedModel model, DataViewSchema.Column input)
    {
        var vector = input.Type as VectorDataViewType;
        if (vector is null ? !IsReadAsText(input) && input.Type is not NumberDataViewType : vector.ItemType is not NumberDataViewType)
        {
            throw new ToolException(
                $"{model.Name} takes {Words.Quote(input.Name)} as {input.Type}, and this tool gives only numbers, text and Booleans.");
        }

        if (vector is null)
            return [input.Name];
        if (!vector.IsKnownSize || vector.Size > Limits.Columns)
            throw new ToolException($"{model.Name} takes {Words.Quote(input.Name)} as {input.Type}, which no table's columns can fill.");
        return SavedModel.SlotNames(input) is [_, ..] names && !names.Contains("")
            ? names
            : [.. Enumerable.Range(0, vector.Size).Select(slot => $"{input.Name}[{slot}]")];
    }

    /// <summary>
    /// Returns the table's column for each name that the model needs. If a name is not found, and either the file or the model has no
    /// names, it matches the numeric columns by their order and adds a warning. Otherwise it throws.
    /// </summary>
    private Dictionary<string, Column> Match(string[] names, Column? weights)
    {
        var found = Array.ConvertAll(names, _table.Columns.Find);
        if (Array.TrueForAll(found, column => column is not null))
        {
            return found.GroupBy(column => column).FirstOrDefault(same => same.Count() > 1)?.Key is { } shared
                ? throw new ToolException($"{_table.Name}: several columns of {_model.Name} are spelled like {Words.Quote(shared.Name)}.")
                : names.Zip(found, (name, column) => (name, column!)).ToDictionary();
        }

        // If either the file or the model has no column names, the columns can only be matched by their order.
        bool takesText = _model.Needed.Any(IsReadAsText);
        var numeric = _table.Columns
            .Where(column => (takesText ? !column.IsEmpty : column.IsNumeric) && column != weights && column != _table.Labels?.Column)
            .ToList();
        bool isNameless = Array.TrueForAll(names, GeneratedName.IsMatch);
        if ((_table.Layout.Header is null || isNameless) && numeric.Count == names.Length)
        {
            Warnings.Add($"{(isNameless ? "The model's inputs have no names" : "The file has no header")}, so the "
                + $"{(takesText ? "" : "numeric ")}columns were matched by their order.");
            return names.Zip(numeric).ToDictionary();
        }

        if (isNameless && !takesText)
        {
            throw new ToolException($"{_model.Name} takes {Words.Count(names.Length, "number")} with no names, and {_table.Name} has "
                + $"{Words.Count(numeric.Count, "numeric column")}. Give it only those, in order.");
        }

        string[] missing = [.. names.Where((_, i) => found[i] is null).Select(Words.Quote)];
        throw new ToolException(
            $"{_table.Name} lacks the column{(missing.Length > 1 ? "s" : "")} {Words.List(missing)}, which {_model.Name} needs. "
            + (_table.Layout.Header is null
                ? "Give the file a header."
                : $"It has {Words.List(_table.Columns.Select(column => Words.Quote(column.Name)), maxItems: 20)}."));
    }

    private ViewColumn CreateColumn(DataViewSchema.Column input)
    {
        if (!_needed.Contains(input.Index))
        {
            return new(input.Name, input.Type, _ => throw new InvalidOperationException($"{input.Name} is no input of the clustering."),
                input.Annotations);
        }

        // The pipeline still asks for a feature that scoring does not read and the file leaves out.
        if (input.Type == NumberDataViewType.Double && !_matches.ContainsKey(input.Name))
            return ViewColumn.Scalar(input.Name, input.Type, _ => double.NaN) with { Annotations = input.Annotations };

        var columns = Array.ConvertAll(NamesIn(_model, input), name => _matches[name]);
        var column = Type.GetTypeCode(((input.Type as VectorDataViewType)?.ItemType ?? input.Type).RawType) switch
        {
            TypeCode.Single => Create<float>(input, columns),
            TypeCode.Double => Create<double>(input, columns),
            TypeCode.SByte => CreateWhole<sbyte>(input, columns),
            TypeCode.Byte => CreateWhole<byte>(input, columns),
            TypeCode.Int16 => CreateWhole<short>(input, columns),
            TypeCode.UInt16 => CreateWhole<ushort>(input, columns),
            TypeCode.Int32 => CreateWhole<int>(input, columns),
            TypeCode.UInt32 => CreateWhole<uint>(input, columns),
            TypeCode.Int64 => CreateWhole<long>(input, columns),
            TypeCode.UInt64 => CreateWhole<ulong>(input, columns),
            TypeCode.Boolean => TextInput.AsBooleans(input.Name, columns[0], _table),
            _ => TextInput.AsCategories(input, columns[0], _table, _model, Warnings),
        };
        return column with { Annotations = input.Annotations };
    }

    /// <summary>
    /// Creates a column of integers, and throws for a cell that is missing, has a fraction, or is out of the type's range.
    /// </summary>
    private ViewColumn CreateWhole<T>(DataViewSchema.Column input, Column[] columns) where T : IBinaryInteger<T>
    {
        foreach (var column in columns)
        {
            for (int row = 0; row < _table.RowCount; row++)
            {
                if (double.CreateTruncating(T.CreateSaturating(column[row])) != column[row])
                {
                    throw new ToolException($"{_table.Locate(_table.LineOf(row), column)}: {_model.Name} takes a whole number of type "
                        + $"{typeof(T).Name} here, which cannot be missing. Correct the cell.");
                }
            }
        }

        return Create<T>(input, columns);
    }

    private static ViewColumn Create<T>(DataViewSchema.Column input, Column[] columns) where T : INumber<T> =>
        input.Type is VectorDataViewType vector
        ? ViewColumn.Vector<T>(input.Name, vector, (row, values) =>
        {
            for (int j = 0; j < columns.Length; j++)
                values[j] = T.CreateTruncating(columns[j][row]);
        })
        : ViewColumn.Scalar(input.Name, input.Type, row => T.CreateTruncating(columns[0][row]));
}
