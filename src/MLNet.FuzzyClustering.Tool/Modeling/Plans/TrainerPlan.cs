using System.Collections.Immutable;
using Microsoft.ML;

namespace MLNet.FuzzyClustering.Tool.Modeling.Plans;

/// <summary>A trainer and the options that differ from its defaults. The fit and the C# that repeats it both come from this.</summary>
internal sealed record TrainerPlan(Algorithm Algorithm, ImmutableSortedDictionary<string, object> Settings)
{
    public TrainerPlan(Algorithm algorithm)
        : this(algorithm, ImmutableSortedDictionary.Create<string, object>(StringComparer.Ordinal))
    {
    }

    public object? this[string property] => Settings.GetValueOrDefault(property);

    /// <summary>A null value leaves the default.</summary>
    public TrainerPlan With(string property, object? value) =>
        this with { Settings = value is null ? Settings.Remove(property) : Settings.SetItem(property, value) };

    /// <summary>Another trainer, with those of the settings that it has.</summary>
    public TrainerPlan For(Algorithm other) => new(other, Settings.RemoveRange(Settings.Keys.Where(property => !other.Has(property))));

    public IEstimator<FuzzyClusteringTransformer> Create(MLContext ml, IProgress<TrainingProgress>? progress, CancellationToken token)
    {
        var options = (FuzzyClusteringOptions)Activator.CreateInstance(Algorithm.OptionsType)!;
        foreach (var (property, value) in Settings)
            Algorithm.OptionsType.GetProperty(property)!.SetValue(options, value);
        (options.Progress, options.CancellationToken) = (progress, token);
        return Algorithm.Create(ml.Clustering.Trainers, options);
    }
}
