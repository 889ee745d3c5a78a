using System.Globalization;
using CsCheck;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Tests;

public sealed class NumberParserTests
{
    private static readonly NumberParser Point = new('.', []), Comma = new(',', []);

    [Fact]
    public void EveryDoubleIsReadToItsLastBit() => Gen.Double.Where(double.IsFinite).Sample(
        value =>
        {
            string text = value.ToString(CultureInfo.InvariantCulture);
            return Point.Parse(text).Value == value && Comma.Parse(text.Replace('.', ',')).Value == value;
        },
        iter: 20_000);

    [Fact]
    public void AShortTextIsANumberExactlyIfDotNetSaysSo()
    {
        IEnumerable<string> texts = [""];
        for (int length = 1; length <= 6; length++)
        {
            texts = [.. texts.SelectMany(_ => "01.-+e", (text, last) => text + last)];
            Assert.All(texts, text => Assert.Equal(
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                    ? value
                    : double.NaN,
                Point.Parse(text).Value));
        }
    }

    [Theory]
    [InlineData("1,234,567.5", 1234567.5, double.NaN)]
    [InlineData("1.234.567,5", double.NaN, 1234567.5)]
    [InlineData("-1,234", -1234, -1.234)]
    [InlineData("0,234", double.NaN, 0.234)]
    [InlineData("1234,567", double.NaN, 1234.567)]
    [InlineData("1'234.5", 1234.5, double.NaN)]
    [InlineData("-$1 200", -1200, -1200)]
    [InlineData("$-5", -5, -5)]
    [InlineData("12,34,5", double.NaN, double.NaN)]
    [InlineData("1,234 567", double.NaN, double.NaN)]
    [InlineData("24.12.2026", double.NaN, double.NaN)]
    [InlineData("2026-12-24", double.NaN, double.NaN)]
    [InlineData("-$-5", double.NaN, double.NaN)]
    [InlineData("1 2", double.NaN, double.NaN)]
    public void ThousandsMarksCountOnlyInTheirPlaces(string text, double withPoint, double withComma) =>
        Assert.Equal((withPoint, withComma), (Point.Parse(text).Value, Comma.Parse(text).Value));
}
