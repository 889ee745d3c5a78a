using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Pipeline.Onnx;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Encoding;

/// <summary>States for ONNX what <see cref="RowEncoder"/> computes, on a batch of rows.</summary>
/// <remarks>All the numbers go through one set of nodes, so that a wide table does not make a large graph.</remarks>
internal sealed class TableFormula
{
    // Matrices of features, each with the output slot of every one of its columns.
    private readonly List<(Formula Features, IEnumerable<int> Slots)> _parts = [];

    // The cells that are used, as matrices of doubles in which a blank is NaN.
    private readonly List<Formula> _cells = [];

    // The cells of the fields that have a NumberScale, and those fields in the same order.
    private readonly List<Formula> _numberCells = [];
    private readonly List<FeaturizedColumn> _numberFields = [];

    /// <summary>Returns the features (rows x slots), given a formula for each of the <see cref="TableEncoding.UsedInputs"/>.</summary>
    public static Formula Create(TableEncoding encoding, Formula[] inputs)
    {
        var formula = new TableFormula();
        foreach (var (input, column) in encoding.UsedInputs.Zip(inputs))
            formula.Add(input, column);
        formula.AddNumbers(isProfile: false);
        formula.AddNumbers(isProfile: true);

        int[] positions = [.. formula._parts.SelectMany(part => part.Slots).Index().OrderBy(slot => slot.Item).Select(slot => slot.Index)];
        var features = Formula.Concat(1, formula._parts.Select(part => part.Features)).Columns(positions);
        var hasValue = (Formula.Concat(1, formula._cells).Abs() > -1).As<double>().RowSum() > 0;
        var result = encoding.HasTickBox ? features : Formula.If(hasValue, features, double.NaN);
        return encoding.ItemType == NumberDataViewType.Single ? result.As<float>() : result;
    }

    private static IEnumerable<int> SlotsOf(FeaturizedColumn column, int skipped = 0) =>
        Enumerable.Range(column.FirstSlot + skipped, column.NumberOfSlots - skipped);

    private static Formula ToUnitLength(Formula vector, int width)
    {
        var isPresent = vector.Abs() < double.PositiveInfinity;
        var (present, count) = (Formula.If(isPresent, vector, 0), isPresent.As<double>().RowSum());
        var length = ((present * present).RowSum() * width / count).Sqrt();
        return Formula.If(isPresent, Formula.If(length > 0, present / length, present), double.NaN);
    }

    private static Formula StandardizeRows(Formula values)
    {
        var isPresent = values.Abs() < double.PositiveInfinity;
        var count = isPresent.As<double>().RowSum();
        var mean = Formula.If(isPresent, values, 0).RowSum() / count;
        var offsets = Formula.If(isPresent, values - mean, 0);
        var deviation = ((offsets * offsets).RowSum() / count).Sqrt();
        var scores = Formula.If(deviation > RowEncoder.FlatProfile * mean.Abs(), offsets / deviation, 0);
        return Formula.If(isPresent & (count > 1), scores, double.NaN);
    }

    private void Add(InputEncoding input, Formula column)
    {
        var cells = input.Type == CellType.Text ? column.Flatten() : column.As<double>().Flatten();
        if (input.Type == CellType.Key)
            cells = Formula.If(cells > 0, cells, double.NaN);
        if (input.IsWholeVector)
        {
            var whole = input.Fields[0];
            _cells.Add(cells);
            var scaled = whole.Treatment == ColumnTreatment.UnitLength ? ToUnitLength(cells, input.Width) : cells;
            _parts.Add((scaled * whole.Weight, SlotsOf(whole)));
            return;
        }

        Formula Select(int[] fields) => fields.Length == input.Width ? cells : cells.Columns(fields);
        int[] numbers = [.. Enumerable.Range(0, input.Width).Where(j => input.Fields[j].Number is not null)];
        if (numbers.Length > 0)
        {
            _numberCells.Add(Select(numbers));
            _cells.Add(_numberCells[^1]);
            _numberFields.AddRange(numbers.Select(j => input.Fields[j]));
        }

        foreach (var (j, field) in input.Fields.Index())
        {
            if (field.CategorySlots is not { } slots)
                continue;
            _cells.Add(input.Type == CellType.Text ? slots.ExportText(Select([j])) : Select([j]));
            _parts.Add((slots.Export(_cells[^1]), SlotsOf(field, skipped: field.Number is null ? 0 : 1)));
        }
    }

    /// <summary>Adds the features of the numbers that belong to the profile, or of all the other numbers.</summary>
    private void AddNumbers(bool isProfile)
    {
        var fields = _numberFields.Index().Where(field => field.Item.Treatment == ColumnTreatment.Profile == isProfile).ToList();
        if (fields.Count == 0)
            return;
        var values = Formula.Concat(1, _numberCells).Columns(fields.Select(field => field.Index));
        _parts.Add((
            NumberScale.Export([.. fields.Select(field => field.Item.Number!)], isProfile ? StandardizeRows(values) : values),
            fields.Select(field => field.Item.FirstSlot)));
    }
}
