namespace MLNet.FuzzyClustering.Pipeline.Onnx;

/// <summary>
/// A calculation on tensors of doubles, written down for another runtime to do. The operators are ONNX's, and broadcast as NumPy's do.
/// </summary>
/// <remarks>Only operators that mean the same in every opset from 9 to 12 are here. What a reduction makes of NaN is not defined.</remarks>
internal class Formula(string operation, params Formula[] operands)
{
    public string Operation => operation;

    public Formula[] Operands => operands;

    /// <summary>Each is a <see cref="long"/>, an array of those, or a <see cref="Type"/>.</summary>
    public (string Name, object Value)[] Attributes { get; private init; } = [];

    public static implicit operator Formula(double value) => new Constant([value], []);

    /// <summary>A value for each column.</summary>
    public static implicit operator Formula(double[] values) => new Constant(values, [values.Length]);

    public static Formula operator +(Formula x, Formula y) => new("Add", x, y);

    public static Formula operator -(Formula x, Formula y) => new("Sub", x, y);

    public static Formula operator *(Formula x, Formula y) => new("Mul", x, y);

    public static Formula operator /(Formula x, Formula y) => new("Div", x, y);

    public static Formula operator <(Formula x, Formula y) => new("Less", x, y);

    public static Formula operator >(Formula x, Formula y) => y < x;

    public static Formula operator |(Formula x, Formula y) => new("Or", x, y);

    public static Formula If(Formula condition, Formula then, Formula otherwise) => new("Where", condition, then, otherwise);

    public static Formula Concat(long axis, IEnumerable<Formula> parts) => new("Concat", [.. parts]) { Attributes = [("axis", axis)] };

    public Formula Abs() => new("Abs", this);

    public Formula Exp() => new("Exp", this);

    public Formula Log() => new("Log", this);

    public Formula Sqrt() => new("Sqrt", this);

    public Formula Pow(double exponent) => exponent == 1 ? this : new("Pow", this, exponent);

    /// <summary>NaN becomes the limit.</summary>
    public Formula AtMost(double limit) => If(this < limit, this, limit);

    /// <inheritdoc cref="AtMost"/>
    public Formula AtLeast(double limit) => If(this > limit, this, limit);

    public Formula As<T>() => new("Cast", this) { Attributes = [("to", typeof(T))] };

    /// <summary>The product of the matrices in the last two axes.</summary>
    public Formula Times(Formula right) => new("MatMul", this, right);

    public Formula Transpose() => new("Transpose", this) { Attributes = [("perm", new long[] { 1, 0 })] };

    /// <summary>A matrix with the same first axis.</summary>
    public Formula Flatten() => new("Flatten", this);

    public Formula Columns(IEnumerable<int> columns)
    {
        double[] indices = [.. columns.Select(column => (double)column)];
        return new("Gather", this, ((Formula)indices).As<long>()) { Attributes = [("axis", 1L)] };
    }

    /// <summary>Like the other reductions of a matrix, it gives a single column.</summary>
    public Formula RowSum() => Reduce("ReduceSum", axis: 1, keepsAxis: true);

    public Formula RowLeast() => Reduce("ReduceMin", axis: 1, keepsAxis: true);

    public Formula RowLargest() => Reduce("ReduceMax", axis: 1, keepsAxis: true);

    /// <summary>The column of each row's least value, or of the first of several.</summary>
    public Formula RowLeastColumn() => new Formula("ArgMin", this) { Attributes = [("axis", 1L)] }.As<double>();

    /// <summary>Takes a tensor of three axes to a matrix.</summary>
    public Formula SumOverLastAxis() => Reduce("ReduceSum", axis: 2, keepsAxis: false);

    private Formula Reduce(string reduction, long axis, bool keepsAxis) =>
        new(reduction, this) { Attributes = [("axes", new[] { axis }), ("keepdims", keepsAxis ? 1L : 0L)] };

    /// <summary>Given numbers, with the last axis changing fastest. A scalar has no axes.</summary>
    public sealed class Constant(double[] values, long[] shape) : Formula(nameof(Constant))
    {
        public double[] Values => values;

        public long[] Shape => shape;
    }
}
