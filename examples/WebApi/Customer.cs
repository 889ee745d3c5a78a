namespace WebApi;

/// <summary>One customer, as a request gives it and as the model takes it. A value that the request leaves out is missing.</summary>
internal sealed class Customer
{
    public float Visits { get; set; } = float.NaN;

    public float Amount { get; set; } = float.NaN;

    /// <summary>Makes up a month's customers, with the given number in each of three segments.</summary>
    public static Customer[] Generate(int month, params int[] sizes)
    {
        (float Visits, float Amount)[] segments = [(4, 30), (20, 45), (10, 160)];
        var random = new Random(month);
        float Near(float value) => value * (1 + (0.01f * month) + (0.3f * (random.NextSingle() - random.NextSingle())));
        return [.. segments.Zip(sizes).SelectMany(pair => Enumerable.Repeat(pair.First, pair.Second))
            .Select(segment => new Customer { Visits = Near(segment.Visits), Amount = Near(segment.Amount) })];
    }
}

/// <summary>The columns of the model's output that the service reads.</summary>
internal sealed class Prediction
{
    public uint PredictedLabel { get; set; }

    public float[] Membership { get; set; } = [];
}

/// <summary>The answer to a request for a score.</summary>
internal sealed record Segment(uint Cluster, float[] Memberships, int ModelVersion);
