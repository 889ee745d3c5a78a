using System.Globalization;
using System.Text.Json;
using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>A saved stage, with what it held and gave when it was saved. Fixtures/README.md says how to add one.</summary>
/// <param name="Name">Its path under Fixtures, without the extension.</param>
internal sealed record ModelFixture(string Name)
{
    private static readonly string Root = Path.Combine(AppContext.BaseDirectory, "Fixtures");

    public static ModelFixture[] All =>
    [
        .. Directory.GetDirectories(Root, "v*").SelectMany(folder => Directory.GetFiles(folder, "*.zip")).Order(StringComparer.Ordinal)
            .Select(path => new ModelFixture(Path.ChangeExtension(Path.GetRelativePath(Root, path), null).Replace('\\', '/'))),
    ];

    public static TheoryData<string> Names => [.. All.Select(fixture => fixture.Name)];

    /// <summary>Iris, and a row that is skipped with a warning.</summary>
    public static IDataView TrainingRows => Load([.. DataSets.Iris.Rows, [double.PositiveInfinity, 3, 4, 1]]);

    /// <summary>One flower of each species, one between two, an outlier, and a missing value.</summary>
    public static IDataView ScoredRows =>
        Load([[5, 3.4, 1.5, 0.2], [5.7, 2.8, 4.1, 1.3], [6.9, 3.1, 5.8, 2.2], [6.2, 2.8, 4.9, 1.7], [9, 1, 1, 3], [6, double.NaN, 4, 1]]);

    /// <summary>The version that its folder is named after, such as 2 for "v2".</summary>
    public uint FormatVersion => uint.Parse(Name[1..Name.IndexOf('/', StringComparison.Ordinal)], CultureInfo.InvariantCulture);

    public byte[] File => System.IO.File.ReadAllBytes(Path.Combine(Root, $"{Name}.zip"));

    public Dictionary<string, string[]> Expected =>
        JsonSerializer.Deserialize<Dictionary<string, string[]>>(System.IO.File.ReadAllText(Path.Combine(Root, $"{Name}.json")))!;

    /// <summary>The model's type, each of its properties, and each column for <see cref="ScoredRows"/>, as lists of text.</summary>
    public static Dictionary<string, string[]> Describe(FuzzyClusteringTransformer stage)
    {
        IEnumerable<(string Name, object? Value)> values =
        [
            ("Type", stage.Model.GetType().Name),
            .. Conforms.Contents(stage.Model).Where(entry => entry.Name != nameof(stage.Model.Summary))
                .Select(entry => ($"Model.{entry.Name}", entry.Value)),
            .. Conforms.Contents(stage.Model.Summary).Select(entry => ($"Model.Summary.{entry.Name}", entry.Value)),
            .. Conforms.Outputs(stage, ScoredRows).SelectMany(column =>
                column.Value.SelectMany(row => row, (_, value) => ($"Column.{column.Key}", (object?)(float)value))),
        ];
        return values.GroupBy(entry => entry.Name, entry => ToText(entry.Value)).ToDictionary(group => group.Key, group => group.ToArray());
    }

    /// <summary>Writes the two files of a new fixture.</summary>
    public static void Write(FuzzyClusteringTransformer stage, string path)
    {
        var lines = Describe(stage).Select(entry => $"  \"{entry.Key}\": {JsonSerializer.Serialize(entry.Value)}");
        System.IO.File.WriteAllBytes($"{path}.zip", SavedModels.Save(stage, TrainingRows));
        System.IO.File.WriteAllText($"{path}.json", $"{{\n{string.Join(",\n", lines)}\n}}\n");
    }

    private static string ToText(object? value) => value is KeyValuePair<int, double> pair
        ? FormattableString.Invariant($"{pair.Key}: {pair.Value}")
        : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private static IDataView Load(double[][] rows) => new MLContext().Data.LoadFromEnumerable(rows.Select(row => new Flower(row)));

    /// <summary>The measurements, and the knots of trapezoids around them.</summary>
    private sealed class Flower(double[] values)
    {
        [VectorType(4)]
        public double[] Features => values;

        [VectorType(4)]
        public double[] A => Moved(-0.3);

        [VectorType(4)]
        public double[] B => Moved(-0.05);

        [VectorType(4)]
        public double[] C => Moved(0.05);

        [VectorType(4)]
        public double[] D => Moved(0.2);

        /// <summary>The flowers with the shortest petals are setosa.</summary>
        public string Known => values[2] < 1.4 ? "setosa" : "";

        private double[] Moved(double step) => Array.ConvertAll(values, value => value + step);
    }
}
