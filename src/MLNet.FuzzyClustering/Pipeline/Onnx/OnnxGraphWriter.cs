using Microsoft.ML;
using Microsoft.ML.Model.OnnxConverter;

namespace MLNet.FuzzyClustering.Pipeline.Onnx;

/// <summary>Writes formulas as nodes into the graph that ML.NET's <c>ConvertToOnnx</c> is building.</summary>
/// <param name="context">The graph so far.</param>
/// <param name="input">The formula that stands for the input column.</param>
/// <param name="inputColumnName">The name of that column, which has to be in the graph.</param>
internal sealed class OnnxGraphWriter(OnnxContext context, Formula input, string inputColumnName)
{
    // A formula that occurs in several others is written once.
    private readonly Dictionary<Formula, string> _variables = new() { [input] = context.GetVariableName(inputColumnName) };
    private int _count;

    /// <summary>Adds the nodes that compute an output column.</summary>
    public void WriteColumn(Formula formula, DataViewSchema.DetachedColumn column) =>
        AddNode(formula, context.AddIntermediateVariable(column.Type, column.Name));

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
        string[] inputs = Array.ConvertAll(formula.Operands, Write);
        var node = context.CreateNode(formula.Operation, inputs, [output], context.GetNodeName(output), domain: "");
        foreach (var (name, value) in formula.Attributes)
        {
            if (value is long number)
                node.AddAttribute(name, number);
            else if (value is long[] numbers)
                node.AddAttribute(name, numbers);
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
