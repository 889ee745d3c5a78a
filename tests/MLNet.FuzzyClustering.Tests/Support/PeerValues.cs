using System.Text.Json;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>What scikit-learn and POT computed, as Fixtures/comparisons.py wrote it.</summary>
internal sealed record PeerValues(PeerValues.CrispCase[] Crisp, PeerValues.FuzzyCase[] Fuzzy, PeerValues.SilhouetteCase[] Silhouettes)
{
    public static PeerValues Stored { get; } =
        JsonSerializer.Deserialize<PeerValues>(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "comparisons.json")))!;

    internal sealed record CrispCase(
        int[] First, int[] Second, double Rand, double AdjustedRand, double Jaccard, double FowlkesMallows, double Gamma, double Nmi);

    internal sealed record FuzzyCase(
        double[][] First, double[][] Second, double[][] FirstCenters, double[][] SecondCenters, double Distance);

    internal sealed record SilhouetteCase(double[][] Rows, int[] Labels, double Silhouette);
}
