using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;
using MLNet.FuzzyClustering.Tool.Modeling.Training;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>
/// Generates the report's C# program that repeats the fit. Text from the file enters it only through <see cref="Literal"/>, and never in
/// a comment.
/// </summary>
internal sealed class CSharpSnippet(Fit fit)
{
    private const int LineLength = 110;

    private readonly FeatureSpace _space = fit.Space;
    private readonly Table _table = fit.Space.Table;

    /// <summary>Whether ML.NET's mean-variance normalizer would compute the same means and deviations from the data by itself.</summary>
    private bool CanUseMeanVariance => _space.Choice is { Weight: null, IsImprecise: false };

    private bool WasSwept =>
        fit.Request.Count is null && fit.Trainer[nameof(FixedCountClusteringOptions.NumberOfClusters)] is not null;

    /// <summary>Writes a string, character, Boolean, enum member or number as a C# literal.</summary>
    public static string Literal(object value) => value switch
    {
        string text => $"\"{string.Concat(text.Select(Escape))}\"",
        char mark => $"'{Escape(mark)}'",
        bool flag => flag ? "true" : "false",
        Enum member => $"{member.GetType().Name}.{member}",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>
    /// Returns the lines of the program, which loads the data, scales it, fits the trainer and prints the clusters' sizes.
    /// </summary>
    public IEnumerable<string> Lines() =>
    [
        "using Microsoft.ML;",
        "using Microsoft.ML.Data;",
        "using MLNet.FuzzyClustering;",
        "",
        $"var ml = new MLContext(seed: {fit.Request.Seed});",
        .. Load(),
        .. _space switch
        {
            NumericSpace numeric => Scale(numeric),
            SavedSpace saved => [$"ITransformer previous = ml.Model.Load({Literal(saved.Model.Path)}, out _);"],
            _ => Prepare((PreparedSpace)_space),
        },
        "",
        .. If(WasSwept, "// The count came from ml.Clustering.SweepClusterCount."),
        $"var stage = ml.Clustering.Trainers.{fit.Trainer.Algorithm.Method}(new {fit.Trainer.Algorithm.Method}Trainer.Options",
        "{",
        .. fit.Trainer.Settings.Select(setting => $"    {setting.Key} = {Literal(setting.Value)},"),
        _space is SavedSpace ? "}).Fit(data, previous);" : "}).Fit(data);",
        "",
        "IDataView scored = stage.Transform(data);   // adds Membership, PredictedLabel and Score",
        "foreach (var size in scored.GetColumn<uint>(\"PredictedLabel\").CountBy(label => label).OrderBy(size => size.Key))",
        "    Console.WriteLine($\"Cluster {size.Key}: {size.Value} rows\");",
        .. If(_space is PreparedSpace, "Console.WriteLine(ml.Clustering.DescribeClusters(scored).ToString());"),
        .. If(_space is NumericSpace { IsScaled: true } && !CanUseMeanVariance, "",
            $"record Anchor([property: VectorType({_space.Names.Count})] double[] Values);"),
    ];

    private static string[] If(bool condition, params string[] lines) => condition ? lines : [];

    /// <summary>Escapes a character for a C# literal. Only printable ASCII characters, letters and digits can stay as they are.</summary>
    private static string Escape(char c) => c switch
    {
        '"' or '\\' => $"\\{c}",
        '\t' => "\\t",
        _ => c is >= ' ' and <= '~' || char.IsLetterOrDigit(c) ? $"{c}" : $"\\u{(int)c:X4}",
    };

    /// <summary>Writes column indices as ranges for ML.NET's text loader, with one range for each stretch of consecutive indices.</summary>
    private static IEnumerable<string> Ranges(int[] indices)
    {
        for (int first = 0, last = 0; first < indices.Length; first = ++last)
        {
            while (last + 1 < indices.Length && indices[last + 1] == indices[last] + 1)
                last++;
            yield return first == last ? $"new({indices[first]})" : $"new({indices[first]}, {indices[last]})";
        }
    }

    /// <summary>
    /// Joins the items with commas between <paramref name="start"/> and <paramref name="end"/>, in lines of about <see cref="LineLength"/>
    /// characters. Later lines are indented by four more spaces than the first.
    /// </summary>
    private static IEnumerable<string> Wrap(string start, IEnumerable<string> items, string end)
    {
        string line = start, indent = new(' ', start.Length - start.TrimStart().Length + 4);
        foreach (var (index, item) in items.Index())
        {
            line += index > 0 ? "," : "";
            if (index > 0 && line.Length + item.Length > LineLength)
            {
                yield return line;
                line = indent + item;
            }
            else
            {
                line += (index > 0 ? " " : "") + item;
            }
        }

        yield return line + end;
    }

    /// <summary>Returns the lines that load the columns or the feature vectors, and any row weights.</summary>
    private IEnumerable<string> Load()
    {
        var loading = TextLoaderInput.Of(_space);
        foreach (string remark in loading.Remarks)
            yield return $"// {remark}";
        yield return $"IDataView data = ml.Data.LoadFromTextFile({Literal(loading.Path)}, new TextLoader.Options";
        yield return "{";
        yield return $"    Separators = [{Literal(loading.Separator)}], DecimalMarker = {Literal(_table.DecimalMark)}, HasHeader = "
            + $"{Literal(loading.HasHeader)},";
        yield return "    AllowQuoting = true, ReadMultilines = true, MissingRealsAsNaNs = true,";
        yield return "    Columns =";
        yield return "    [";
        foreach (string line in (_space as SavedSpace)?.Model.Needed.SelectMany(DeclareInput) ?? [])
            yield return line;
        foreach (var column in _space is PreparedSpace ? _space.Inputs : [])
            yield return $"        new({Literal(column.Name)}, DataKind.{(column.Texts is null ? "Double" : "String")}, {column.Index}),";
        foreach (var (knot, name) in _space is NumericSpace ? _space.VectorNames.Index() : [])
        {
            int[] indices = [.. _space.Choice.Features.Select(feature => feature.Knot(knot).Index)];
            var ranges = indices is [int only] ? [$"new({only}) {{ ForceVector = true }}"] : Ranges(indices);
            foreach (string line in Wrap($"        new({Literal(name)}, DataKind.Double, [", ranges, "]),"))
                yield return line;
        }

        if (_space.Choice.Weight is { } weight)
            yield return $"        new({Literal(_space.Extras.WeightName!)}, DataKind.Double, {weight.Index}),";
        if (_table.Known is { } known)
            yield return $"        new({Literal(_space.Extras.KnownName!)}, DataKind.String, {known.Column.Index}),";
        yield return "    ],";
        yield return "});";
    }

    /// <summary>Returns the lines that featurize the columns with the options that the tool used.</summary>
    private static IEnumerable<string> Prepare(PreparedSpace space)
    {
        var options = space.Options;
        HashSet<string> used = [.. space.Inputs.Select(column => column.Name)];
        IEnumerable<string> Entries<T>(string property, IDictionary<string, T> entries) where T : notnull => entries.Count == 0 ? [] : Wrap(
            $"    {property} = {{ ",
            entries.Where(entry => used.Contains(entry.Key)).Select(entry => $"[{Literal(entry.Key)}] = {Literal(entry.Value)}"), " },");
        return
        [
            "var options = new TableFeaturizingOptions",
            "{",
            $"    MissingValues = {Literal(options.MissingValues)},",
            .. If(options.StandardizeRows, "    StandardizeRows = true,"),
            .. options.ExampleWeightColumnName is { } weight
                ? [$"    ExampleWeightColumnName = {Literal(weight)},"]
                : Array.Empty<string>(),
            .. Entries(nameof(options.Treatments), options.Treatments),
            .. Entries(nameof(options.ColumnWeights), options.ColumnWeights),
            "};",
            .. Wrap(
                "data = ml.Transforms.FeaturizeTable(\"Features\", options, ", space.Inputs.Select(column => Literal(column.Name)), ")"),
            "    .Fit(data).Transform(data);",
        ];
    }

    /// <summary>
    /// Returns the lines that standardize the features as the tool did, or none if it did not. With row weights or imprecise values, they
    /// fit a min-max normalizer to two artificial rows, because ML.NET's normalizers take no weights and would scale each bound
    /// differently.
    /// </summary>
    private IEnumerable<string> Scale(NumericSpace space)
    {
        if (!space.IsScaled)
            return [];
        if (CanUseMeanVariance)
            return ["data = ml.Transforms.NormalizeMeanVariance(\"Features\", fixZero: false).Fit(data).Transform(data);"];

        string vectorNames = string.Join(", ", _space.VectorNames.Select(Literal));
        return
        [
            "",
            $"// Each feature's {(_space.Choice.Weight is null ? "" : "weighted ")}mean, and that plus its deviation, are "
            + "mapped to 0 and 1.",
            "var anchors = ml.Data.LoadFromEnumerable<Anchor>(",
            "[",
            .. Wrap("    new([", space.Spreads.Select(spread => Literal(spread.Mean)), "]),"),
            .. Wrap("    new([", space.Spreads.Select(spread => Literal(spread.Mean + spread.Deviation)), "]),"),
            "]);",
            $"foreach (string name in (string[])[{vectorNames}])",
            "{",
            "    var named = ml.Transforms.CopyColumns(name, \"Values\").Fit(anchors).Transform(anchors);",
            "    data = ml.Transforms.NormalizeMinMax(name, fixZero: false).Fit(named).Transform(data);",
            "}",
        ];
    }

    /// <summary>Declares an input of a saved model, with the model's own name and type.</summary>
    private IEnumerable<string> DeclareInput(DataViewSchema.Column input)
    {
        var type = ((input.Type as VectorDataViewType)?.ItemType ?? input.Type).RawType;
        string start = $"        new({Literal(input.Name)}, DataKind.{(type.IsPrimitive ? type.Name : nameof(DataKind.String))}, ";
        int[] indices = [.. ((SavedSpace)_space).ColumnsOf(input).Select(column => column.Index)];
        return input.Type is VectorDataViewType ? Wrap(start + "[", Ranges(indices), "]),") : [$"{start}{indices[0]}),"];
    }
}
