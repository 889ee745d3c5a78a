using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;

namespace MLNet.FuzzyClustering.Tool.Modeling.Messages;

/// <summary>Replaces the C# identifiers in a message of the library with their names on the command line.</summary>
/// <param name="message">The whole message. A member of an enum is renamed only if the message also names the option that takes it.</param>
internal sealed class FlagNames(string message)
{
    // The replacements for words that are not looked up among the trainers' options, the algorithms or the criteria.
    private static readonly Dictionary<string, string> FixedReplacements = new()
    {
        [nameof(FixedCountClusteringOptions.NumberOfClusters)] = "--clusters",
        [nameof(ClusterSweepOptions.MinimumNumberOfClusters)] = "the start of --clusters",
        [nameof(ClusterSweepOptions.MaximumNumberOfClusters)] = "the end of --clusters",
        [nameof(FuzzyCMeansTrainer.Options.NoiseCluster)] = "noise cluster (--noise)",
        [nameof(MissingValueHandling.UseAvailable)] = "--missing use",
        [nameof(MissingValueHandling.SkipRow)] = "--missing skip",
        [Algorithm.AutoFcm.Method] = $"--algorithm {Algorithm.Fcm.Name}",
        [FitRequest.KnownOption] = "--known",
        [nameof(double.NaN)] = "missing",
        ["slots"] = "features",

        // When the library advises against setting an option it always says "leave it null", which becomes "leave it out".
        ["null"] = "out",
    };

    private readonly HashSet<string> _enumMemberNames =
    [
        .. TrainerOption.All.Where(option => option.Type.IsEnum && SplitWords(message).Contains(option.Property))
            .SelectMany(option => Enum.GetNames(option.Type)),
    ];

    /// <summary>Splits a text into runs of letters and the runs between them. Concatenating the pieces gives the text back.</summary>
    public static IEnumerable<string> SplitWords(string text)
    {
        for (int start = 0, end = 1; start < text.Length; start = end++)
        {
            while (end < text.Length && char.IsLetter(text[end]) == char.IsLetter(text[start]))
                end++;
            yield return text[start..end];
        }
    }

    public string Translate(string text) => string.Concat(SplitWords(text).Select(Rename));

    private string Rename(string word) => FixedReplacements.GetValueOrDefault(word)
        ?? TrainerOption.All.FirstOrDefault(option => option.Property == word)?.Flag
        ?? (Algorithm.All.FirstOrDefault(algorithm => algorithm.Method == word) is { } named ? $"--algorithm {named.Name}"
            : Enum.IsDefined(typeof(ClusterCountCriterion), word) ? IndexValue.TitleOf(word)
            : _enumMemberNames.Contains(word) ? Words.KebabCase(word)
            : word);
}
