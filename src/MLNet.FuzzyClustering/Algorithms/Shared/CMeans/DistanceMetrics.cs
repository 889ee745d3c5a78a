using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>The checks of the trainers and models that compute their distances from coordinates.</summary>
internal static class DistanceMetrics
{
    private const string Option = "Distance";

    public static void CheckComputed(DistanceMetric distance)
    {
        if (distance == DistanceMetric.Precomputed)
            throw OptionCheck.OptionError(Option, "is Precomputed, but this trainer needs coordinates. Use FuzzyCMedoids for distances.");

        OptionCheck.Require(Enum.IsDefined(distance), Option, (int)distance, "Set it to Euclidean, Manhattan or Cosine.");
    }

    public static DistanceMetric ReadComputedDistance(this ModelReader reader)
    {
        var distance = reader.ReadEnum<DistanceMetric>("distance");
        BinaryFields.Require(distance != DistanceMetric.Precomputed, "its distance is not valid");
        return distance;
    }
}
