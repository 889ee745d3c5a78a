using System.Text;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>Any file gives the right table or one clear line. The variable FILE_TRIALS sets how many seeds are tried.</summary>
public sealed class FilePropertyTests : ToolTest
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static IEnumerable<int> Seeds(int usual) =>
        Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("FILE_TRIALS"), out int trials) ? trials : usual);

    [Fact]
    public void ARandomTableInARandomDialectIsReadBack() => Assert.All(Seeds(300), seed =>
    {
        var written = new RandomFile(seed);

        var read = Reading.Of(Write(written.Encode()));

        Assert.Equal(written.Names, read.Names);
        Assert.Equal(written.Rows, read.Rows);
        Assert.False(read.HasFaultyCells);
    });

    /// <summary>One changed character can spoil its own row, and the next if it joins or splits them, but no other.</summary>
    [Fact]
    public void AChangedCharacterNeverSpoilsOtherRowsUnnoticed() => Assert.All(Seeds(300), seed =>
    {
        var (written, random) = (new RandomFile(seed), new Random(seed));
        var text = new StringBuilder(written.Text);
        int at = random.Next(text.Length);
        text.Remove(at, random.Next(2)).Insert(at, "\",;\t\n .-#%@!:e0{'"[random.Next(17)]);

        if (TryRead(Write(text.ToString())) is { HasFaultyCells: false } read)
        {
            // Damage to the header may add or rename a column, so a row counts as read if its values stand together in some row.
            int found = written.Rows.Count(row => read.Rows.Any(other => other.AsSpan().IndexOf(row) >= 0));
            Assert.True(found >= written.Rows.Length - 2 || read.Names is [], $"Only {found} of {written.Rows.Length} rows are right.");
        }
    });

    /// <summary>
    /// A format with checksums has to give the original table, if any. In the others, a changed byte can be a valid value.
    /// </summary>
    [Theory]
    [InlineData("hidden-cells.xlsx", true)]
    [InlineData("weka.arff.gz", true)]
    [InlineData("weka.arff", false)]
    [InlineData("old-excel.xls", false)]
    [InlineData("arrow.parquet", false)]
    public void DamageGivesATableOrOneLine(string name, bool hasChecksums)
    {
        byte[] whole = name.EndsWith(".gz", StringComparison.Ordinal)
            ? RandomFile.Gzip(File.ReadAllBytes(Case(name[..^3])))
            : File.ReadAllBytes(Case(name));
        var original = Reading.Of(Write(whole));

        Assert.All(Seeds(100), seed =>
        {
            var random = new Random(seed);
            byte[] damaged = whole[..Math.Min(whole.Length, random.Next(5, 8 * whole.Length))];
            for (int change = random.Next(1, 4); change > 0; change--)
                damaged[random.Next(damaged.Length)] = (byte)(random.Next(3) switch { 0 => 0, 1 => 255, _ => random.Next(256) });

            if (TryRead(Write(damaged)) is { } read && hasChecksums)
                Assert.Equal(original.Rows, read.Rows);
        });
    }

    /// <summary>
    /// Returns null for a refusal, which is the only exception that becomes a clear line. Any other, or a hang, fails the test.
    /// </summary>
    private static Reading? TryRead(string path)
    {
        try
        {
            return Task.Run(() => Reading.Of(path)).WaitAsync(Patience).GetAwaiter().GetResult();
        }
        catch (ToolException)
        {
            return null;
        }
    }
}
