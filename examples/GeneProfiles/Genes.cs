namespace GeneProfiles;

/// <summary>Made-up time courses: 200 genes for each of four responses, at very different levels, and 100 that only fluctuate.</summary>
internal static class Genes
{
    private static readonly float[][] Responses =
        [[0, 0.2f, 0.4f, 0.6f, 0.8f, 1], [1, 0.8f, 0.6f, 0.4f, 0.2f, 0], [0, 1, 0.7f, 0.2f, 0, 0], [0, 0, 0.3f, 1, 0.6f, 0], new float[6]];

    public static float[][] Generate()
    {
        var random = new Random(1);
        float Gaussian() => MathF.Sqrt(-2 * MathF.Log(1 - random.NextSingle())) * MathF.Cos(MathF.Tau * random.NextSingle());
        return [.. Enumerable.Range(0, 900).Select(gene =>
        {
            float level = 8 + (2 * Gaussian()), amplitude = 1.5f + (2 * random.NextSingle());
            return Array.ConvertAll(Responses[gene / 200], response => level + (amplitude * response) + (0.25f * Gaussian()));
        })];
    }
}
