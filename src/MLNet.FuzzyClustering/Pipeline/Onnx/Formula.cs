namespace MLNet.FuzzyClustering.Pipeline.Onnx;

/// <summary>
/// An expression on tensors of doubles, with which a model describes its scoring for export. The operators are those of ONNX, and they
/// broadcast as in NumPy.
/// </summary>
/// <remarks>
/// Only operators that mean the same in every opset from 9 to 12 are included. The result of a reduction over NaN is undefined.
/// </remarks>
internal class Formula(string operation, params Formula[] operands)
{
    public string Operation => operation;

    public Formula[] Operands => operands;

    /// <summary>
    /// The ONNX attributes of the operator. Each value is a <see cref="long"/>, an array of those or of strings, or a <see cref="Type"/>.
    /// </summary>
    public (string Name, object Value)[] Attributes { get; private init; } = [];

    /// <summary>The ONNX domain of the operator, which is empty for the standard ones.</summary>
    public string Domain { get; private init; } = "";

    public static implicit operator Formula(double value) => new Constant([value], []);

    /// <summary>Makes a constant vector with one value for each column, which broadcasts over the rows.</summary>
    public static implicit operator Formula(double[] values) => new Constant(values, [values.Length]);

    public static Formula operator +(Formula x, Formula y) => new("Add", x, y);

    public static Formula operator -(Formula x, Formula y) => new("Sub", x, y);

    public static Formula operator *(Formula x, Formula y) => new("Mul", x, y);

    public static Formula operator /(Formula x, Formula y) => new("Div", x, y);

    public static Formula operator <(Formula x, Formula y) => new("Less", x, y);

    public static Formula operator >(Formula x, Formula y) => y < x;

    public static Formula operator |(Formula x, Formula y) => new("Or", x, y);

    public static Formula operator &(Formula x, Formula y) => new("And", x, y);

    public static Formula If(Formula condition, Formula then, Formula otherwise) => new("Where", condition, then, otherwise);

    public static Formula Concat(long axis, IEnumerable<Formula> parts) => new("Concat", [.. parts]) { Attributes = [("axis", axis)] };

    public Formula Abs() => new("Abs", this);

    public Formula Exp() => new("Exp", this);

    public Formula Log() => new("Log", this);

    public Formula Sqrt() => new("Sqrt", this);

    public Formula Pow(double exponent) => exponent == 1 ? this : new("Pow", this, exponent);

    /// <summary>Replaces values above the limit, and NaN, by the limit.</summary>
    public Formula AtMost(double limit) => If(this < limit, this, limit);

    /// <summary>Replaces values below the limit, and NaN, by the limit.</summary>
    public Formula AtLeast(double limit) => If(this > limit, this, limit);

    public Formula As<T>() => new("Cast", this) { Attributes = [("to", typeof(T))] };

    /// <summary>Replaces each string by the number that the table has for it, or else by <paramref name="otherwise"/>.</summary>
    public Formula LookUp(IReadOnlyCollection<(string Text, long Number)> table, long otherwise) => new Formula("LabelEncoder", this)
    {
        Domain = "ai.onnx.ml",
        Attributes =
        [
            ("keys_strings", table.Select(entry => entry.Text).ToArray()),
            ("values_int64s", table.Select(entry => entry.Number).ToArray()),
            ("default_int64", otherwise),
        ],
    }.As<double>();

    /// <summary>Returns the matrix product over the last two axes.</summary>
    public Formula MatrixProduct(Formula right) => new("MatMul", this, right);

    public Formula Transpose() => new("Transpose", this) { Attributes = [("perm", new long[] { 1, 0 })] };

    /// <summary>Reshapes a tensor to a matrix, keeping the first axis and merging all the others.</summary>
    public Formula Flatten() => new("Flatten", this);

    /// <summary>Selects the given columns of a matrix.</summary>
    public Formula Columns(IEnumerable<int> columns)
    {
        double[] indices = [.. columns.Select(column => (double)column)];
        return new("Gather", this, ((Formula)indices).As<long>()) { Attributes = [("axis", 1L)] };
    }

    /// <summary>Sums each row of a matrix. Like the other reductions over a row, it returns a single column.</summary>
    public Formula RowSum() => Reduce("ReduceSum", axis: 1, keepsAxis: true);

    public Formula RowMin() => Reduce("ReduceMin", axis: 1, keepsAxis: true);

    public Formula RowMax() => Reduce("ReduceMax", axis: 1, keepsAxis: true);

    /// <summary>Returns the column index of each row's minimum, the first in a tie.</summary>
    public Formula RowArgMin() => new Formula("ArgMin", this) { Attributes = [("axis", 1L)] }.As<double>();

    /// <summary>Sums a tensor of three axes over the last one, which leaves a matrix.</summary>
    public Formula SumOverLastAxis() => Reduce("ReduceSum", axis: 2, keepsAxis: false);

    private Formula Reduce(string reduction, long axis, bool keepsAxis) =>
        new(reduction, this) { Attributes = [("axes", new[] { axis }), ("keepdims", keepsAxis ? 1L : 0L)] };

    /// <summary>A constant tensor in row-major order. A scalar has an empty shape.</summary>
    public sealed class Constant(double[] values, long[] shape) : Formula(nameof(Constant))
    {
        public double[] Values => values;

        public long[] Shape => shape;
    }
}
