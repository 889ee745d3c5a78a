using System.CommandLine;
using System.Globalization;
using MLNet.FuzzyClustering.Tool.Columns;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>The flags that say how <c>auto</c> and <c>fit --prepare</c> turn columns into features.</summary>
internal sealed class PreparationFlags
{
    private const double MaxWeight = 1e6;

    private readonly (Option<string[]> Flag, ColumnTreatment Treatment)[] _treatments =
    [
        (Flags.List("--categorical", "COL...", "Take these columns as categories, even if they hold numbers."), ColumnTreatment.Category),
        (Flags.List("--numeric", "COL...", "Take these columns as amounts, with no logarithm."), ColumnTreatment.Number),
        (Flags.List("--log", "COL...", "Take the logarithm of these columns."), ColumnTreatment.Logarithm),
        (Flags.List("--unscaled", "COL...", "Use the numbers of these columns as they are."), ColumnTreatment.Unchanged),
    ];

    private readonly Option<string[]> _weights =
        Flags.List(Preparation.WeightFlag, "COL=X...", "Multiply a column's differences by X, as in income=2.");
    private readonly Option<bool> _scaleRows =
        Flags.Switch("--scale-rows", "Standardize the numbers within each row, to cluster by shape and not by level.");

    /// <summary>The flag that turns preparation on in <c>fit</c>.</summary>
    public Option<bool> Prepare { get; } =
        Flags.Switch("--prepare", "Use text as categories, take logarithms of skewed amounts and clip outliers, as auto does.");

    public IEnumerable<Option> Options => [.. _treatments.Select(treatment => treatment.Flag), _weights, _scaleRows];

    /// <summary>Collects the flags' values, or returns null if the table is not to be prepared.</summary>
    /// <param name="parsed">The parsed command line.</param>
    /// <param name="isImplied">Whether the command always prepares the table.</param>
    /// <param name="conflictingFlag">A flag that was given and cannot go with preparation, or null.</param>
    public Preparation? Read(ParseResult parsed, bool isImplied, string? conflictingFlag)
    {
        if (!isImplied && !parsed.GetValue(Prepare))
        {
            return Options.FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false }) is { } given
                ? throw ToolException.Usage($"{given.Name} needs a prepared table. Add --prepare, or run fuzzyclust auto.")
                : null;
        }

        return conflictingFlag is not null
            ? throw ToolException.Usage(
                $"{conflictingFlag} cannot go with --prepare, which scales each column itself. Leave one of them out.")
            : new(
                Array.ConvertAll(_treatments, entry => (entry.Flag.Name, entry.Treatment, parsed.GetValue(entry.Flag) ?? [])),
                Array.ConvertAll(parsed.GetValue(_weights) ?? [], ParseWeight), parsed.GetValue(_scaleRows));
    }

    private static (string Name, double Weight) ParseWeight(string text) =>
        text.LastIndexOf('=') is > 0 and int at
        && double.TryParse(text[(at + 1)..], NumberStyles.Float, CultureInfo.InvariantCulture, out double weight)
        && weight is >= 1 / MaxWeight and <= MaxWeight
            ? (text[..at], weight)
            : throw ToolException.Usage(
                $"{Preparation.WeightFlag} takes a column and a number from 1e-6 to 1e6, as in income=2, not {Words.Quote(text)}.");
}
