using System.Text;

namespace MLNet.FuzzyClustering.Tool.Tests;

public sealed class OutputTests : ToolTest
{
    [Fact]
    public void EveryRowAndColumnIsKeptInOrder()
    {
        string[] names = ["plain", " padded ", "a,b", "say \"hi\"", "two\nlines", "007", "", "NA", "é😀"];
        string path = Write(["name,x,y", .. Csv.Blobs(40_000).Select((row, i) =>
            Csv.Line($"\"{names[i % names.Length].Replace("\"", "\"\"")}\"", row.X, row.Y))]);

        Fit(path, "--clusters 3 --output", At("rows.csv")).Succeeded();

        string[][] output = Csv.Read(At("rows.csv"));
        Assert.Equal(Csv.Read(path), output.Select(row => row[..3]));
        Assert.Equal(["cluster", "membership_1", "membership_2", "membership_3"], output[0][3..]);
        Assert.All(output[1..].Index(), entry =>
        {
            double[] memberships = [.. entry.Item[4..].Select(Csv.Number)];
            Assert.Equal(1, memberships.Sum(), 1e-6);
            Assert.Equal($"{Array.IndexOf(memberships, memberships.Max()) + 1}", entry.Item[3]);
            Assert.Equal(output[1 + (entry.Index % 3)][3], entry.Item[3]);
        });
    }

    [Fact]
    public void ARowOfEmptyCellsKeepsItsPlace() => Assert.Equal(
        "x,y,cluster,membership_1\n1,5,1,1\n,,,\nNA,NA,,\n2,3,1,1\n",
        Fit(Write("x,y\n1,5\n,\n\nNA,NA\n2,3\n,\n"), "--clusters 1 --output -").Succeeded().Out);

    [Fact]
    public void StandardOutputTakesOnlyTheRows()
    {
        Assert.Equal(151, Fit(Iris, "--clusters 2 --output /dev/stdout").Succeeded().Out.Count(c => c == '\n'));
        Fit(Iris, "--output - --json").AssertRefused("cannot both");
        Fit(Iris, "--report /dev/stdout").AssertRefused("needs the name of a file");
    }

    [Fact]
    public void TheOutputKeepsTheInputsSeparatorAndDecimalMark()
    {
        Fit(Write(Encoding.Latin1.GetBytes("Titel\n\ngröße;y\n0,5;1\n1,5;1\n1,0;1\n")), "--clusters 2 --fuzzifier 2 --output",
            At("rows.csv"))
            .Succeeded();

        Assert.Equal(Encoding.UTF8.GetPreamble(), File.ReadAllBytes(At("rows.csv"))[..3]);
        string[] lines = File.ReadAllLines(At("rows.csv"));
        Assert.Equal("größe;y;cluster;membership_1;membership_2", lines[0]);
        Assert.Matches(@"^1,0;1;[12];0,\d+;0,\d+$", lines[3]);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+cmd|calc", "'+cmd|calc")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("  =A1", "'  =A1")]
    [InlineData("\t=A1", "'\t=A1")]
    [InlineData("a=b", "a=b")]
    [InlineData("-", "-")]
    public void ACellThatStartsAFormulaStaysTextAndANegativeNumberStaysANumber(string cell, string expected)
    {
        Fit(Write($"\"{cell}\",x\nann,-1.5\n\"{cell}\",+2\nbob,3\n"), "--clusters 1 --output", At("rows.csv")).Succeeded();

        Assert.Equal([[expected, "x"], ["ann", "-1.5"], [expected, "+2"], ["bob", "3"]], Csv.Read(At("rows.csv")).Select(row => row[..2]));
    }

    [Theory]
    [InlineData("--noise", "noise")]
    [InlineData("--algorithm pfcm", "typicality_1,typicality_2")]
    public void WhatElseAModelGivesComesLast(string flags, string names)
    {
        Fit(Iris, $"--clusters 2 {flags} --output", At("rows.csv")).Succeeded();
        Assert.EndsWith($"cluster,membership_1,membership_2,{names}", File.ReadLines(At("rows.csv")).First(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--output")]
    [InlineData("--model")]
    [InlineData("--report")]
    public void TheInputIsNeverWrittenOver(string flag)
    {
        string path = Write(File.ReadAllBytes(Iris));
        List<string> spellings = [path, Path.Combine(Folder, "..", Path.GetFileName(Folder), ".", "data.csv")];
        if (!OperatingSystem.IsWindows())
        {
            spellings.Add(File.CreateSymbolicLink(At("link.csv"), "data.csv").FullName);
            spellings.Add(Path.Combine(Directory.CreateSymbolicLink(At("here"), Folder).FullName, "data.csv"));
        }

        Assert.All(spellings, spelling =>
        {
            Fit(path, flag, spelling).AssertRefused("which is the input");
            Fit(spelling, flag, path).AssertRefused("which is the input");
        });
        Assert.Equal(File.ReadAllBytes(Iris), File.ReadAllBytes(path));
    }

    [Fact]
    public void ADestinationThatCannotServeIsRefused()
    {
        Fit(Iris, "--clusters 2 --model", At("m.zip")).Succeeded();

        Run("predict", Iris, "--model", At("m.zip"), "--output", At("m.zip")).AssertRefused("which is the input");
        Fit(Iris, "--output", At("a"), "--report", At("a")).AssertRefused("also the file of --output");
        Fit(Iris, "--output", At("absent/rows.csv")).AssertRefused("no folder");
        Fit(Iris, "--output", Folder).AssertRefused("is a folder");
        Assert.Equal(["m.zip"], Files);
    }

    [Fact]
    public void AFailedRunLeavesEarlierOutputsAsTheyWere()
    {
        string rows = Write("earlier", "rows.csv");

        Fit(Iris, "--clusters 200 --output", rows, "--model", At("m.zip"), "--report", At("r.html")).AssertRefused();

        Assert.Equal(["rows.csv"], Files);
        Assert.Equal("earlier", File.ReadAllText(rows));
    }

    [Fact]
    public void AFileThatChangesBeforeItsRowsAreWrittenIsRefused()
    {
        using var file = Input.InputFile.Open(Write("x\n1\n5\n"));
        var table = Input.TableReader.Read(file, new(), label: null, default);
        File.AppendAllText(At("data.csv"), "7\n");

        Assert.Contains("changed", Assert.Throws<ToolException>(() => table.Reread(default).Count()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TheFilesTextCannotSteerATerminal()
    {
        const string Name = "[red]\e]0;title\a\e[2J\u009B\u202E";
        string path = Write($"{Name},y\n1,2\n5,\n9,9\n");
        Result[] results =
        [
            Fit(path, "--clusters 2"), Fit(path, "--clusters 2 --json"), Fit(path, "--label absent"),
            RunWith(terminal => terminal with { Width = 80 }, default, "fit", path, "--output", "-").Succeeded(),
        ];

        Assert.All(results, result => Assert.DoesNotMatch("[\e\a\u009B\u202E]", result.Out + result.Error));
        Assert.Contains(@"[red]\u001B]0;title", results[0].Out, StringComparison.Ordinal);
        Assert.Equal(Name, results[1].Features[0]);
    }
}
