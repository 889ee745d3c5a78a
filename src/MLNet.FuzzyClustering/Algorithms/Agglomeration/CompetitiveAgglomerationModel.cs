using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="CompetitiveAgglomerationTrainer"/> found. The model scores rows as fuzzy c-means does at m = 2.
/// </summary>
[SavedAs("CompetitiveAgglomeration")]
public sealed class CompetitiveAgglomerationModel : FuzzyCMeansModel
{
    internal CompetitiveAgglomerationModel(Matrix centers, TrainingSummary summary, int[] history)
        : base(centers, summary, MissingValueHandling.SkipRow, CompetitiveAgglomerationTrainer.Fuzzifier) =>
        CountHistory = history.AsReadOnly();

    internal CompetitiveAgglomerationModel(ModelReader reader)
        : base(reader) =>
        CountHistory = Enumerable.Range(0, reader.ReadCount(sizeof(int), minimum: 1)).Select(_ => reader.ReadInt32()).ToList().AsReadOnly();

    /// <summary>
    /// The number of clusters at the start of the competition and after each of its iterations. It does not include the changes that
    /// <see cref="CompetitiveAgglomerationTrainer.Options.RepairClusters"/> makes afterward.
    /// </summary>
    public IReadOnlyList<int> CountHistory { get; }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(CountHistory.Count);
        foreach (int count in CountHistory)
            writer.Write(count);
    }
}
