namespace CustomerSegments;

/// <summary>A made-up customer of a phone company.</summary>
internal sealed class Customer
{
    public string Id { get; set; } = "";

    /// <summary>The months since joining.</summary>
    public int Tenure { get; set; }

    /// <summary>NaN if it is not known.</summary>
    public float MonthlyCharges { get; set; }

    public float DataGigabytes { get; set; }

    public string Contract { get; set; } = "";

    public bool Paperless { get; set; }

    public bool Churn { get; set; }

    /// <summary>Draws customers of three kinds: newcomers who may soon leave, loyal light users, and heavy users.</summary>
    public static Customer[] Generate(int count)
    {
        string[] contracts = ["Monthly", "Two years", "One year"];
        float[] tenure = [7, 58, 30], charges = [55, 25, 95], gigabytes = [8, 1, 90];
        float[] paperless = [0.9f, 0.1f, 0.9f], churn = [0.45f, 0.03f, 0.15f];
        var random = new Random(1);
        float Gaussian() => MathF.Sqrt(-2 * MathF.Log(1 - random.NextSingle())) * MathF.Cos(MathF.Tau * random.NextSingle());
        return [.. Enumerable.Range(1, count).Select(number => (Number: number, Kind: random.Next(5) % 3)).Select(row => new Customer
        {
            Id = $"C{row.Number:D4}",
            Tenure = Math.Max(0, (int)(tenure[row.Kind] + (6 * Gaussian()))),
            MonthlyCharges = random.Next(30) == 0 ? float.NaN : MathF.Round(charges[row.Kind] + (8 * Gaussian()), 2),
            DataGigabytes = MathF.Round(gigabytes[row.Kind] * MathF.Exp(0.6f * Gaussian()), 1),
            Contract = contracts[random.Next(10) == 0 ? random.Next(3) : row.Kind],
            Paperless = random.NextSingle() < paperless[row.Kind],
            Churn = random.NextSingle() < churn[row.Kind],
        })];
    }
}
