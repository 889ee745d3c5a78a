using System.Numerics;
using CsCheck;
using MLNet.FuzzyClustering.Algorithms.FuzzyEM;

namespace MLNet.FuzzyClustering.Tests.Imprecise;

[Trait("Category", "Kernel")]
public sealed class MomentTests
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>The values are from 150-digit arithmetic. The textbook form is NaN this far out.</summary>
    [Fact]
    public void FiftyDeviationsOutTheMomentsKeepTheirDigits()
    {
        Trapezoid far = new(50, 51, 52, 53);

        Assert.All(new[] { Compute([(far, 0, 1)])[0], PlainFuzzyEM.ByQuadrature(far, 0, 1) }, moments =>
        {
            Assert.Equal(-1258.744182868461, moments.LogLikelihood, 1e-11);
            Assert.Equal(50.03995213387265, moments.Mean, 1e-12);
            Assert.Equal(7.97133366274e-4, moments.Variance, 1e-11);
        });
    }

    [Fact]
    public void APointAHalfLineAndTheWholeLineHaveTheirKnownMoments()
    {
        double fold = Math.Sqrt(2 / Math.PI);
        (Trapezoid Value, PlainMoments Expected)[] cases =
        [
            (Trapezoid.Precise(7), new(-2 - Math.Log(2 * Math.Sqrt(Math.Tau)), 7, 0)),
            (Trapezoid.AtLeast(3), new(Math.Log(0.5), 3 + (2 * fold), 4 * (1 - (fold * fold)))),
            (Trapezoid.AtMost(3), new(Math.Log(0.5), 3 - (2 * fold), 4 * (1 - (fold * fold)))),
            (Trapezoid.Interval(-Infinity, Infinity), new(0, 3, 4)),
            (Trapezoid.Interval(double.MinValue, double.MaxValue), new(0, 3, 4)),
        ];

        Assert.All(cases, known => AreClose(known.Expected, Compute([(known.Value, 3, 2)])[0], deviation: 2, 1e-14));
    }

    [Fact]
    public void TheTextbookFormAgreesWhereItIsSafe()
    {
        var random = new Random(1);
        for (int draw = 0; draw < 500; draw++)
        {
            double a = (4 * random.NextDouble()) - 3, b = a + 0.1 + random.NextDouble(), c = b + random.NextDouble();
            Trapezoid value = new(a, b, c, c + 0.2 + random.NextDouble());
            AreClose(PlainFuzzyEM.InClosedForm(value, 0.5, 1.5), Compute([(value, 0.5, 1.5)])[0], deviation: 1.5, 1e-9);
        }
    }

    /// <summary>Each lane has a case of its own, so that a vector mixes the ways of computing them.</summary>
    [Theory]
    [InlineData(-3, 0.7, -3, 1)]
    [InlineData(-3, 0.7, -14, 3)]
    [InlineData(0.5, 2, -4, 1)]
    [InlineData(0.5, 5, -12, 3)]
    [InlineData(5, 12, -12, 12)]
    public void TheMomentsAreThoseOfNumericalIntegration(double nearest, double furthest, double narrowest, double widest)
    {
        var side = Gen.Frequency((1, Gen.Const(0.0)), (4, Exponents(narrowest, widest)));
        var shapes = Gen.Select(Exponents(nearest, furthest), Gen.Bool, side.Array[3], Gen.Int[0, 9], (distance, isBelow, widths, kind) =>
        {
            // The distance is that of any one knot.
            double[] knots = [0, widths[0], widths[0] + widths[1], widths.Sum()];
            knots = [.. knots.Select(knot => knot - knots[kind % 4] + (isBelow ? -distance : distance))];
            return kind == 8 ? [-Infinity, -Infinity, .. knots[2..]] : kind == 9 ? [.. knots[..2], Infinity, Infinity] : knots;
        });
        var cases = Gen.Select(shapes, Gen.Double[-3, 3], Exponents(-6, 6), (knots, shift, deviation) =>
        {
            double[] moved = Array.ConvertAll(knots, knot => (knot + shift) * deviation);
            return (Value: new Trapezoid(moved[0], moved[1], moved[2], moved[3]), Mean: shift * deviation, Deviation: deviation);
        });

        Seeded.Check(cases.Array[Vector<double>.Count], cases: 8000 / Vector<double>.Count, property: lanes =>
        {
            foreach (var ((value, mean, deviation), actual) in lanes.Zip(Compute(lanes)))
            {
                double z = (Math.Clamp(mean, value.SupportLower, value.SupportUpper) - mean) / deviation;
                AreClose(PlainFuzzyEM.ByQuadrature(value, mean, deviation), actual, deviation, 1e-10 * (1 + (z * z)), 1 + Math.Abs(z));
            }
        });
    }

    private static Gen<double> Exponents(double from, double to) =>
        Gen.Int[0, 1_000_000].Select(step => Math.Pow(10, from + ((to - from) * step / 1e6)));

    private static void AreClose(PlainMoments expected, PlainMoments actual, double deviation, double tolerance, double finerForMean = 1)
    {
        Assert.Equal(expected.LogLikelihood, actual.LogLikelihood, tolerance);
        Assert.Equal(expected.Mean / deviation, actual.Mean / deviation, tolerance / finerForMean);
        Assert.Equal(expected.Variance / (deviation * deviation), actual.Variance / (deviation * deviation), tolerance);
    }

    private static PlainMoments[] Compute((Trapezoid Value, double Mean, double Deviation)[] lanes)
    {
        Vector<double> Gather(Func<(Trapezoid Value, double Mean, double Deviation), double> part) =>
            new([.. Enumerable.Range(0, Vector<double>.Count).Select(lane => part(lanes[lane % lanes.Length]))]);
        var moments = TrapezoidMoments.Of(
            new(Gather(x => x.Value.SupportLower), Gather(x => x.Value.CoreLower), Gather(x => x.Value.CoreUpper),
                Gather(x => x.Value.SupportUpper)),
            new(Gather(x => x.Mean), Gather(x => 1 / x.Deviation), Gather(x => -Math.Log(x.Deviation * Math.Sqrt(Math.Tau)))));
        return [.. lanes.Select((x, lane) => new PlainMoments(
            moments.LogLikelihood[lane], x.Mean + (x.Deviation * moments.Mean[lane]), x.Deviation * x.Deviation * moments.Variance[lane]))];
    }
}
