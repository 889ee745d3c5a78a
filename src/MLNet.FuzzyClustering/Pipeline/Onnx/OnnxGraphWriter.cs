using Microsoft.ML;
using Microsoft.ML.Model.OnnxConverter;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Onnx;

/// <summary>Writes formulas as nodes into the graph that ML.NET's <c>ConvertToOnnx</c> is building.</summary>
/// <param name="context">The graph so far.</param>
/// <param name="inputs">The formula that stands for each input column, and that column's name.</param>
internal sealed class OnnxGraphWriter(OnnxContext context, params (Formula Formula, string ColumnName)[] inputs)
{
    // A formula that occurs in several others is written once.
    private readonly Dictionary<Formula, string> _variables =
        inputs.ToDictionary(input => input.Formula, input => FindVariable(context, input.ColumnName));
    private int _count;

    /// <summary>Adds the nodes that compute an output column.</summary>
    public void WriteColumn(Formula formula, DataViewSchema.DetachedColumn column) =>
        AddNode(formula, context.AddIntermediateVariable(column.Type, column.Name));

    /// <summary>Returns the name of an input column's variable, and throws if the column is not in the graph.</summary>
    private static string FindVariable(OnnxContext context, string columnName) => context.ContainsColumn(columnName)
        ? context.GetVariableName(columnName)
        : throw Errors.Create(
            DiagnosticCode.NotExportable,
            $"The fuzzy clustering stage cannot be exported to ONNX, because its input column "
            + $"'{columnName}' is not in the graph: ML.NET has left out an earlier stage that it cannot export. Export only the "
            + "stages after that one. Pass data that has been through it, then through Transforms.SelectColumns to keep only the "
            + "columns that they read, and then through MLContext.Data.Cache.",
            text => new NotSupportedException(text));

    /// <summary>Adds a formula and its operands to the graph unless they are there already, and returns the name of its variable.</summary>
    private string Write(Formula formula)
    {
        if (_variables.TryGetValue(formula, out string? written))
            return written;

        string name = CreateName(formula);
        return _variables[formula] = formula switch
        {
            Formula.Constant { Shape: [] } scalar => context.AddInitializer(scalar.Values[0], name),
            Formula.Constant tensor => context.AddInitializer(tensor.Values, tensor.Shape, name),
            _ => AddNode(formula, context.AddIntermediateVariable(type: null, name, skip: true)),
        };
    }

    /// <summary>
    /// Adds the node of a formula's operator, after any operands that are not yet in the graph. Returns <paramref name="output"/>, the name
    /// of the variable that receives the result.
    /// </summary>
    private string AddNode(Formula formula, string output)
    {
        string[] operands = Array.ConvertAll(formula.Operands, Write);
        var node = context.CreateNode(formula.Operation, operands, [output], context.GetNodeName(output), formula.Domain);
        foreach (var (name, value) in formula.Attributes)
        {
            if (value is long number)
                node.AddAttribute(name, number);
            else if (value is long[] numbers)
                node.AddAttribute(name, numbers);
            else if (value is string[] texts)
                node.AddAttribute(name, texts);
            else
                node.AddAttribute(name, (Type)value);
        }

        return output;
    }

    /// <summary>
    /// Returns a new variable name that no column has. ML.NET treats every variable as a column, so a variable with a column's name would
    /// hide that column.
    /// </summary>
    private string CreateName(Formula formula)
    {
        string name;
        do
            name = $"fuzzy.{++_count}.{formula.Operation}";
        while (context.ContainsColumn(name));
        return name;
    }
}
