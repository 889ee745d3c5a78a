namespace MLNet.FuzzyClustering.Common;

/// <summary>
/// An object that can be rebuilt in another process, which is how the Orleans package sends it to and from shards. Its constructor runs
/// again in that process, so any data that it arranges for the processor's vector width is arranged for the receiving processor.
/// </summary>
internal interface IPortable
{
    /// <summary>
    /// The constructor arguments that rebuild an equal object. The type must have exactly one constructor with this number of parameters.
    /// Each argument is null, a number, a string, an enum, another <see cref="IPortable"/>, or an array of these.
    /// </summary>
    object?[] Arguments { get; }
}
