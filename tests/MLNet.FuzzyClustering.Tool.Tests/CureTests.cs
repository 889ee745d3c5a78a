namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>Every flag that a refusal names is run, and has to give the whole table.</summary>
public sealed class CureTests : ToolTest
{
    private const int Rows = 400;

    // Each case has the file, and the flag and number of rows of each cure that is offered, in order.
    private static readonly Dictionary<string, (string[] Lines, (string Flag, int Rows)[] Cures)> Cases = new()
    {
        ["a section title"] = (Insert(8, "Second batch"), [("--skip-lines", Rows)]),
        ["section titles far apart"] = (Insert(8, "Second batch", Insert(350, "Third batch")), [("--skip-lines", Rows)]),
        ["a broken first row"] = (Insert(1, "a,1"), [("--skip-lines", Rows)]),
        ["a last row that is cut short"] = ([.. Table(), "a,1"], [("--skip-lines", Rows)]),
        ["another table below"] = ([.. Table(), "", "k,n", .. Enumerable.Repeat("1,2", 30)], [("--data-lines", Rows)]),
        ["a small table above"] = (["lat,lon,height,zone", "52.5,13.4,38,GMT", "", .. Table()], [("--header-line", Rows)]),
        ["a row of estimates"] = (Insert(5, "a,12E,14E"), [("--na", Rows + 1)]),
        ["a repeated header"] = (Insert(200, "name,x,y"), [("--skip-lines", Rows)]),
        ["several words for a missing value"] =
            (Insert(5, "a,n.d.,1", Insert(9, "b,2,-x-", Insert(390, "c,$none,3"))), [("--na", Rows + 3)]),
        ["infinities"] = (Insert(5, "a,inf,1", Insert(9, "b,-Inf,2")), [("--na", Rows + 2), ("--ignore", Rows + 2)]),
        ["many different words"] =
            ([.. Table(), .. Enumerable.Range(0, 12).Select(i => $"a,<{i},1")], [("--ignore", Rows + 12)]),
        ["a name too long to show"] =
            (Insert(5, "a,1 kg,1", Table($"name,{new string('x', 90)},y")), [("--na", Rows + 1), ("--ignore", Rows + 1)]),
        ["both decimal marks"] = (Insert(5, "a,\"1,5\",1"), [("--ignore", Rows + 1)]),
        ["a comma that may group thousands"] = (Insert(5, "a,\"1,500\",1"), [("--decimal", Rows + 1), ("--ignore", Rows + 1)]),
        ["two lines of names"] = (Insert(1, "who,wide,high"), [("--header-line", Rows), ("--header-line", Rows)]),
        ["a header with a number"] = (Table("name,x,7"), [("--header-line", Rows)]),
        ["a title that is no header"] = (Table("Sizes, by Anderson, 1935, Gaspé, Canada"), [("--no-header", Rows)]),
        ["row names or decimal commas"] =
            (["a,b", .. Enumerable.Range(0, Rows).Select(i => $"g{i},{i * 7 % 50},{i * 3 % 40}")],
                [("--decimal", Rows), ("--no-header", Rows)]),
        ["rows that all grow wider"] = ([.. Table()[..8], .. Table()[8..].Select(line => line + ",9")], []),
        ["many short rows"] = ([.. Table().Select((line, i) => i % 9 == 8 ? "a,1" : line)], []),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EachAdvisedCommandGivesTheWholeTable(string name)
    {
        var (lines, expected) = Cases[name];
        var refusal = Fit(Write(lines), "--clusters 1");
        refusal.AssertRefused();

        var outcomes = Shell.FindCures(refusal.Error)
            .Select(cure => (cure[0].Split('=')[0], Fit(At("data.csv"), "--clusters 1 --json", cure).Get<int>("rows")));

        Assert.Equal(expected, outcomes);
    }

    [Fact]
    public void TheAdviceAboutALineOfTimesBringsItBack()
    {
        var skipped = Fit(Case("time-row.tsv"), "--clusters 3 --json");
        string[] cure = Assert.Single(Shell.FindCures(Assert.Single(skipped.Warnings)));

        Assert.Equal(45, skipped.Get<int>("rows"));
        Assert.Equal(46, Fit(Case("time-row.tsv"), "--clusters 3 --json", cure).Get<int>("rows"));
    }

    [Fact]
    public void SkippedLinesMayBeRanges()
    {
        Assert.Equal(Rows - 13, Fit(Write(Table()), "--clusters 1 --json --skip-lines 3,10..19,400..").Get<int>("rows"));
        Fit(At("data.csv"), "--skip-lines 3,x").AssertRefused("--skip-lines takes");
    }

    private static string[] Table(string header = "name,x,y") => [header, .. Csv.Blobs(Rows).Select(row => Csv.Line("a", row.X, row.Y))];

    private static string[] Insert(int index, string line, string[]? lines = null) =>
        [.. (lines ??= Table())[..index], line, .. lines[index..]];
}
