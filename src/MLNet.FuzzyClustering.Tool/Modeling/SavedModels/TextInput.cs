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
    /// spreadsheet turns True into TRUE. It adds a warning if there are values that the model cannot have seen.
    /// </summary>
    public static ViewColumn AsCategories(string name, Column column, Table table, SavedModel model, List<string> warnings)
    {
        var treated =
            model.Featurizers.SelectMany(stage => stage.Columns).FirstOrDefault(input => input.Name == name && input.Categories.Count > 0);
        if (treated is null)
            return ViewColumn.Of(column) with { Name = name };

        // A model with a slot for rare values has seen others than its categories, so those are a sign of trouble only if they are most.
        bool hasRareValues = treated.NumberOfSlots > treated.Categories.Count;
        var known = treated.Categories.Append("").ToHashSet();
        var ignoringCase = treated.Categories.ToLookup(category => category, StringComparer.OrdinalIgnoreCase);
        string[] texts = [.. Enumerable.Range(0, table.RowCount).Select(row => column.Texts![row])
            .Select(text => !hasRareValues && !known.Contains(text) && ignoringCase[text].ToList() is [var category] ? category : text)];
        int unknown = texts.Count(text => !known.Contains(text));
        if (unknown > (hasRareValues ? Math.Max(table.RowCount / 2, 10) : 0))
        {
            int first = Array.FindIndex(texts, text => !known.Contains(text));
            warnings.Add($"The column {Words.Quote(column.Name)} has {Words.Count(unknown, "value")} that the model does not know, such as "
                + $"{Words.Quote(texts[first])} on line {table.LineOf(first)}. It takes such a value as "
                + (hasRareValues ? "one of the rare ones." : "favoring no category."));
        }

        return ViewColumn.Scalar(name, TextDataViewType.Instance, row => texts[row].AsMemory());
    }
}
