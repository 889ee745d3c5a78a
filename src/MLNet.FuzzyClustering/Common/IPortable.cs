namespace MLNet.FuzzyClustering.Common;

/// <summary>
/// An object that can be made again in another process. Its constructor runs there, so whatever it lays out for the vectors of one
/// processor is laid out anew for the other's.
/// </summary>
internal interface IPortable
{
    /// <summary>
    /// What makes an equal object when it is passed to the type's one constructor with so many parameters. Each is null, a number, text,
    /// an enum, another such object, or an array of these.
    /// </summary>
    object?[] Arguments { get; }
}
