using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Tests.Data;

/// <summary>A side column that the library has never seen stays with its rows, in every way that rows are read and copied.</summary>
[Trait("Category", "Quick")]
public sealed class SideColumnTests
{
    private const int Rows = 2000;

    [Theory]
    [InlineData(3, 3, false, false)]
    [InlineData(3, 3, true, false)]
    [InlineData(200, 2, false, true)]
    [InlineData(200, 2, true, true)]
    [InlineData(200, 200, false, false)]
    public void ItStaysWithItsRowsWhenHeldStreamedAndSampled(int features, int valuesPerRow, bool isStreamed, bool isSparse)
    {
        var data = Load(CreateRows(features, valuesPerRow), isStreamed);
        var sample = CoresetSampler.Draw(data.Rows, size: 500, required: [], new Random(1), new PassRunner(1, default));

        Assert.Equal((isSparse, !isStreamed, Rows - 2, 2), (data.Rows.IsSparse, data.Rows.IsHeld, data.Rows.Count, data.SkippedRows));
        Assert.InRange(sample.Count, 321, 700);
        foreach (var block in data.Rows.HoldAll().Blocks.Concat(sample.Blocks))
        {
            for (int i = 0; i < block.Count; i++)
            {
                var row = new Matrix(1, features);
                block.CopyObserved(i, row[0]);
                double first = data.Units.ToUserUnits(row)[0][0];
                Assert.Equal([first + 0.5, -first - 0.5], block.GetSideColumn("Tag").GetRow(i));
            }
        }
    }

    [Fact]
    public void AChangeInItBetweenPassesIsNoticed()
    {
        var rows = CreateRows(features: 3, valuesPerRow: 3);
        var data = Load(rows, isStreamed: true);

        rows[1500].Tag++;

        Expect.Error<InvalidOperationException>(data.Rows.HoldAll, "changed between two passes");
    }

    [Fact]
    public void RowsThatDifferOnlyInItAreNotDistinct()
    {
        TaggedRow[] rows = [.. Enumerable.Range(0, 10).Select(i => new TaggedRow { Features = [i % 2], Tag = i })];

        Assert.Equal([0, 1], Load(rows, isStreamed: false).Rows.FindDistinct(wanted: 5, default).Order());
    }

    [Fact]
    public void TrialsShareTheirRowsOnlyIfItsValuesAreTheSame()
    {
        using var shared = new SharedRows();
        TaggedRow[] changed = CreateRows(3, 3);
        changed[1500].Tag++;

        var first = Load(CreateRows(3, 3), isStreamed: false, shared).Rows;

        Assert.Same(first, Load(CreateRows(3, 3), isStreamed: false, shared).Rows);
        Assert.NotSame(first, Load(changed, isStreamed: false, shared).Rows);
    }

    /// <summary>A row's tag is its first feature plus a half. Row 5 is skipped for a feature, and row 9 for its tag.</summary>
    private static TaggedRow[] CreateRows(int features, int valuesPerRow) =>
    [
        .. Enumerable.Range(0, Rows).Select(i => new TaggedRow
        {
            Features = [.. Enumerable.Range(0, features).Select(j => i == 5 && j == 1 ? double.NaN : j < valuesPerRow ? i + j + 1 : 0)],
            Tag = i == 9 ? double.NaN : i + 1.5,
        }),
    ];

    private static TrainingData Load(TaggedRow[] rows, bool isStreamed, SharedRows? shared = null)
    {
        var schema = SchemaDefinition.Create(typeof(TaggedRow));
        schema["Features"].ColumnType = new VectorDataViewType(NumberDataViewType.Double, rows[0].Features.Length);
        var rules = new RowRules(MissingValueHandling.SkipRow, SideColumns: [new TagColumn()], TakesSparse: true);
        using var source =
            new ViewSource(new MLContext().Data.LoadFromEnumerable(rows, schema), new("Features", null, rules), shared, default);
        return source.Load(new(Bytes: isStreamed ? 1 : 1 << 30, AvailableBytes: 1 << 30));
    }

    private sealed class TaggedRow
    {
        public double[] Features { get; init; } = [];

        public double Tag { get; set; }
    }

    /// <summary>Gives the tag and its negative, and leaves out a row without one.</summary>
    private sealed record TagColumn : ISideColumn
    {
        public object?[] Arguments => [];

        public DataViewSchema.Column[] FindInputs(DataViewSchema schema) => [schema["Tag"]];

        public SideColumnLayout GetLayout(int dimensions) => new("Tag", Width: 2);

        public SideValueReader OpenForTraining(DataViewRow cursor, DataViewSchema.Column[] inputs)
        {
            var (get, tag) = (cursor.GetGetter<double>(inputs[0]), 0.0);
            return () =>
            {
                get(ref tag);
                return double.IsNaN(tag) ? [] : new[] { tag, -tag };
            };
        }
    }
}
