using static MLNet.FuzzyClustering.Tests.Support.TestTables;

namespace MLNet.FuzzyClustering.Tests.Tables;

[Trait("Category", "Quick")]
public sealed class SuspectColumnTests
{
    private static readonly double[] Noise = Gaussian(200, seed: 2);

    private static readonly Dictionary<string, (Func<int, double> Value, DiagnosticCode? Code, bool IsLeftOut)> Columns = new()
    {
        ["Survey year"] = (i => 2007 + (i % 3), DiagnosticCode.LikelyYear, true),
        ["YearOfBirth"] = (i => 1940 + (i * 7 % 60), DiagnosticCode.LikelyYear, false),
        ["wave"] = (i => 2010 + (i * 7 % 12), DiagnosticCode.LikelyYear, false),
        ["visit"] = (i => 1 + (i % 25), DiagnosticCode.LikelyRunningNumber, true),
        ["customer"] = (i => 5000 + i, DiagnosticCode.LikelyRunningNumber, true),
        ["Income (k$)"] = (i => 15 + i, DiagnosticCode.LikelyRunningNumber, false),
        ["Gender"] = (i => 1 + (i % 2), DiagnosticCode.LikelyCode, false),
        ["region_code"] = (i => i * 7 % 15, DiagnosticCode.LikelyCode, false),
        ["is_churned"] = (i => i % 2, DiagnosticCode.LikelyOutcome, true),
        ["soil type"] = (i => i * 5 % 9, DiagnosticCode.LikelyOutcome, false),
        ["defect"] = (i => i < 3 ? 1 : 0, DiagnosticCode.NearlyConstantFlag, false),
        ["ozone"] = (i => i % 9 == 0 ? -200 : 10 + Noise[i], DiagnosticCode.FillValue, false),
        ["days since"] = (i => i % 3 == 0 ? -1 : i * 7 % 400, DiagnosticCode.FillValue, false),
        ["answer"] = (i => i % 20 == 0 ? 99 : 1 + (i * 3 % 5), DiagnosticCode.FillValue, false),
        ["blank as zero"] = (i => i < 2 ? 0 : 200 + (14 * Noise[i]), DiagnosticCode.FillValue, false),
        ["zip"] = (i => 33101 + (i * 37 % 90), DiagnosticCode.LikelyCode, false),
        ["signup"] = (i => 2022_00_00 + (100 * (1 + (i % 12))) + 1 + (i % 28), DiagnosticCode.LikelyYear, false),
        ["converted"] = (i => i % 2, DiagnosticCode.LikelyOutcome, true),
        ["response"] = (i => i * 7 % 30, null, false),
        ["revenue"] = (i => 20_000_000 + (i * 7919 % 900_000), null, false),
        ["smoker"] = (i => i % 5 == 0 ? 1 : 0, null, false),
        ["YearsAtCompany"] = (i => i * 7 % 30, null, false),
        ["income per year"] = (i => Math.Round(2000 + (900 * Noise[i])), null, false),
        ["target price"] = (i => Noise[i], null, false),
        ["loan"] = (i => i % 2 == 0 ? 0 : 9000 + (100 * Noise[i]), null, false),
        ["temperature"] = (i => Math.Max(-1, Math.Round(4 + (2 * Noise[i]))), null, false),
    };

    public static TheoryData<string> Names => [.. Columns.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ASuspectColumnIsNamedUntilItsTreatmentIsSet(string name)
    {
        var (value, code, isLeftOut) = Columns[name];
        var table = new ColumnTable { { name, Rows(200, value) }, { "x", Gaussian(200) } };

        var (kept, picked) = (table.Featurize(), table.Featurize(new() { LeaveOutSuspectColumns = true }));

        Assert.Equal(
            code is { } expected ? [(expected, name)] : [], kept.Diagnostics.Select(warning => (warning.Code, warning.Columns.Single())));
        Assert.Equal(kept.Diagnostics.Select(warning => warning.Message), kept.Warnings);
        Assert.NotEqual(ColumnTreatment.LeftOut, kept.Columns[0].Treatment);
        Assert.Equal(isLeftOut, picked.Columns[0].Treatment == ColumnTreatment.LeftOut);
        Assert.Empty(
            table.Featurize(new() { LeaveOutSuspectColumns = true, Treatments = { [name] = ColumnTreatment.Number } }).Diagnostics);
    }

    [Fact]
    public void ABatteryOfRatingsIsNoSetOfCodes() => Assert.Empty(new ColumnTable
    {
        { "q1", Rows(200, i => 1.0 + (i * 2 % 5)) }, { "q2", Rows(200, i => 1.0 + (i * 3 % 5)) }, { "q3", Rows(200, i => 1.0 + (i / 40)) },
    }.Featurize().Diagnostics);

    [Theory]
    [InlineData(1.5, true)]
    [InlineData(0.2, false)]
    public void RowsThatDifferMostlyInLevelGetAdviceToStandardizeThem(double levelSpread, bool isAdvised)
    {
        var random = new Random(1);
        var table = new ColumnTable
        {
            { "t", Noise.Select(level => DataSets.Point(5, () => Math.Exp((levelSpread * level) + (0.5 * random.NextGaussian()))))
                .ToArray() },
        };

        Assert.Equal(isAdvised, table.Featurize().Diagnostics.Any(warning => warning.Code == DiagnosticCode.RowsDifferInLevel));
        Assert.Empty(table.Featurize(new() { StandardizeRows = true }).Diagnostics);
    }

    [Fact]
    public void BlanksThatTheLoaderTurnedIntoZerosAreReportedInTheLog()
    {
        var (ml, lines) = (new MLContext(), new List<string>());
        ml.Log += (_, entry) => lines.Add(entry.RawMessage);
        var data = ml.Data.LoadFromTextFile(
            Path.Combine(AppContext.BaseDirectory, "data", "penguins.csv"), [new("flipper", DataKind.Single, 3)], ',', hasHeader: true);

        ml.Transforms.FeaturizeTable("Features", "flipper").Fit(data);

        Expect.Mentions(string.Concat(lines), "'flipper' has the value 0", "MissingRealsAsNaNs");
    }

    [Fact]
    public void AFillValueHidesNoOtherDoubt() => Assert.Equal(
        [DiagnosticCode.FillValue, DiagnosticCode.LikelyYear],
        new ColumnTable { { "year", Rows(200, i => i % 25 == 0 ? 9999.0 : 2019 + (i % 3)) } }.Featurize().Diagnostics.Select(d => d.Code));

    [Fact]
    public void CategoriesThatDifferOnlyInCaseOrSpaces()
    {
        string[] spellings = ["M", "F", "m"], padded = ["a", "b", "a "];
        var table = new ColumnTable { { "sex", Rows(30, i => spellings[i % 3]) }, { "plan", Rows(30, i => padded[i % 3]) } };

        var warning = Assert.Single(table.Featurize().Diagnostics);

        Assert.Equal(DiagnosticCode.VariantSpellings, warning.Code);
        Assert.Equal(["sex", "plan"], warning.Columns);
    }

    [Fact]
    public void AProfileLeavesOutFlagsAndNamesAColumnThatDwarfsTheRest()
    {
        var table = new ColumnTable
        {
            { "t0", Gaussian(200, 3) }, { "t1", Gaussian(200, 4) }, { "t2", Gaussian(200, 5) },
            { "length", Noise.Select(value => 4000 + (900 * value)) }, { "coding", Rows(200, i => i % 2 * 1.0) },
        };

        var stage = table.Featurize(new() { StandardizeRows = true });

        Assert.Equal(ColumnTreatment.Flag, stage.Columns[^1].Treatment);
        Assert.Equal([(DiagnosticCode.DominatesProfile, "length")], stage.Diagnostics.Select(d => (d.Code, d.Columns.Single())));
        Assert.Empty(table.Featurize(new() { StandardizeRows = true, Treatments = { ["length"] = ColumnTreatment.Number } }).Diagnostics);
    }
}
