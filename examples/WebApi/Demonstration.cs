using System.Net;

namespace WebApi;

/// <summary>Calls the service as its clients would, and throws if an answer is not as it should be.</summary>
internal static class Demonstration
{
    private const int Clients = 8, Retrainings = 3;

    public static async Task RunAsync(Uri address)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        await ScoreWhileRetrainingAsync(client);

        await PostAsync(client, "/score", new { Visits = 4 }, HttpStatusCode.BadRequest);
        await PostAsync(client, "/score", new { Visits = "NaN", Amount = 30 }, HttpStatusCode.BadRequest);
        string refusal = await PostAsync(client, "/score", new { Visits = 4, Amount = (float?)null }, HttpStatusCode.BadRequest);
        Require(refusal.Contains("amount", StringComparison.Ordinal), "The refusal does not name the value.");
        await PostAsync(client, "/retrain", Customer.Generate(month: 9, 2), HttpStatusCode.BadRequest);

        var inCents = Customer.Generate(month: Retrainings, 40, 60, 100).Select(each => new { each.Visits, Amount = 100 * each.Amount });
        Require((await PostAsync(client, "/drift", inCents, HttpStatusCode.OK)).Contains("'Amount'", StringComparison.Ordinal),
            "Drift was missed.");
    }

    /// <summary>
    /// Has several clients score one customer over and over, while the model is replaced by ones with other cluster sizes.
    /// </summary>
    private static async Task ScoreWhileRetrainingAsync(HttpClient client)
    {
        async Task<Segment> ScoreAsync()
        {
            using var response = await client.PostAsJsonAsync("/score", new Customer { Visits = 4, Amount = 30 });
            return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Segment>())!;
        }

        async Task RetrainAsync()
        {
            for (int month = 1; month <= Retrainings; month++)
                await PostAsync(client, "/retrain", Customer.Generate(month, 200, 300, 500), HttpStatusCode.OK);
        }

        var first = await ScoreAsync();
        var retraining = RetrainAsync();
        var answers = await Task.WhenAll(Enumerable.Range(0, Clients).Select(async _ =>
        {
            List<Segment> segments = [];
            while (!retraining.IsCompleted)
                segments.Add(await ScoreAsync());
            segments.Add(await ScoreAsync());
            return segments;
        }));
        await retraining;

        Require(answers.All(own => own[^1].ModelVersion == 1 + Retrainings), "A client did not get the latest model.");
        Require(answers.All(own => own.TrueForAll(segment => segment.Cluster == first.Cluster)), "The customer's cluster number changed.");
        Console.WriteLine(
            $"{answers.Sum(own => own.Count)} requests from {Clients} clients all got cluster {first.Cluster}, while the model "
            + $"was replaced {Retrainings} times.");
    }

    private static async Task<string> PostAsync(HttpClient client, string path, object body, HttpStatusCode expected)
    {
        using var response = await client.PostAsJsonAsync(path, body);
        string text = await response.Content.ReadAsStringAsync();
        Console.WriteLine($"POST {path}: {(int)response.StatusCode} {text}");
        Require(response.StatusCode == expected, $"The status should have been {(int)expected}.");
        return text;
    }

    private static void Require(bool condition, string fault)
    {
        if (!condition)
            throw new InvalidOperationException(fault);
    }
}
