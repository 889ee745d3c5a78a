using System.Collections;
using System.Collections.Frozen;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Distances;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>An <see cref="IPortable"/> in terms that Orleans can send. The library's own types know nothing of Orleans.</summary>
/// <param name="Kind">The name of its type. No type but this library's portable ones is ever made from it.</param>
/// <param name="Arguments">Its constructor's, packed.</param>
[GenerateSerializer, Immutable, Alias("fuzzy.recipe")]
internal sealed record Recipe([property: Id(0)] string Kind, [property: Id(1)] object?[] Arguments)
{
    // A field's header and type, and then a length or a single number.
    private const int MostBytesBesideContent = 32;

    // Far deeper than any that is packed. A recipe that held itself would otherwise overflow the stack, and end the silo's process.
    private const int MostLevels = 64;

    private static readonly FrozenDictionary<Type, string> Names = FindTypes().ToFrozenDictionary(type => type, NameOf);

    private static readonly FrozenDictionary<string, ConstructorInfo[]> Constructors = Names.ToFrozenDictionary(
        entry => entry.Value, entry => entry.Key.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic));

    /// <summary>Packs anything that <see cref="IPortable.Arguments"/> allows. An object that occurs twice is packed once.</summary>
    public static object? Pack(object? value) => Pack(value, new(ReferenceEqualityComparer.Instance));

    public static T Unpack<T>(object? packed) => (T)Unpack(packed, typeof(T), new(ReferenceEqualityComparer.Instance), level: 0)!;

    /// <summary>At least the bytes that Orleans writes for something packed.</summary>
    public static long SizeOf(object? packed) => SizeOf(packed, new(ReferenceEqualityComparer.Instance));

    private static long SizeOf(object? packed, HashSet<object> seen) => MostBytesBesideContent + packed switch
    {
        byte[] bytes => bytes.Length,
        string text => Encoding.UTF8.GetByteCount(text),
        object?[] items => items.Sum(item => SizeOf(item, seen)),
        Recipe recipe when seen.Add(recipe) => SizeOf(recipe.Kind, seen) + SizeOf(recipe.Arguments, seen),
        _ => 0,
    };

    private static object? Pack(object? value, Dictionary<object, Recipe> seen) => value switch
    {
        null or string => value,
        IPortable portable => seen.GetValueOrDefault(portable)
            ?? (seen[portable] = new(Names[portable.GetType()], Array.ConvertAll(portable.Arguments, argument => Pack(argument, seen)))),
        Enum choice => Convert.ToInt32(choice, CultureInfo.InvariantCulture),

        // Orleans copies bytes whole, where it would write other numbers one by one, each with a header.
        Array numbers when numbers.GetType().GetElementType()!.IsPrimitive => BytesOf(numbers).ToArray(),
        IEnumerable items => items.Cast<object?>().Select(item => Pack(item, seen)).ToArray(),
        _ => value,
    };

    private static object? Unpack(object? packed, Type type, Dictionary<Recipe, object> seen, int level)
    {
        if (level > MostLevels)
            throw new InvalidDataException($"A message is nested more than {MostLevels} levels deep, which none of this library's is.");
        type = Nullable.GetUnderlyingType(type) ?? type;
        switch (packed)
        {
            case Recipe recipe:
                return seen.GetValueOrDefault(recipe) ?? (seen[recipe] = recipe.Make(seen, level + 1));
            case int number when type.IsEnum:
                return Enum.ToObject(type, number);
            case byte[] bytes:
                var numbers = Array.CreateInstanceFromArrayType(type, bytes.Length / Marshal.SizeOf(type.GetElementType()!));
                bytes.CopyTo(BytesOf(numbers));
                return numbers;
            case object?[] items:
                var itemType = type.GetElementType() ?? type.GenericTypeArguments[0];
                var array = Array.CreateInstance(itemType, items.Length);
                for (int i = 0; i < items.Length; i++)
                    array.SetValue(Unpack(items[i], itemType, seen, level + 1), i);
                return array;
            default:
                return packed;
        }
    }

    private static Span<byte> BytesOf(Array numbers) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(numbers), Buffer.ByteLength(numbers));

    /// <summary>The only generic ones take a kind of distance.</summary>
    private static IEnumerable<Type> FindTypes()
    {
        Type[] all = [.. typeof(IPortable).Assembly.GetTypes(), .. typeof(Recipe).Assembly.GetTypes()];
        IEnumerable<Type> Implementing(Type contract) => all.Where(type => !type.IsAbstract && type.IsAssignableTo(contract));
        return Implementing(typeof(IPortable)).SelectMany(
            type => type.IsGenericType ? Implementing(typeof(IDistanceTerm)).Select(term => type.MakeGenericType(term)) : [type]);
    }

    private static string NameOf(Type type) =>
        type.DeclaringType?.Name + type.Name + string.Concat(type.GenericTypeArguments.Select(argument => argument.Name));

    private object Make(Dictionary<Recipe, object> seen, int level)
    {
        // A record's copy constructor is not the one meant.
        var constructor = Constructors[Kind].Single(candidate => candidate.GetParameters() is var parameters
            && parameters.Length == Arguments.Length && parameters.All(parameter => parameter.ParameterType != candidate.DeclaringType));
        object?[] arguments =
            [.. constructor.GetParameters().Select((parameter, i) => Unpack(Arguments[i], parameter.ParameterType, seen, level))];
        return constructor.Invoke(BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
    }
}
