using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using MLNet.FuzzyClustering.Sharding.Hosting;
using Orleans.Configuration;
using Orleans.TestingHost;

namespace MLNet.FuzzyClustering.Sharding.Tests.Support;

/// <summary>Orleans' test cluster, in this process and with no sockets, and the shards that its silos can open.</summary>
public sealed class Silos : IAsyncLifetime, IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, Func<IDataView>> _shards = [];
    private readonly ConcurrentQueue<(string Shard, SiloAddress Silo)> _opened = [];
    private int _added;

    public InProcessTestCluster Cluster { get; private set; } = null!;

    public IGrainFactory Client => Cluster.Client;

    /// <summary>The bytes of rows that the live silos hold.</summary>
    public long HeldBytes => Cluster.GetActiveSilos().Sum(silo => silo.ServiceProvider.GetRequiredService<ShardHost>().Memory.HeldBytes);

    public static async Task<Silos> StartAsync(short count, Action<MessagingOptions>? messaging = null, bool opensShards = true)
    {
        var silos = new Silos();
        await silos.DeployAsync(count, messaging ?? (_ => { }), opensShards);
        return silos;
    }

    /// <summary>A call that a killed silo took with it ends only by the timeout.</summary>
    public static Task<Silos> StartToKillAsync(short count) =>
        StartAsync(count, options => options.ResponseTimeout = TimeSpan.FromSeconds(3));

    public Task InitializeAsync() => DeployAsync(count: 2, _ => { }, opensShards: true);

    public async Task DisposeAsync() => await Cluster.DisposeAsync();

    ValueTask IAsyncDisposable.DisposeAsync() => Cluster.DisposeAsync();

    /// <summary>Gives the shard a name that no other has.</summary>
    public string Add(Func<IDataView> open)
    {
        string name = $"part {Interlocked.Increment(ref _added)}";
        _shards[name] = open;
        return name;
    }

    public string[] Add(IEnumerable<IDataView> views) => [.. views.Select(view => Add(() => view))];

    /// <summary>Each silo that has opened the shard, in turn.</summary>
    public SiloAddress[] Homes(string shard) => [.. _opened.Where(entry => entry.Shard == shard).Select(entry => entry.Silo)];

    public InProcessSiloHandle HomeOf(string shard) => Cluster.Silos.Single(silo => silo.SiloAddress.Equals(Homes(shard)[^1]));

    private async Task DeployAsync(short count, Action<MessagingOptions> messaging, bool opensShards)
    {
        var builder = new InProcessTestClusterBuilder(count);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureClient(client => client.Configure<ClientMessagingOptions>(messaging));
        builder.ConfigureSilo((_, silo) =>
        {
            silo.Configure<SiloMessagingOptions>(messaging);
            if (opensShards)
                silo.AddFuzzyClusteringShards(Open);
        });
        Cluster = builder.Build();
        await Cluster.DeployAsync();

        // Orleans places nothing on a silo until it has heard of its load, which otherwise takes up to a second.
        await Client.GetGrain<IManagementGrain>(0).ForceRuntimeStatisticsCollection([.. Cluster.Silos.Select(silo => silo.SiloAddress)]);
    }

    private Task<IDataView> Open(IServiceProvider services, string name, CancellationToken cancellation)
    {
        _opened.Enqueue((name, services.GetRequiredService<ILocalSiloDetails>().SiloAddress));
        return Task.FromResult(_shards.TryGetValue(name, out var open) ? open() : throw new KeyNotFoundException("No such shard."));
    }
}
