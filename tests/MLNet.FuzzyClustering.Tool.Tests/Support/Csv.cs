using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace MLNet.FuzzyClustering.Tool.Tests.Support;

/// <summary>Reads and makes tables without the tool's own code.</summary>
internal static class Csv
{
    public static string[][] Parse(string text, string separator = ",")
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [separator], TrimWhiteSpace = false };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
            rows.Add(row);
        return [.. rows];
    }

    public static string[][] Read(string path, string separator = ",") => Parse(File.ReadAllText(path), separator);

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>The first columns of a file with a header.</summary>
    public static double[][] Numbers(string path, int columns) =>
        [.. Read(path).Skip(1).Select(row => row[..columns].Select(Number).ToArray())];

    public static string Line(params IEnumerable<object> cells) =>
        string.Join(',', cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)));

    /// <summary>Rows within 1 of (0, 100), (10, 300) and (20, 100), in turn.</summary>
    public static (double X, double Y)[] Blobs(int rows)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, rows).Select(row => (
            Math.Round((10 * (row % 3)) + random.NextDouble() - random.NextDouble(), 2),
            Math.Round((row % 3 == 1 ? 300 : 100) + (10 * (random.NextDouble() - random.NextDouble())), 2)))];
    }

    public static void AssertClose(IEnumerable<IEnumerable<double>> expected, IEnumerable<IEnumerable<double>> actual, double tolerance)
    {
        Assert.Equal(expected.Select(row => row.Count()), actual.Select(row => row.Count()));
        Assert.All(expected.SelectMany(row => row).Zip(actual.SelectMany(row => row)), pair =>
            Assert.Equal(pair.First, pair.Second, tolerance * Math.Max(1, Math.Abs(pair.First))));
    }
}
