using static MLNet.FuzzyClustering.Tests.Support.TestTables;

namespace MLNet.FuzzyClustering.Tests.Tables;

[Trait("Category", "Quick")]
public sealed class NumberTreatmentTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1e-200, 0)]
    [InlineData(1, 1e9)]
    public void ANumberWithoutOutliersGetsItsStandardScoresInAnyUnit(double scale, double shift)
    {
        double[] values = Gaussian(200);
        var table = new ColumnTable { { "x", values.Select(value => (value * scale) + shift) } };

        Expect.Close([Standardize(values)], [table.Features().Select(row => row[0])], 1e-5);
        Assert.Equal(ColumnTreatment.Number, table.Featurize().Columns[0].Treatment);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1e30)]
    public void WildValuesAreClippedAndDoNotFlattenTheOthers(double wild)
    {
        double[] values = [.. Gaussian(198), wild, -wild];

        double[] features = [.. new ColumnTable { { "x", values } }.Features().Select(row => row[0])];

        // With two rows at 4 deviations s, the variance s² = (198 v + 2 × 16 s²) / 200, where v is that of the other rows.
        double deviation = Math.Sqrt(values[..198].Sum(value => value * value) / (200 - 32));
        Expect.Close([[.. values[..198].Select(value => value / deviation), 4, -4]], [features], 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void ASkewedAmountIsStandardizedAfterItsLogarithm(int sign)
    {
        // The median is 40, so the logarithm is of 1 + x / 10.
        double[] amounts = [.. Gaussian(201).Select(value => 40 * Math.Exp(1.5 * value))];
        var table = new ColumnTable { { "x", amounts.Select(amount => sign * amount) } };

        Expect.Close([Standardize(amounts.Select(amount => sign * Math.Log(10 + amount)))], [table.Features().Select(row => row[0])], 1e-3);
        Expect.Mentions(table.Featurize().ToString(), "Logarithm", "a skewed amount (skewness");
    }

    [Fact]
    public void ANewValueBelowAllOthersKeepsItsOrderUnderTheLogarithm()
    {
        var stage = new ColumnTable { { "x", Gaussian(200).Select(value => Math.Exp(1.5 * value)) } }.Featurize();

        double[] features = [.. stage.Apply(new ColumnTable { { "x", [-0.1, 0, 0.1, 5] } }).Select(row => row[0])];

        Assert.All(features.Zip(features[1..]), pair => Assert.True(pair.First < pair.Second));
    }

    [Fact]
    public void AFarClusterOfCenteredValuesIsNoSkewedAmount() => Assert.Equal(
        ColumnTreatment.Number,
        new ColumnTable { { "x", Gaussian(200).Select((value, i) => value + (i < 20 ? 30 : 0)) } }.Featurize().Columns[0].Treatment);

    [Theory]
    [InlineData(2)]
    [InlineData(50)]
    public void TwoValuesLieEquallyFarApartWhateverTheirTypeAndBalance(int rare)
    {
        var table = new ColumnTable
        {
            { "number", Rows(100, i => i < rare ? 0.9 : 0.48) },
            { "flag", Rows(100, i => i < rare) },
            { "text", Rows(100, i => (string?)(i < rare ? "Yes" : "No")) },
            { "key", new KeyDataViewType(typeof(byte), 5), Rows(100, i => (byte)(i < rare ? 4 : 2)) },
        };

        Expect.Close(Rows(100, i => Enumerable.Repeat(i < rare ? Root2 : 0, 4)), table.Features(), 1e-6);
        Assert.Equal(["number", "flag", "text=Yes", "key=4"], table.Featurize().SlotNames);
    }

    [Fact]
    public void AColumnThatIsNearlyAlwaysZeroCountsAsAFlagDoes()
    {
        double[][] features = new ColumnTable { { "x", Rows(1000, i => i < 9 ? 6.5 + (i / 3) : 0) } }.Features();

        // The median of the values that are not 0 is 7.5.
        Assert.Equal(Root2, features[4][0] - features[999][0], 1e-5);
    }

    [Fact]
    public void AFewWholeNumbersAreHalfANumberAndHalfACategory()
    {
        double[] codes = [.. Rows(60, i => new[] { 3.0, 6, 7 }[i % 3])];
        var table = new ColumnTable { { "x", codes } };

        Assert.Equal(["x", "x=3", "x=6", "x=7"], table.Featurize().SlotNames);
        Expect.Close(
            Standardize(codes).Select((score, i) => Rows(3, k => k == i % 3 ? 1.0 : 0).Prepend(score / Root2)), table.Features(), 1e-6);
    }

    [Fact]
    public void EachTreatmentAndWeightCanBeSet()
    {
        double[] values = [.. Rows(40, i => i == 0 ? 1000.0 : 1 + (i % 8))];
        var table = new ColumnTable { { "a", values }, { "b", values }, { "c", values }, { "d", values }, { "e", values } };
        var options = new TableFeaturizingOptions
        {
            Treatments = { ["a"] = ColumnTreatment.Standardized, ["b"] = ColumnTreatment.Unchanged, ["c"] = ColumnTreatment.LeftOut },
            ColumnWeights = { ["b"] = 3, ["d"] = 0, ["e"] = 0.5 },
        };

        double[][] features = table.Features(options), unweighted = new ColumnTable { { "e", values } }.Features();

        Expect.Close(Standardize(values).Select((score, i) => new[] { score, 3 * values[i], unweighted[i][0] / 2 }), features, 1e-5);
        Assert.Equal(["a", "b", "e"], table.Featurize(options).SlotNames);
    }

    [Fact]
    public void AWeightOfTwoIsTheRowTwiceAndZeroIsNoRow()
    {
        double[] amounts = [.. Gaussian(90).Select(Math.Exp)];
        string?[] plans = [.. Rows(90, i => i < 30 ? "a" : i < 80 ? "b" : $"{i}")];
        var weighted = new ColumnTable
        {
            { "x", [.. amounts, 1e9] }, { "plan", [.. plans, "z"] }, { "w", Rows(91, i => i < 30 ? 2.0 : i < 90 ? 1 : 0) },
        };
        var repeated = new ColumnTable { { "x", [.. amounts, .. amounts[..30]] }, { "plan", [.. plans, .. plans[..30]] } };

        Expect.Close(repeated.Features(), weighted.Featurize(new() { ExampleWeightColumnName = "w" }).Apply(repeated), 1e-6);
    }

    [Fact]
    public void ManyRowsAreScaledFromASampleThatKeepsRareValues()
    {
        // The rows are sorted, so a sample of the first ones would be far off.
        double[] values = [.. Gaussian(100_000).Order()];
        var table =
            new ColumnTable { { "x", values }, { "seldom", Rows(100_000, i => i > 99_900 ? i % 2 * 10.0 + (i / 1e6) : double.NaN) } };

        var stage = table.Featurize();

        // The standard error of the mean of 10,000 rows is 0.01.
        Assert.Equal(1, table.Readings);
        Expect.Close([[0, 1], [5.1, 0.2]], stage.Columns.Select(column => new[] { column.Offset, column.Scale }), 0.06);
    }

    [Fact]
    public void RowsAreStandardizedOverTheValuesThatTheyHave()
    {
        const double NaN = double.NaN;
        var table = new ColumnTable
        {
            { "levels", new double[][] { [1, 2, 3], [300, NaN, 100], [7, 7, 7], [NaN, 5, NaN] } },
            { "on", [true, false, true, true] },
        };
        double z = Math.Sqrt(1.5);

        Expect.Close(
            [[-z, 0, z, Root2], [1, NaN, -1, 0], [0, 0, 0, Root2], [NaN, NaN, NaN, Root2]],
            table.Features(new() { StandardizeRows = true }), 1e-6);
    }

    [Fact]
    public void VectorsOfLengthOneAreLeftAloneAsOneColumnOrAsMany()
    {
        double[][] rows = DataSets.Embeddings(100, 12, clusters: 3, spread: 1, seed: 1).Rows.Map((value, _) => Math.Round(value, 3));
        ColumnTable vector = new() { { "e", rows } }, scalars = [];
        for (int j = 0; j < 12; j++)
            scalars.Add($"e{j}", rows.Select(row => row[j]));
        scalars.Add("price", Gaussian(rows.Length).Select(value => 50 + (9 * value)));

        Expect.Close(rows, vector.Features(), 1e-7);
        Expect.Close(rows.Zip(Standardize(Gaussian(rows.Length)), (row, price) => row.Append(price)), scalars.Features(), 1e-6);
        Assert.Equal("vectors of length 1", Assert.Single(vector.Featurize().Columns).Reason);
    }

    [Fact]
    public void CountsOfWordsAreScaledToLengthOneAndStaySparse()
    {
        const int Words = 50_000;
        var table = new ColumnTable
        {
            { "on", Rows(20, i => i % 2 == 0) },
            {
                "words", new VectorDataViewType(NumberDataViewType.Single, Words),
                Rows(20, i => new VBuffer<float>(Words, 2, [3, 4], [i, 900]))
            },
            { "x", Rows(20, i => i % 2 * 9.0) },
        };

        var first = table.Featurize().Transform(table).GetColumn<VBuffer<float>>("Features").First();

        Assert.Equal([0, 1, 901, Words + 1], first.GetIndices().ToArray());
        Expect.Close([[Root2, 0.6, 0.8, 0]], [first.GetValues().ToArray().Select(value => (double)value)], 1e-6);
    }

    [Fact]
    public void ACenterGoesBackToTheInputsUnits()
    {
        var table = Customers();
        var stage = table.Featurize(new() { ColumnWeights = { ["Plan"] = 3, ["Spend"] = 2 } });
        double[][] features = stage.Apply(table);

        double[] row = stage.ToInputUnits(features[0]);
        double[] mean = stage.ToInputUnits([.. features[0].Select((_, j) => features.Average(x => x[j]))]);

        Expect.Close([[table.GetColumn<double>("Tenure").First(), table.GetColumn<double>("Spend").First()]], [row[..2]], 1e-3);
        Assert.Equal(table.GetColumn<string>("Plan").Count(plan => plan == "plan 0") / 300.0, mean[2], 1e-6);
        Assert.Equal(table.GetColumn<bool>("Paperless").Count(flag => flag) / 300.0, mean[5], 1e-6);
    }
}
