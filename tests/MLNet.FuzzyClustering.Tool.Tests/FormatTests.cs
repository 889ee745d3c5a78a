using System.IO.Pipes;
using System.Text;
using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>A file as people save it gives what the clean one gives.</summary>
public sealed class FormatTests : ToolTest
{
    private const string Flags = "--clusters 2 --json";

    private static readonly string[] Lines =
    [
        "name,größe,price", "Zoë,1.5,1200.25", "Al,-2.25,980", "Bo,1.75,1310.5", "Cy,8.5,25400", "Di,9.125,26100.75", "Ed,7,24950.5",
    ];

    private static readonly string Clean = string.Join('\n', Lines) + "\n";
    private static readonly string European = Clean.Replace(',', ';').Replace('.', ',');

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["semicolons"] = Clean.Replace(',', ';'),
        ["tabs"] = Clean.Replace(',', '\t'),
        ["pipes"] = Clean.Replace(',', '|'),
        ["runs of spaces"] = Clean.Replace(",", "   "),
        ["spaces and decimal commas"] = European.Replace(';', ' '),
        ["numpy's header"] = "# " + Clean.Replace(',', ' '),
        ["more digits behind another separator"] = Regex.Replace(Clean, @"(?m)^[A-Z]\w+", "10001|10002|10003|10004|x"),
        ["units below a blank line"] = Clean.Replace("price\n", "price\n\n,mmHg,deg C\n"),
        ["decimal commas"] = European,
        ["decimal commas and tabs"] = European.Replace(';', '\t'),
        ["quoted decimal commas"] = Regex.Replace(Clean, @"(-?\d+)\.(\d+)", "\"$1,$2\""),
        ["thousands commas"] = Regex.Replace(Clean, @"(?m)(\d{1,2})(\d{3}(\.\d+)?)$", "\"$1,$2\""),
        ["thousands points"] = Regex.Replace(European, @"(?m)(\d{1,2})(\d{3}(,\d+)?)$", "$1.$2"),
        ["thousands spaces"] = Regex.Replace(European, @"(?m)(\d{1,2})(\d{3}(,\d+)?)$", "$1\u202F$2"),
        ["currency"] = Regex.Replace(European, @"(?m)(\d)$", "$1 €"),
        ["a typeset minus"] = Clean.Replace('-', '−'),
        ["brackets for a minus"] = Clean.Replace("-2.25", "(2.25)"),
        ["exponents"] = Clean.Replace("980", "9.8E+02"),
        ["CRLF"] = Clean.Replace("\n", "\r\n"),
        ["CR"] = Clean.Replace('\n', '\r'),
        ["mixed line ends"] = Clean.Replace("5\n", "5\r\n").Replace("0\n", "0\r"),
        ["no last line end"] = Clean.TrimEnd(),
        ["quotes everywhere"] = Regex.Replace(Clean, "[^,\n]+", "\"$0\""),
        ["spaces around quotes"] = Regex.Replace(Clean, "[^,\n]+", " \"$0\" "),
        ["a quoted separator, break and quote"] = Clean.Replace("Al", "\"A, \"\"the\"\"\n1;2\""),
        ["a stray quote"] = Clean.Replace("Al", "5\" pipe"),
        ["two stray quotes"] = Clean.Replace("Al", "5\" pipe").Replace("Cy", "7\" pipe"),
        ["blank lines"] = "\n\n" + Clean.Replace("\n", "\n\n") + "   \n,,\n",
        ["a title"] = "Prices, by size\n\n" + Clean,
        ["a title with no gap"] = "Prices 2024\n" + Clean,
        ["a padded title"] = "Prices;;\n;;\n" + European,
        ["export details"] = "Exported by,Ann,\nRows,6,\n\n" + Clean,
        ["comments"] = "# one\n# two, three\n" + Clean,
        ["group names"] = ",measured,measured\n" + Clean,
        ["units"] = Clean.Replace("price\n", "price\n,cm,(EUR)\n"),
        ["a sep line"] = "sep=;\n" + European,
        ["a code fence"] = $"```csv\n{Clean}```\n",
        ["spaces in names"] = Clean.Replace("größe,", " größe ,"),
        ["spaces after separators"] = Clean.Replace(",", ", "),
        ["a separator at each end"] = Clean.Replace("\n", ",\n"),
        ["a separator at the rows' ends"] = Regex.Replace(Clean, @"(\d)\n", "$1,\n"),
        ["a separator at the header's end"] = Clean.Replace("price", "price,"),
        ["an end-of-file mark"] = Clean + "\u001A",
    };

    public static TheoryData<string> TextNames => [.. Texts.Keys];

    [Theory]
    [MemberData(nameof(TextNames))]
    public void AVariantGivesTheSameResult(string name)
    {
        Assert.NotEqual(Clean, Texts[name]);
        Assert.Equal(Expected(), Fit(Write(Texts[name]), Flags).Succeeded().Out);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void AnEncodingGivesTheSameResult(string name, bool hasMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        Assert.Equal(Expected(), Fit(Write([.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(European)]), Flags).Succeeded().Out);
    }

    [Fact]
    public void TheCleanFileIsReadAsItIsWritten()
    {
        var result = Fit(Write(Clean), "--algorithm hcm " + Flags);

        Assert.Equal(["größe", "price"], result.Features);
        Csv.AssertClose([[1.0 / 3, 3490.75 / 3], [24.625 / 3, 76451.25 / 3]], result.Centers, 1e-5);
    }

    [Fact]
    public void AnotherEncodingCanBeNamed()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding("shift_jis")!.GetBytes("身長,x\n1,2\n3,5\n9,9\n");
        Assert.Equal(["身長", "x"], Fit(Write(bytes), "--encoding shift_jis " + Flags).Features);
    }

    [Fact]
    public void WhatOnlyALateLineShowsStillCounts()
    {
        // The first 20,000 rows are ASCII and whole numbers.
        string text = "name\tx\n" + string.Concat(Enumerable.Repeat("a\t0\nb\t2\n", 10_000)) + "é\t1000,5\n";

        var result = Fit(Write(Encoding.Latin1.GetBytes(text)), "--algorithm hcm " + Flags);

        Csv.AssertClose([[1], [1000.5]], result.Centers, 1e-6);
    }

    [Fact]
    public void AFileWithNoHeaderKeepsItsFirstRow()
    {
        var result = Fit(Write(Lines[1..]), Flags);

        Assert.Equal(["column_2", "column_3"], result.Features);
        Assert.Equal(Fit(Write(Clean), Flags).Centers, result.Centers);
    }

    [Fact]
    public void AFirstRowThatIsMostlyMissingIsNoTitle() =>
        Assert.Equal(4, Fit(Write("4,,\n1,2,7\n9,3,4\n8,1,1\n"), Flags).Get<int>("rows"));

    [Theory]
    [InlineData("\"x\" \"y\"\n\"3\" 5.5 2\n\"17\" 1.5 7\n\"51\" 2.5 9\n", "x,y")]
    [InlineData(",0,1\n0,5.5,2\n1,1.5,7\n2,2.5,9\n", "0,1")]
    public void TheRowNamesOfRAndPandasAreNoFeature(string text, string features)
    {
        var result = Fit(Write(text), Flags);

        Assert.Equal(features.Split(','), result.Features);
        Assert.Equal(3, result.Get<int>("rows"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("n/a")]
    [InlineData("?")]
    [InlineData("NaN")]
    [InlineData("#N/A")]
    [InlineData("NULL")]
    [InlineData("-")]
    [InlineData("-999.0")]
    public void AMissingValueIsNotZero(string spelling)
    {
        var result = Fit(Write($"x,y\n1,10\n2,{spelling}\n3,20\n"), "--clusters 1 --json --na=-999");

        Csv.AssertClose([[2, 15]], result.Centers, 1e-6);
        Assert.Equal(["1 value is missing, in \"y\". The first is on line 3."], result.Warnings);
    }

    [Fact]
    public void PercentagesAreFractions() => Csv.AssertClose([[0.2]], Fit(Write("x\n10%\n30%\n"), "--clusters 1 --json").Centers, 1e-6);

    [Fact]
    public void APipeCanBeReadAndWrittenOutAgain()
    {
        using var writer = new AnonymousPipeServerStream(PipeDirection.Out);
        using var reader = new AnonymousPipeClientStream(PipeDirection.In, writer.ClientSafePipeHandle);
        writer.Write(Encoding.UTF8.GetBytes(Clean));
        writer.SafePipeHandle.Dispose();

        var result = RunWith(
            terminal => terminal with { OpenInput = () => reader }, default, "fit", "-", "--clusters", "2", "--json", "--output",
            At("o.csv"));

        Assert.Equal(Expected(), result.Succeeded().Out);
        Assert.Equal(Lines, Csv.Read(At("o.csv")).Select(row => string.Join(',', row[..3])));
    }

    private string Expected() => Fit(Write(Clean, "clean.csv"), Flags).Succeeded().Out;
}
