using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Tests.Numerics;

[Trait("Category", "Kernel")]
public sealed class LaneMathTests
{
    private const int Samples = 1 << 16;

    [Theory]
    [InlineData(-126, 127)]
    [InlineData(-1, 1)]
    [InlineData(-1e-4, 1e-4)]
    public void Log2HasItsStatedRelativeError(double fromExponent, double toExponent)
    {
        float[] x = Array.ConvertAll(Between(fromExponent, toExponent), exponent => (float)double.Exp2(exponent));

        foreach (var (input, output) in x.Zip(Apply(x, isLog: true)))
            Expect.Relative(Math.Log2(input), output, 4e-7);
    }

    [Theory]
    [InlineData(-125, 127)]
    [InlineData(-1, 1)]
    public void Exp2HasItsStatedRelativeError(double from, double to)
    {
        float[] x = Between(from, to).ToSingles();

        foreach (var (input, output) in x.Zip(Apply(x, isLog: false)))
            Expect.Relative(double.Exp2(input), output, 3e-7);
    }

    [Theory]
    [InlineData(true, 1, 0)]
    [InlineData(true, 0.125, -3)]
    [InlineData(false, 0, 1)]
    [InlineData(false, -3, 0.125)]
    [InlineData(false, -126, 0)]
    [InlineData(false, -1e30, 0)]
    [InlineData(false, float.NegativeInfinity, 0)]
    public void PowersOfTwoAndUnderflowAreExact(bool isLog, float input, float expected) =>
        Assert.All(Apply([.. Enumerable.Repeat(input, Panel.RowStep)], isLog), output => Assert.Equal(expected, output));

    private static double[] Between(double from, double to) =>
        [.. Enumerable.Range(0, Samples).Select(i => from + ((to - from) * i / Samples))];

    private static float[] Apply(float[] inputs, bool isLog)
    {
        float[] values = [.. inputs];
        VectorKernel.Run(new InPlace(values, isLog));
        return values;
    }

    private readonly struct InPlace(float[] values, bool isLog) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T>
        {
            for (int i = 0; i < values.Length; i += T.Count)
            {
                T x = T.Load(in values[i], 0);
                (isLog ? LaneMath.Log2(x) : LaneMath.Exp2(x)).Store(ref values[i], 0);
            }
        }
    }
}
