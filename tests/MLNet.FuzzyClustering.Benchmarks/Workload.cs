namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>A shape of data. The rows are uniform in the unit cube, as those of peers.py are.</summary>
internal sealed record Workload(string Name, int Rows, int Dimensions, int Clusters)
{
    public static readonly Workload[] All =
    [
        new("colors", 1_000_000, 3, 8),
        new("pixels", 2_000_000, 4, 8),
        new("tall", 1_000_000, 16, 16),
        new("spectra", 76_964, 72, 8),
        new("wide", 100_000, 128, 64),
    ];

    /// <summary>The named workloads, or all if none is named. Null if a name is unknown.</summary>
    public static Workload[]? Select(string[] names) => names.Except(All.Select(workload => workload.Name)).Any()
        ? null
        : [.. All.Where(workload => names.Length == 0 || names.Contains(workload.Name))];

    /// <summary>The same rows on each reading, made as they are read, so that the source itself takes no memory.</summary>
    public IDataView CreateData() => Views.Of(Generate(), Dimensions);

    /// <summary>The first rows, drawn in a little so that no center sits on a row.</summary>
    public double[][] CreateStart() => [.. Generate().Take(Clusters).Select(row => Array.ConvertAll(row.Features!, x => (x * 0.9) + 0.05))];

    public override string ToString() => $"{Name} ({Rows:N0} x {Dimensions}, {Clusters} clusters)";

    private IEnumerable<Input<float>> Generate()
    {
        var random = new Random(1);
        var row = new Input<float> { Features = new float[Dimensions] };
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Dimensions; j++)
                row.Features[j] = random.NextSingle();
            yield return row;
        }
    }
}
