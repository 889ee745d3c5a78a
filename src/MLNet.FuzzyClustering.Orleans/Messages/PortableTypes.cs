using System.Collections.Frozen;
using System.Reflection;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Distances;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>Every <see cref="IPortable"/> type of the library and of this package, with the name that a recipe knows it by.</summary>
internal static class PortableTypes
{
    private static readonly FrozenDictionary<Type, string> Names = FindTypes().ToFrozenDictionary(type => type, CreateName);

    /// <summary>
    /// For each name, the constructor that takes the type's <see cref="IPortable.Arguments"/>: the one with most parameters.
    /// </summary>
    public static FrozenDictionary<string, ConstructorInfo> Constructors { get; } =
        Names.ToFrozenDictionary(entry => entry.Value, entry => FindConstructor(entry.Key));

    public static string GetName(Type type) => Names[type];

    /// <summary>The only generic portable types take a kind of distance, so each is listed once for every kind.</summary>
    private static IEnumerable<Type> FindTypes()
    {
        Type[] all = [.. typeof(IPortable).Assembly.GetTypes(), .. typeof(Recipe).Assembly.GetTypes()];
        IEnumerable<Type> Implementing(Type contract) => all.Where(type => !type.IsAbstract && type.IsAssignableTo(contract));
        return Implementing(typeof(IPortable)).SelectMany(
            type => type.IsGenericType ? Implementing(typeof(IDistanceTerm)).Select(term => type.MakeGenericType(term)) : [type]);
    }

    private static string CreateName(Type type) =>
        type.DeclaringType?.Name + type.Name + string.Concat(type.GenericTypeArguments.Select(argument => argument.Name));

    /// <summary>A record's copy constructor, which takes the record itself, is passed over.</summary>
    private static ConstructorInfo FindConstructor(Type type) =>
        type.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(constructor => constructor.GetParameters().All(parameter => parameter.ParameterType != type))
            .MaxBy(constructor => constructor.GetParameters().Length)!;
}
