namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>How often each warning about the data comes with a bad fit, and how often with a good one.</summary>
internal static class WarningBenchmark
{
    // Adjusted Rand indices. The fits between the two are not counted.
    private const double Bad = 0.6, Good = 0.8;

    private const string Any = "";

    private static readonly string[] Phrases =
    [
        "The data shows no clusters", "clusters run into each other", "Round clusters do not suit this data", "one or two rows",
        "A separate group", "end of the range", Any,
    ];

    public static void Run(LabeledFile[] files)
    {
        LabeledRows[] generated = [.. VariedMixtures.All(firstSeed: 2000).Select(set => set.Data)];
        Report("generated", generated);
        if (files is not [])
            Report("labeled", [.. files.Select(file => file.Data)]);
    }

    private static void Report(string name, LabeledRows[] sets)
    {
        ScoredFit[] auto = [.. sets.Select(data => ScoredFit.Auto(data))], told = [.. sets.Select(data => ScoredFit.AtTrueCount(data))];
        List<ScoredFit>[] groups =
        [
            [.. auto.Where(fit => fit.Rand < Bad)], [.. auto.Where(fit => fit.Rand >= Good)],
            [.. told.Where(fit => fit.Rand < Bad)], [.. told.Where(fit => fit.Rand >= Good)],
        ];
        Console.WriteLine($"| {sets.Length} {name} sets | `AutoFuzzyCMeans`: {groups[0].Count} bad fits | {groups[1].Count} good "
            + $"| `FuzzyCMeans` at the true count: {groups[2].Count} bad fits | {groups[3].Count} good |\n|---|---|---|---|---|");
        foreach (string phrase in Phrases)
        {
            var counts = groups.Select(fits => fits.Count(fit =>
                fit.Model.Summary.Warnings.Any(warning => warning.Contains(phrase, StringComparison.OrdinalIgnoreCase))));
            Console.WriteLine($"| {(phrase == Any ? "any warning" : phrase)} | {string.Join(" | ", counts)} |");
        }

        Console.WriteLine();
    }
}
