using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace ImageSegmentation;

/// <summary>Makes ML.NET's images from colors, labels and memberships.</summary>
internal static class Pictures
{
    /// <summary>Creates a picture from the red, green and blue of each x and y, from 0 to 255.</summary>
    public static MLImage Create(int width, int height, Func<int, int, IReadOnlyList<double>> colorAt)
    {
        byte[] bytes = new byte[width * height * 4];
        for (int pixel = 0; pixel < width * height; pixel++)
        {
            var color = colorAt(pixel % width, pixel / width);
            for (int band = 0; band < 4; band++)
                bytes[(4 * pixel) + band] = band < 3 ? byte.CreateSaturating(Math.Round(color[band])) : byte.MaxValue;
        }

        return MLImage.CreateFromPixels(width, height, MLPixelFormat.Rgba32, bytes);
    }

    /// <summary>Paints each pixel in the color of its cluster's center.</summary>
    public static void SaveLabels(int[,] labels, FuzzyClusteringModel model, string path)
    {
        using var image = Create(labels.GetLength(1), labels.GetLength(0), (x, y) => model.Centers[labels[y, x] - 1]);
        image.Save(path);
    }

    /// <summary>Paints the memberships in one cluster, from black for 0 to white for 1.</summary>
    public static void SaveMembership(float[,,] memberships, int cluster, string path)
    {
        using var image = Create(
            memberships.GetLength(1), memberships.GetLength(0), (x, y) => [.. Enumerable.Repeat(255.0 * memberships[y, x, cluster], 3)]);
        image.Save(path);
    }
}
