using static MLNet.FuzzyClustering.Tests.Support.TestTables;

namespace MLNet.FuzzyClustering.Tests.Tables;

[Trait("Category", "Quick")]
public sealed class CategoryTreatmentTests
{
    private const double NaN = double.NaN;

    // Half of the plans are a, 30% are b and 20% are c.
    private static readonly ColumnTable Plans = new()
    {
        { "plan", Rows(100, i => (string?)(i < 50 ? "a" : i < 80 ? "b" : "c")) }, { "x", Rows(100, i => i % 4 == 0 ? 15.0 : 5) },
    };

    [Fact]
    public void EachValueGetsASlotAndRareOnesShareOne()
    {
        var stage =
            new ColumnTable { { "city", Rows(300, i => (string?)(i < 150 ? "Ulm" : i < 294 ? "Bonn" : $"village {i / 2}")) } }.Featurize();

        Assert.Equal(["city=Bonn", "city=Ulm", "city=(other)"], stage.SlotNames);
        Assert.Equal("2 values, and rare ones pooled in 2% of the rows", stage.Columns[0].Reason);
        Expect.Close(
            [[0, Root2, 0], [0, 0, Root2], [0, 0, Root2]], stage.Apply(new ColumnTable { { "city", ["Ulm", "village 148", "new"] } }),
            1e-6);
    }

    [Fact]
    public void ANewValueFavorsNoCategoryAndIsNeverMissing() => Expect.Close(
        [[0.5 * Root2, 0.3 * Root2, 0.2 * Root2, 0]],
        Plans.Featurize(new() { MissingValues = TableMissingValueHandling.KeepAll })
            .Apply(new ColumnTable { { "plan", ["z"] }, { "x", [5.0] } }),
        1e-6);

    [Theory]
    [InlineData(TableMissingValueHandling.FillCategories, true, false)]
    [InlineData(TableMissingValueHandling.KeepAll, false, false)]
    [InlineData(TableMissingValueHandling.FillAll, true, true)]
    public void ABlankIsMissingOrTheMeanAndARowOfBlanksIsAlwaysMissing(
        TableMissingValueHandling handling, bool fillsText, bool fillsNumbers)
    {
        var blanks = new ColumnTable { { "plan", [null, " ", "a", "a", ""] }, { "x", [5, 5, NaN, double.PositiveInfinity, NaN] } };
        double[] plan = fillsText ? [0.5 * Root2, 0.3 * Root2, 0.2 * Root2] : [NaN, NaN, NaN];
        double x = fillsNumbers ? 0.25 * Root2 : NaN;

        Expect.Close(
            [[.. plan, 0], [.. plan, 0], [Root2, 0, 0, x], [Root2, 0, 0, x], [NaN, NaN, NaN, NaN]],
            Plans.Featurize(new() { MissingValues = handling }).Apply(blanks), 1e-6);
    }

    [Fact]
    public void AFrequentValueIsFoundBehindManyOthers()
    {
        var table = new ColumnTable { { "item", Rows(50_000, i => (string?)(i < 20_000 ? $"item {i}" : i % 2 == 0 ? "tea" : "milk")) } };

        Assert.Equal(["milk", "tea"], table.Featurize().Columns[0].Categories);
    }

    [Fact]
    public void TextWithTooManyValuesIsLeftOutByNameAndNotNeededLater()
    {
        var table =
            new ColumnTable { { "name", Rows(100, i => (string?)$"n{i}") }, { "x", Gaussian(100) }, { "same", Rows(100, _ => 7.0) } };

        var stage = table.Featurize();

        Assert.Equal(["x"], stage.SlotNames);
        Assert.Equal(
            [(DiagnosticCode.ColumnLeftOut, "name"), (DiagnosticCode.ColumnLeftOut, "same")],
            stage.Diagnostics.Select(w => (w.Code, w.Columns[0])));
        Expect.Mentions(stage.Diagnostics[0].Message, "'name' is left out as text with too many values", "FeaturizeText");
        Assert.Single(stage.Apply(new ColumnTable { { "x", [1.0] } }));
    }

    [Fact]
    public void TheLimitsOnCategoriesCanBeSet()
    {
        var table = new ColumnTable { { "shop", Rows(1000, i => (string?)$"shop {i % 200}") }, { "x", Gaussian(1000) } };

        Assert.Single(table.Featurize().SlotNames);
        Assert.Equal(201, table.Featurize(new() { MinimumCategoryShare = 0, MaximumNumberOfCategories = 200 }).SlotNames.Count);
    }

    [Fact]
    public void KeysAreNamedAfterTheirValues()
    {
        var ml = new MLContext();
        var model = ml.Transforms.Conversion.MapValueToKey("plan").Append(ml.Transforms.FeaturizeTable("Features", "plan", "x")).Fit(Plans);

        Assert.Equal(["plan=a", "plan=b", "plan=c", "x"], model.LastTransformer.SlotNames);
        Expect.Close(Plans.Features(), model.Apply(Plans), 0);
    }

    [Fact]
    public void NumbersAsCategoriesMatchInSingleAndInDouble()
    {
        double[] doses = [.. Rows(30, i => new[] { 0.1, 0.2, 16_777_217 }[i % 3])];
        var stage = new ColumnTable { { "dose", doses } }.Featurize(new() { Treatments = { ["dose"] = ColumnTreatment.Category } });

        Expect.Close([[0, Root2, 0]], stage.Apply(new ColumnTable { { "dose", NumberDataViewType.Single, Rows(1, _ => 0.2f) } }), 1e-6);
        Expect.Close(
            [[0, 0, Root2], [Root2 / 3, Root2 / 3, Root2 / 3]],
            stage.Apply(new ColumnTable { { "dose", NumberDataViewType.Int32, Rows(2, i => 16_777_217 - i) } }), 1e-6);
    }

    [Fact]
    public void EachSlotOfAVectorIsTreatedAsAColumnWouldBe()
    {
        var ml = new MLContext();
        var table = Customers();
        table.Add("Region", Rows(300, i => (string?)$"r{i % 4}"));
        var joined = ml.Transforms.Concatenate("Numbers", "Tenure", "Spend").Append(ml.Transforms.Concatenate("Texts", "Plan", "Region"))
            .Append(
                ml.Transforms.FeaturizeTable(
                    "Features", new TableFeaturizingOptions { ColumnWeights = { ["Spend"] = 2 } }, "Numbers", "Texts"))
            .Fit(table);
        var separate = ml.Transforms
            .FeaturizeTable(
                "Features", new TableFeaturizingOptions { ColumnWeights = { ["Spend"] = 2 } }, "Tenure", "Spend", "Plan", "Region")
            .Fit(table);

        Assert.Equal(separate.SlotNames, joined.LastTransformer.SlotNames);
        Expect.Close(separate.Apply(table), joined.Apply(table), 0);
    }
}
