using System.ComponentModel;

namespace MLNet.FuzzyClustering.Tool.Modeling.Plans;

/// <summary>
/// The settings of a fit as texts such as "Shrinkage=0.1", which are saved with the model. A model does not hold all its trainer's options,
/// nor whether its count was given.
/// </summary>
internal static class SavedSettings
{
    private const string WeightKey = "WeightColumn", KnownKey = "KnownColumn";
    private const string Count = nameof(FixedCountClusteringOptions.NumberOfClusters);
    private const string Minimum = nameof(VariableCountClusteringOptions.MinimumNumberOfClusters);
    private const string Maximum = nameof(VariableCountClusteringOptions.MaximumNumberOfClusters);

    /// <summary>
    /// Lists the plan's settings, without the names of the tool's own columns and the threads, and the file's columns of weights and of
    /// known classes.
    /// </summary>
    public static string[] Write(TrainerPlan plan, string? weightColumn, string? knownColumn) =>
    [
        .. plan.Settings.Where(setting => setting.Value is not string && setting.Key != nameof(FuzzyClusteringOptions.NumberOfThreads))
            .Select(setting => FormattableString.Invariant($"{setting.Key}={setting.Value}")),
        .. weightColumn is null ? [] : new[] { $"{WeightKey}={weightColumn}" },
        .. knownColumn is null ? [] : new[] { $"{KnownKey}={knownColumn}" },
    ];

    public static string? FindWeightColumn(string[] settings) => Find(settings, WeightKey);

    public static string? FindKnownColumn(string[] settings) => Find(settings, KnownKey);

    /// <summary>
    /// Returns the request that would fit the model again. Without saved settings it has those that the model itself shows, and its count.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="hasNoise">Whether its stage gives degrees of noise.</param>
    /// <param name="settings">The texts from <see cref="Write"/>, or none.</param>
    public static FitRequest Read(FuzzyClusteringModel model, bool hasNoise, string[] settings)
    {
        var algorithm =
            model switch { AutoClusteringModel => Algorithm.Auto, AutoFuzzyCMeansModel => Algorithm.AutoFcm, _ => Algorithm.Of(model) };
        var (plan, chosen) = (new TrainerPlan(algorithm), Algorithm.Unwrap(model));

        // An option that may be null needs no value, because the library then takes the model's.
        var options = algorithm.OptionsType.GetProperties();
        foreach (var option in options.Where(option => option.PropertyType.IsEnum || option.PropertyType == typeof(double)))
            plan = plan.With(option.Name, chosen.GetType().GetProperty(option.Name)?.GetValue(chosen));
        plan = plan.With("NoiseCluster", hasNoise ? true : null).For(algorithm);

        foreach (var (key, text) in Split(settings))
        {
            if (algorithm.OptionsType.GetProperty(key) is { } option)
                plan = plan.With(key, Parse(option.PropertyType, key, text));
        }

        int? count = settings is [] || !algorithm.FindsCount ? model.NumberOfClusters : (int?)plan[Count];
        return new(
            plan.With(Count, null).With(Minimum, null).With(Maximum, null), count ?? (int?)plan[Minimum], count ?? (int?)plan[Maximum],
            Criterion: null, (int?)plan[nameof(FuzzyClusteringOptions.Seed)] ?? FitRequest.DefaultSeed, Standardizes: false);
    }

    private static string? Find(string[] settings, string key) => Split(settings).FirstOrDefault(entry => entry.Key == key).Value;

    private static IEnumerable<KeyValuePair<string, string>> Split(string[] settings) =>
        settings.Select(setting => setting.Split('=', 2)).Select(parts => KeyValuePair.Create(parts[0], parts[^1]));

    private static object? Parse(Type type, string key, string text)
    {
        try
        {
            return TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or NotSupportedException)
        {
            throw new ToolException($"The saved model is damaged: its setting {key} is {Words.Quote(text)}.");
        }
    }
}
