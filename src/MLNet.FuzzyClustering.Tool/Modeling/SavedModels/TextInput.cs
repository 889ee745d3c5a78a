using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

/// <summary>Presents a column whose text has been read as an input of a saved model, for <see cref="ModelInput"/>.</summary>
internal static class TextInput
{
    private static readonly string[] TrueWords = ["true", "t", "yes", "y", "1"], FalseWords = ["false", "f", "no", "n", "0"];

    /// <summary>Presents the column as Booleans, and throws for a cell that is neither true nor false.</summary>
    public static ViewColumn AsBooleans(string name, Column column, Table table)
    {
        bool[] values = new bool[table.RowCount];
        for (int row = 0; row < values.Length; row++)
        {
            string text = column.Texts![row];
            values[row] = NumberParser.IsAmong(text, TrueWords);
            if (!values[row] && !NumberParser.IsAmong(text, FalseWords))
            {
                throw new ToolException(
                    $"{table.Locate(table.LineOf(row), column)}: the model takes true or false here, not {Words.Quote(text)}. "
                    + "Correct the cell.");
            }
        }

        return ViewColumn.Scalar(name, BooleanDataViewType.Instance, row => values[row]);
    }

    /// <summary>
    /// Presents the column as text. A value that differs from just one of the model's categories only in case becomes that one, since a
    /// spreadsheet turns True into TRUE. That is not done if the model told cases apart and may have seen the value among its rare ones.
    /// </summary>
    public static ViewColumn AsCategories(DataViewSchema.Column input, Column column, Table table, SavedModel model, List<string> warnings)
    {
        if (model.FindTreatment(input.Name) is not { } treated)
            return ViewColumn.Of(column) with { Name = input.Name };

        bool ignoresCase = treated.PooledShare == 0 || InputAnnotations.IgnoresCase(input);
        var known = treated.Categories.Append("").ToHashSet();
        var ignoringCase = treated.Categories.ToLookup(category => category, StringComparer.OrdinalIgnoreCase);
        string[] texts = [.. Enumerable.Range(0, table.RowCount).Select(row => column.Texts![row])
            .Select(text => ignoresCase && !known.Contains(text) && ignoringCase[text].ToList() is [var category] ? category : text)];
        warnings.AddRange(UnknownValues.Warn(treated, column, table, row => known.Contains(texts[row]) ? null : texts[row]));
        return ViewColumn.Scalar(input.Name, TextDataViewType.Instance, row => texts[row].AsMemory());
    }
}
