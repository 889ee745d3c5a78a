namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>Headers of every form, and what stands around a table, are told from its rows.</summary>
public sealed class LayoutTests : ToolTest
{
    private static readonly double[][] Values =
        [.. Enumerable.Range(0, 30).Select(i => (double[])[(i * 7 % 11) + 0.5, (i * 5 % 13) + 0.25, (i * 3 % 7) + 0.75, (i % 4) + 0.5])];

    [Theory]
    [InlineData("land,2001,2002,2003,2004", "2001|2002|2003|2004")]
    [InlineData(",2024,2023,2022,2021", "2024|2023|2022|2021")]
    [InlineData("land,area,people,2001,2002", "area|people|2001|2002")]
    [InlineData("gene,0,0.5,8,240", "0|0.5|8|240")]
    [InlineData("gene,0.5,1,2,4", "0.5|1|2|4")]
    [InlineData("gene,0,0,6,6", "0|0_3|6|6_5")]
    [InlineData("sample,450.5,550.2,650.8,850.1", "450.5|550.2|650.8|850.1")]
    [InlineData("gene,Control,,Treated,\n,1,2,1,2", "Control 1|Control 2|Treated 1|Treated 2")]
    [InlineData(",a,a,b,b\n,min,max,min,max\nsite,,,,", "a min|a max|b min|b max")]
    [InlineData("Report,2020,2021,2022,2023\n\nname,a,b,c,d", "a|b|c|d")]
    [InlineData("TOA5,st,CR1000,v3,std,cpu,sig,t1\nname,a,b,c,d\n,Avg,Avg,Max,Smp", "a|b|c|d")]
    [InlineData("land,2019,2020,2021,2022\n,Persons,,,", "2019|2020|2021|2022")]
    [InlineData("gene,a,b,c,d\ntime_h,0,6,0,6", "a|b|c|d")]
    [InlineData("gene,a,b,c,d\nTime,0h,1h,2h,4h", "a|b|c|d")]
    [InlineData("gene,a,b,c,d\n,0,1,2,4", "a|b|c|d")]
    [InlineData("gene,a,b,c,d\n1,2,3,4,5", "a|b|c|d")]
    [InlineData("meter,00:00,06:00,12:00,18:00", "00:00|06:00|12:00|18:00")]
    [InlineData("name,Size,,age,cost\n,length,width,,", "length|width|age|cost")]
    [InlineData("name,Spring,,Autumn,\n,min,max,min,max", "Spring min|Spring max|Autumn min|Autumn max")]
    [InlineData(",a,a,b,b\nname,min,max,min,max", "a min|a max|b min|b max")]
    [InlineData("Sales by year,,,,\nland,Men,,Women,\n,2019,2020,2019,2020", "Men 2019|Men 2020|Women 2019|Women 2020")]
    [InlineData("land,Sales,,,\n,2019,2020,2021,2022", "2019|2020|2021|2022")]
    [InlineData(",A,,,\n,x,,y,\nname,lo,hi,lo,hi", "x lo|x hi|y lo|y hi")]
    [InlineData("gene,a,b,c,d\nTime (min),0,0,10,10", "a|b|c|d")]
    [InlineData("gene,t0,t10,t20,t300\nwhen,0,10,20,300", "t0|t10|t20|t300")]
    [InlineData("gene,a,b,c,d\nEWEIGHT,1,1,0.5,1\nEORDER,2,1,3,4", "a|b|c|d")]
    [InlineData("name,a,b,c,d\n,µmol/m2/s,hPa,degC,furlongs", "a|b|c|d")]
    [InlineData("name,a,b,c,d\n,Avg,Avg,Max,Smp", "a|b|c|d")]
    [InlineData("name,a,b,c,d\n----,--,--,--,--", "a|b|c|d")]
    [InlineData("##format=1\n#name,a,b,c,d\n#-,m,m,s,s", "a|b|c|d")]
    [InlineData("!title,w,x,y,z\n!taxid,9606,9606,9606,9606\n!begin\nID_REF,a,b,c,d", "a|b|c|d")]
    [InlineData("% one\n@ two, three\n^ four", "column_2|column_3|column_4|column_5")]
    public void WhatStandsAboveTheRowsGivesTheirNames(string top, string names)
    {
        var read = Reading.Of(Write([top, .. Rows()]));

        Assert.Equal(names.Split('|'), read.Names);
        Assert.Equal(Values, read.Rows);
    }

    [Theory]
    [InlineData("!series_matrix_table_end", false)]
    [InlineData("# 30 rows\n% done", false)]
    [InlineData("Source: a survey of 2019", true)]
    [InlineData(",,,,\nData from a database,,,,\nLast updated: 2020,,,,", true)]
    [InlineData("\nSpecial values\n:,not available\nb,break in series", true)]
    [InlineData("Collected by Ann, Bo, Cy, Di, Ed, Flo and others", true)]
    [InlineData("\n,1,Revised,later,", true)]
    [InlineData(",This is the end,,,", true)]
    public void WhatStandsBelowTheRowsIsSkipped(string bottom, bool isWarnedOf)
    {
        var read = Reading.Of(Write(["name,a,b,c,d", .. Rows(), bottom]));

        Assert.Equal(Values, read.Rows);
        Assert.Equal(isWarnedOf, read.Warnings.Any(warning => warning.Contains("notes below", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Zimbabwe,,,,")]
    [InlineData("\nZimbabwe,1,,,")]
    [InlineData("Note: last,1,2,3,4")]
    [InlineData("#7,1,2,3,4")]
    [InlineData("#N/A,NA,NA,NA,NA")]
    public void ALastLineThatCanBeARowIsOne(string last) =>
        Assert.Equal(Values.Length + 1, Reading.Of(Write(["name,a,b,c,d", .. Rows(), last])).Rows.Length);

    [Theory]
    [InlineData("@", "")]
    [InlineData("#", "")]
    [InlineData("#", "#,a,b,c,d")]
    [InlineData("@", "# Accounts\nname,a,b,c,d")]
    public void RowsMayStartWithAMark(string mark, string top)
    {
        Assert.Equal(Values, Reading.Of(Write([top, .. Rows().Select(row => mark + row)])).Rows);
        Assert.Equal(Values, Reading.Of(Write([top, .. Rows().Select((row, i) => i < 3 ? mark + row : row)])).Rows);
    }

    [Theory]
    [InlineData("% of GDP,,,,5.2")]
    [InlineData("% fat,<0.1,2,3.5,1")]
    [InlineData("#one,ND,2,3.5,1")]
    [InlineData("Zimbabwe,,,,")]
    public void AFirstLineThatCanBeARowIsOne(string first) =>
        Assert.Equal(Values.Length + 1, Reading.Of(Write(["name,a,b,c,d", first, .. Rows()])).Rows.Length);

    [Fact]
    public void AShortRowIsNoCommentForItsMark() => Fit(Write(["name,a,b,c,d", .. Rows(), "#zed,1.5,2.5"]), "").AssertRefused("line 32");

    [Fact]
    public void YearsOverAColumnOfYearsAreNoNames()
    {
        string[] rows =
            ["Fiat,1999,2000", .. Enumerable.Range(0, 29).Select(i => $"car {i},{1995 + (i * 7 % 20)},{9000 + (i * 977 % 5000)}")];

        Assert.Equal(30, Reading.Of(Write(["model,year,price", .. rows])).Rows.Length);
        Fit(Write(rows), "").AssertRefused("--no-header");
    }

    [Fact]
    public void ALastRowThatStandsApartIsNamed() => Assert.Contains(
        "--data-lines 2..32",
        Assert.Single(Reading.Of(Write(["name,a,b,c,d", .. Rows(), "", "Last updated,2024,,,"])).Warnings), StringComparison.Ordinal);

    [Fact]
    public void AModelsNamesSettleWhatAShortFileCannot()
    {
        Fit(Write(["gene,0,2,8,240", .. Rows()]), "--clusters 2 --model", At("model.zip")).Succeeded();

        var scored = Run("predict", Write(["gene,0,2,8,240", Rows()[0]]), "--model", At("model.zip")).Succeeded();

        Assert.Equal(["gene", "r0"], Csv.Parse(scored.Out).Select(row => row[0]));
    }

    [Fact]
    public void ATablePrintedByPandasHasNoNameOverItsIndex()
    {
        var lines = Values.Select((row, i) => FormattableString.Invariant($"{i,-4}{row[0],12}{row[1],13}"));
        Assert.Equal(["column_1", "sepal length", "sepal width"], Reading.Of(Write(["    sepal length  sepal width", .. lines])).Names);
    }

    [Fact]
    public void CommentsAmongTheRowsAreSkippedAndNamed()
    {
        string path = Write(["name,a,b,c,d", .. Rows()[..10], "# second run, 5 May", .. Rows()[10..]]);

        Assert.Equal(Values, Reading.Of(path).Rows);
        Assert.Equal(["Skipped as comments among the rows: line 12."], Reading.Of(path).Warnings);
        Assert.Equal(
            Rows(), Csv.Parse(Fit(path, "--clusters 1 --output -").Succeeded().Out).Skip(1).Select(row => string.Join(',', row[..5])));
    }

    [Fact]
    public void ASequenceUnderTheHeaderThatMayBeDataIsKeptAndNamed()
    {
        var read = Reading.Of(Write(["name,a,b,c,d", "big,100,200,300,400", .. Rows()]));

        Assert.Equal(Values.Length + 1, read.Rows.Length);
        Assert.Contains("--skip-lines 2", Assert.Single(read.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void YearsWithNoNamesBesideThemAreAQuestion() =>
        Fit(Write(["2001,2002,2003,2004", .. Values.Select(row => Csv.Line(row.Cast<object>()))]), "").AssertRefused("--header-line 1");

    [Fact]
    public void TheLowerLineOfAHeaderStillFindsItsColumns()
    {
        string path = Write([",Spring,,Autumn,", "name,min,max,min,max", .. Rows()]);
        Assert.Equal(["Spring max", "Autumn min"], Fit(path, "--clusters 1 --json --features max min_4").Features);
    }

    [Theory]
    [InlineData("a,b\n1,2.5,oak\n1,3.5,elm\n2,1.5,oak\n")]
    [InlineData("a,b\n1,200.5,2.5\n1,350.5,3.5\n2,100.5,1.5\n")]
    public void AnExtraCellThatNeedNotBeARowNameIsRefused(string text) => Fit(Write(text), "").AssertRefused("the row has 3 cells");

    [Theory]
    [InlineData(5)]
    [InlineData(800)]
    public void GapsAlignColumnsWhoseTextHasSpaces(int firstLongName)
    {
        var rows = Csv.Blobs(900);
        var lines =
            rows.Select((row, i) => FormattableString.Invariant($"{(i < firstLongName ? "Ulm" : "New York"),-10}{row.X,8}{row.Y,9}"));

        var read = Reading.Of(Write(["town           x        y", .. lines]));

        Assert.Equal(["x", "y"], read.Names);
        Assert.Equal(rows, read.Rows.Select(row => (row[0], row[1])));
    }

    private static string[] Rows() => [.. Values.Select((row, i) => Csv.Line([$"r{i}", .. row]))];
}
