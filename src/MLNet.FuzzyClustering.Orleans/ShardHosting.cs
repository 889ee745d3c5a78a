using Microsoft.Extensions.DependencyInjection;
using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Sharding.Hosting;
using Orleans.Runtime.Placement;
using Orleans.Serialization;

namespace MLNet.FuzzyClustering;

/// <summary>Configures an Orleans silo to host shards of training data.</summary>
public static class ShardHosting
{
    /// <summary>
    /// Registers the function that opens a shard's rows from its name. Any shard may be placed on any silo, so call this on every silo.
    /// </summary>
    /// <param name="silo">The builder of the silo.</param>
    /// <param name="open">
    /// Returns the rows of the named shard. For a given name it must return the same rows in the same order on every silo. It may block,
    /// and it is called for several shards at once. The name comes from the network: look it up among the shards that you know, and throw
    /// for any other.
    /// </param>
    /// <returns>The same builder, for chaining.</returns>
    /// <exception cref="InvalidOperationException">This method has already been called for this silo.</exception>
    public static ISiloBuilder AddFuzzyClusteringShards(this ISiloBuilder silo, Func<string, IDataView> open)
    {
        ArgumentNullException.ThrowIfNull(open);
        return silo.AddFuzzyClusteringShards((_, name, _) => Task.FromResult(open(name)));
    }

    /// <summary>
    /// Registers an asynchronous function that opens a shard's rows. It receives the silo's services, the shard's name, and a token that
    /// is canceled when the shard is no longer needed. Any shard may be placed on any silo, so call this on every silo.
    /// </summary>
    /// <inheritdoc cref="AddFuzzyClusteringShards(ISiloBuilder, Func{string, IDataView})"/>
    public static ISiloBuilder AddFuzzyClusteringShards(
        this ISiloBuilder silo, Func<IServiceProvider, string, CancellationToken, Task<IDataView>> open)
    {
        ArgumentNullException.ThrowIfNull(silo);
        ArgumentNullException.ThrowIfNull(open);
        if (silo.Services.Any(service => service.ServiceType == typeof(ShardHost)))
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.InvalidShardHosting,
                "AddFuzzyClusteringShards has been called before. One function has to open all shards.");
        }

        silo.Services.AddSerializer(serializer => serializer.AddAssembly(typeof(ShardHost).Assembly));
        silo.Services.AddSingleton(services => new ShardHost((name, cancellation) => open(services, name, cancellation)));
        return silo.AddStartupTask(InitializePlacementDirector, ServiceLifecycleStage.RuntimeInitialize);
    }

    /// <summary>
    /// Creates Orleans' placement director at startup. The director receives the other silos' load statistics only from its first use on,
    /// and until it has them it places every grain on its own silo.
    /// </summary>
    private static Task InitializePlacementDirector(IServiceProvider services, CancellationToken cancellation) =>
        Task.FromResult(services.GetRequiredService<PlacementDirectorResolver>().GetPlacementDirector(new ActivationCountBasedPlacement()));
}
