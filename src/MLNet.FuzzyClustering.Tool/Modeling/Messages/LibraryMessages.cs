using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;

namespace MLNet.FuzzyClustering.Tool.Modeling.Messages;

/// <summary>Puts the library's messages, which speak of properties and slots, in terms of flags and columns.</summary>
/// <param name="features">The name of each slot.</param>
/// <param name="units">Null if the messages hold no values of the features.</param>
internal sealed partial class LibraryMessages(IReadOnlyList<string> features, FileUnitMessages? units = null)
{
    private static readonly (string Pattern, string Replacement)[] Phrases =
    [
        (@"^\d+ trials? failed, .* has only (\d+ distinct rows?) among .*", "The data has only $1, so no larger count could be tried."),
        (@" or PriorScales", ""),
        (@" \(Parameter '\w+'\)", ""),
        (@" (of|in) the feature column '[^']*'", ""),
        (@"(?<=[Tt]he )feature column '[^']*'", "data"),
        (@"Set MinimumNumberOfClusters and MaximumNumberOfClusters to (\d+)", "Give --clusters $1"),
        (@"(Raise|Lower) (Maximum|Minimum)NumberOfClusters\.", "Give another range, as in --clusters 2..30."),
        (@"^MinimumNumberOfClusters\b", "The start of --clusters"),
        (@"\bMaximumNumberOfClusters\b", "the end of --clusters"),
        (@"\bMinimumNumberOfClusters\b", "the start of --clusters"),
        (@"\bNumberOfClusters\b", "--clusters"),
        (@"Use the criterion Bic, with (\w+)", "For a second opinion, run $1 alone"),
        (@"Use the criterion Bic", "Use --criterion bic"),
        (@"Fill in NaN with Transforms\.ReplaceMissingValues, (and|or set MissingValues to UseAvailable;) correct infinite values",
            "Fill them in, or use an algorithm that takes --missing use"),
        (@"NaN or infinite values", "missing values"),
        (@"replace them with NaN", "name them with --na"),
        (@"([Ll]eave it) null", "$1 out"),
        (@"with Transforms\.ProjectToPrincipalComponents \(PCA\)", "with --features"),
        (@"with a CovarianceType of Diagonal", "with --covariance diagonal"),
        (@"earlier slots", "earlier features"),
        (@": see the model's own warnings", ""),
        (@"the right ones, and normalized", "the right ones"),
        (@"It needs a feature column whose rows differ\..*", "Nearly all rows are the same. Give a count, as in --clusters 2."),
        (@"^The membership column '[^']*' has no rows to evaluate\..*", "No row can be scored. Fill in the missing values."),
        (@"(,? or) to null", "$1 leave it out"),
        (@"\b(FuzzyCMeans) with a NoiseCluster", "$1 with --noise"),
        (@"\bAutoFuzzyCMeans\b", "--algorithm fcm"),
        (@"\bthe WeightSpace Single", "--weight-space single"),
        (@"\bSet CovarianceType to Diagonal", "Give --covariance diagonal"),
    ];

    [GeneratedRegex(@"\b(?<word>[Ss]lots?|features?) (?<slots>\d+(?:(?:, | and )\d+)*)(?<more> more)? \(counted from 0\)")]
    private static partial Regex Slots { get; }

    [GeneratedRegex(@"\b[A-Z]\w+\b")]
    private static partial Regex Name { get; }

    /// <summary>The skipped rows are reported by their lines instead.</summary>
    public IEnumerable<string> Warnings(IEnumerable<string> warnings) =>
        warnings.Where(warning => !warning.StartsWith("Skipped ", StringComparison.Ordinal)).Select(Translate);

    public string Translate(string message)
    {
        message = units?.Translate(message) ?? message;
        message = Phrases.Aggregate(message, (text, phrase) => Regex.Replace(text, phrase.Pattern, phrase.Replacement));
        message = Name.Replace(message, word => Rename(word.Value));

        // The file's own names go in last, so that nothing in them is translated.
        return Slots.Replace(message, match =>
        {
            string[] names = [.. match.Groups["slots"].Value.Replace(" and ", ", ", StringComparison.Ordinal).Split(", ")
                .Select(slot => Words.Quote(features.ElementAtOrDefault(int.Parse(slot, provider: null)) ?? slot))];

            // A list that was cut short ends in a count.
            if (match.Groups["more"].Success)
                names[^1] = "others";
            return $"{(char.IsUpper(match.Value[0]) ? "The" : "the")} feature{(names.Length > 1 ? "s" : "")} {Words.List(names)}";
        });
    }

    /// <summary>Runs a call into the library, whose refusals are faults of the input.</summary>
    public T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new ToolException(Translate(error.Message));
        }
    }

    private static string Rename(string word) =>
        TrainerOption.All.FirstOrDefault(option => option.Property == word)?.Flag
        ?? (Algorithm.All.FirstOrDefault(algorithm => algorithm.Method == word) is { } named ? $"--algorithm {named.Name}"
            : Enum.IsDefined(typeof(ClusterCountCriterion), word) ? IndexValue.TitleOf(word)
            : word);
}
