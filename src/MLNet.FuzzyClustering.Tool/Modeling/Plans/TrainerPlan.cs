using System.Collections.Immutable;
using Microsoft.ML;

namespace MLNet.FuzzyClustering.Tool.Modeling.Plans;

/// <summary>
/// A trainer and the options that differ from its defaults, by property name. Both the fit and the report's C# that repeats it are made
/// from this.
/// </summary>
internal sealed record TrainerPlan(Algorithm Algorithm, ImmutableSortedDictionary<string, object> Settings)
{
    public TrainerPlan(Algorithm algorithm)
        : this(algorithm, ImmutableSortedDictionary.Create<string, object>(StringComparer.Ordinal))
    {
    }

    public object? this[string property] => Settings.GetValueOrDefault(property);

    /// <summary>Returns a copy with one option set. A null value restores the option's default.</summary>
    public TrainerPlan With(string property, object? value) =>
        this with { Settings = value is null ? Settings.Remove(property) : Settings.SetItem(property, value) };

    /// <summary>Returns a plan for another algorithm, which keeps those settings that the other algorithm also has.</summary>
    public TrainerPlan For(Algorithm other) =>
        new(other, Settings.RemoveRange(Settings.Keys.Where(property => !other.HasOption(property))));

    public IEstimator<FuzzyClusteringTransformer> Create(MLContext ml, IProgress<TrainingProgress>? progress, CancellationToken token)
    {
        var options = (FuzzyClusteringOptions)Activator.CreateInstance(Algorithm.OptionsType)!;
        foreach (var (property, value) in Settings)
            Algorithm.OptionsType.GetProperty(property)!.SetValue(options, value);
        (options.Progress, options.CancellationToken) = (progress, token);
        return Algorithm.Create(ml.Clustering.Trainers, options);
    }
}
