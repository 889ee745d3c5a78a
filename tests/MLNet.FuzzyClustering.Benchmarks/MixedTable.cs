using MathNet.Numerics.Distributions;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>A table whose columns are each text or numbers, with the class of each row. A blank is null or NaN.</summary>
internal sealed record MixedTable(string Name, (string Name, Array Cells)[] Columns, int[] Classes)
{
    public int NumberOfClasses => Classes.Max() + 1;

    public string[] NamesOf<T>() => [.. Columns.Where(column => column.Cells is T[]).Select(column => column.Name)];

    public ColumnTable AsData()
    {
        ColumnTable table = [];
        foreach (var (name, cells) in Columns)
        {
            if (cells is double[] numbers)
                table.Add(name, NumberDataViewType.Single, numbers.Select(value => (float)value));
            else
                table.Add(name, (string?[])cells);
        }

        return table;
    }

    /// <summary>Reads a CSV file with a header line, and with the class in its last column.</summary>
    public static MixedTable Read(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        List<string> classes = [.. lines.Skip(1).Select(line => line[^1]).Distinct()];
        Array Parse(string[] cells) => cells.All(cell => cell == "" || double.TryParse(cell, out _))
            ? Array.ConvertAll(cells, cell => double.TryParse(cell, out double value) ? value : double.NaN)
            : cells;
        return new(
            Path.GetFileNameWithoutExtension(path),
            [.. lines[0][..^1].Select((name, j) => (name, Parse([.. lines.Skip(1).Select(line => line[j])])))],
            [.. lines.Skip(1).Select(line => classes.IndexOf(line[^1]))]);
    }

    /// <summary>
    /// Draws 2 to 6 classes of unequal size, and columns of ten kinds in proportions of the table's own. One column in four is unrelated to
    /// the classes, and one in five has blanks.
    /// </summary>
    public static MixedTable Generate(int seed, int rows, int columns)
    {
        var random = new Random(seed);
        double[] Shares(int count, double evenness) =>
            [.. Enumerable.Range(0, count).Select(_ => Gamma.Sample(random, evenness, 1) + 1e-9)];
        double[] sizes = Shares(random.Next(2, 7), evenness: 4), kinds = Shares(10, evenness: 1);
        int[] classes = [.. Categorical.Samples(random, sizes).Take(rows)];

        Array Column()
        {
            bool isRelated = random.Next(4) > 0;
            double blanks = random.Next(5) == 0 ? 0.08 : 0;
            double[] means = DataSets.Point(sizes.Length, () => isRelated ? 1.8 * random.NextGaussian() : 0);
            double[] Numbers(Func<double, double> ofLevel) =>
                Array.ConvertAll(classes, c => random.NextDouble() < blanks ? double.NaN : ofLevel(means[c] + random.NextGaussian()));
            int[] Choices(int count)
            {
                double[][] shares = Array.ConvertAll(sizes, _ => Shares(count, evenness: count > 10 ? 0.06 : 0.3));
                return Array.ConvertAll(classes, c => Categorical.Sample(random, shares[isRelated ? c : 0]));
            }

            string?[] Texts(int count) => Array.ConvertAll(Choices(count), k => random.NextDouble() < blanks ? null : $"value {k}");
            return Categorical.Sample(random, kinds) switch
            {
                0 => Numbers(level => 50 + (8 * level)),
                1 => Numbers(level => (50 + (8 * level)) * (random.Next(100) == 0 ? 100 : 1)),
                2 => Numbers(level => Math.Round(Math.Exp(5 + (0.7 * level)), 2)),
                3 => Numbers(level => level < 0 ? 0 : Gamma.Sample(random, 4, 4) * Math.Exp(level)),
                4 => Numbers(level => Poisson.Sample(random, Math.Exp(1 + (0.6 * level)))),
                5 => Numbers(level => Math.Clamp(Math.Round(3 + (0.6 * level)), 1, 5)),
                6 => Numbers(level => level > (isRelated ? 0 : 2) ? 1 : 0),
                7 => Array.ConvertAll(Choices(random.Next(3, 7)), k => (double)k),
                8 => Texts(random.Next(2, 8)),
                _ => Texts(random.Next(15, 80)),
            };
        }

        return new($"seed {seed}", [.. Enumerable.Range(0, columns).Select(j => ($"{(char)('a' + j)}", Column()))], classes);
    }
}
