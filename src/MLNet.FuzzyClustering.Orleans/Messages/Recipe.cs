using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Sharding.Messages;

/// <summary>
/// An <see cref="IPortable"/> in a form that Orleans can send: the name of its type and the arguments of its constructor. It spares the
/// library's own types any knowledge of Orleans.
/// </summary>
/// <param name="Kind">The name of its type in <see cref="PortableTypes"/>. No other type is ever made from a recipe.</param>
/// <param name="Arguments">The constructor's arguments, each packed in turn.</param>
[GenerateSerializer, Immutable, Alias("fuzzy.recipe")]
internal sealed record Recipe([property: Id(0)] string Kind, [property: Id(1)] object?[] Arguments)
{
    // An upper bound on what Orleans writes beside a field's content: its header and type, and then a length or a single number.
    private const int MostBytesBesideContent = 32;

    // This is far deeper than any real recipe. Without a limit, one that contained itself would overflow the stack and end the silo.
    private const int MostLevels = 64;

    /// <summary>Packs anything that <see cref="IPortable.Arguments"/> allows. An object that occurs twice is packed once.</summary>
    public static object? Pack(object? value) => Pack(value, new(ReferenceEqualityComparer.Instance));

    /// <summary>Makes the value again from the result of <see cref="Pack(object?)"/>.</summary>
    public static T Unpack<T>(object? packed) => (T)Unpack(packed, typeof(T), new(ReferenceEqualityComparer.Instance), level: 0)!;

    /// <summary>An upper bound on the number of bytes that Orleans writes for a packed value.</summary>
    public static long SizeOf(object? packed) => SizeOf(packed, new(ReferenceEqualityComparer.Instance));

    /// <summary>Bounds the bytes of a packed value. The contents of a recipe count only the first time that it is seen.</summary>
    private static long SizeOf(object? packed, HashSet<object> seen) => MostBytesBesideContent + packed switch
    {
        byte[] bytes => bytes.Length,
        string text => Encoding.UTF8.GetByteCount(text),
        object?[] items => items.Sum(item => SizeOf(item, seen)),
        Recipe recipe when seen.Add(recipe) => SizeOf(recipe.Kind, seen) + SizeOf(recipe.Arguments, seen),
        _ => 0,
    };

    /// <summary>
    /// Packs a portable object as a recipe, an enum as an integer, an array of primitives as bytes, and any other sequence as an array of
    /// packed items. Everything else is sent as it is.
    /// </summary>
    private static object? Pack(object? value, Dictionary<object, Recipe> seen) => value switch
    {
        null or string => value,
        IPortable portable => seen.GetValueOrDefault(portable) ?? (seen[portable] = new(
            PortableTypes.GetName(portable.GetType()), Array.ConvertAll(portable.Arguments, argument => Pack(argument, seen)))),
        Enum choice => Convert.ToInt32(choice, CultureInfo.InvariantCulture),

        // Orleans copies an array of bytes whole, but would write other numbers one by one, each with a header.
        Array numbers when numbers.GetType().GetElementType()!.IsPrimitive => BytesOf(numbers).ToArray(),
        IEnumerable items => items.Cast<object?>().Select(item => Pack(item, seen)).ToArray(),
        _ => value,
    };

    /// <summary>
    /// Rebuilds a packed value. <paramref name="type"/> is the type that the receiver expects, which tells what an integer or an array was
    /// before it was packed. <paramref name="level"/> is the depth of nesting so far.
    /// </summary>
    private static object? Unpack(object? packed, Type type, Dictionary<Recipe, object> seen, int level)
    {
        if (level > MostLevels)
            throw new InvalidDataException($"A message is nested more than {MostLevels} levels deep, which none of this library's is.");

        type = Nullable.GetUnderlyingType(type) ?? type;
        switch (packed)
        {
            case Recipe recipe:
                return seen.GetValueOrDefault(recipe) ?? (seen[recipe] = recipe.Construct(seen, level + 1));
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

    private object Construct(Dictionary<Recipe, object> seen, int level)
    {
        var constructor = PortableTypes.Constructors[Kind];
        object?[] arguments =
            [.. constructor.GetParameters().Zip(Arguments, (parameter, packed) => Unpack(packed, parameter.ParameterType, seen, level))];
        return constructor.Invoke(BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
    }
}
