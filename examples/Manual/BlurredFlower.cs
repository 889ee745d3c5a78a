using Microsoft.ML.Data;

namespace Manual;

/// <summary>A flower's measurements, and also each as a trapezoid over the half centimeter in which it lies.</summary>
internal sealed record BlurredFlower(
    [property: VectorType(4)] float[] Features,
    [property: VectorType(4)] float[] Lower,
    [property: VectorType(4)] float[] CoreLower,
    [property: VectorType(4)] float[] Peak,
    [property: VectorType(4)] float[] CoreUpper,
    [property: VectorType(4)] float[] Upper)
{
    public static BlurredFlower Of(Flower flower)
    {
        float[] Knot(float offset) => Array.ConvertAll(flower.Features, value => (MathF.Floor(2 * value) / 2) + offset);
        return new(flower.Features, Knot(0), Knot(0.1f), Knot(0.25f), Knot(0.4f), Knot(0.5f));
    }
}
