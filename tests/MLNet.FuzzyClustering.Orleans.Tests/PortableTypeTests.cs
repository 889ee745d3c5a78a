using System.Globalization;
using System.Reflection;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Sharding.Messages;
using Xunit.Sdk;

namespace MLNet.FuzzyClustering.Sharding.Tests;

/// <summary>
/// The compiler does not check that a portable type's arguments are those of its constructor, so this does for every one.
/// </summary>
public sealed class PortableTypeTests
{
    private const int Size = 2;

    public static TheoryData<string> Names => [.. PortableTypes.Constructors.Keys.Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheArgumentsAreWhatTheConstructorWasGiven(string name) => CheckArguments(PortableTypes.Constructors[name]);

    [Theory]
    [MemberData(nameof(Names))]
    public void ItComesBackFromItsRecipe(string name)
    {
        var constructor = PortableTypes.Constructors[name];
        object? packed = Recipe.Pack(constructor.Invoke(CreateArguments(constructor, trueIndex: 0)));

        object copy = Recipe.Unpack<IPortable>(packed);

        Assert.IsType(constructor.DeclaringType!, copy);
        Assert.Equal(Flatten(packed), Flatten(Recipe.Pack(copy)));
        Assert.All(
            Flatten(packed), value => Assert.True(value is null or string or ValueType, $"Orleans cannot send a {value?.GetType()}."));
    }

    /// <summary>A property that is set after construction would be lost on the way to a silo.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void AllItsStateComesFromTheConstructor(string name)
    {
        var constructor = PortableTypes.Constructors[name];
        var settable = constructor.DeclaringType!.GetProperties().Where(property => property.CanWrite).Select(property => property.Name);

        Assert.Empty(settable.Except(constructor.GetParameters().Select(parameter => parameter.Name), StringComparer.OrdinalIgnoreCase));
    }

    [Theory]
    [InlineData(typeof(SwappedNumbers))]
    [InlineData(typeof(SwappedFlags))]
    [InlineData(typeof(ForgottenOption))]
    public void TheCheckCatchesAMismatch(Type type) => Assert.ThrowsAny<XunitException>(() => CheckArguments(type.GetConstructors()[0]));

    [Fact]
    public void PackedRowsKeepTheirSideColumns()
    {
        SideColumnPanel[] sideColumns = [new(new("First", Width: 1)), new(new("Second", Width: 2))];
        sideColumns[0].SetRow(1, [7]);
        sideColumns[1].SetRow(1, [8, 9]);
        RowBlock[] blocks =
        [
            new DenseBlock(Panel.Unaligned(3), RowBlock.UnitWeights, count: 2, hasMissing: false, sideColumns),
            new SparseBlock(new(3, [0, 0, 1], [2], [5]), RowBlock.UnitWeights, sideColumns),
        ];

        Assert.All(blocks, block =>
        {
            var collector = new RowCollector(3);
            Recipe.Unpack<PackedRows>(Recipe.Pack(PackedRows.Of(block))).AddTo(collector, 3);
            var copy = Assert.Single(collector.Finish());
            Assert.Equal([7, 8, 9], [.. copy.GetSideColumn("First").GetRow(1), .. copy.GetSideColumn("Second").GetRow(1)]);
        });
    }

    /// <summary>Two flags cannot be told apart if they are equal, so each parameter has a turn as the only one that is true.</summary>
    private static void CheckArguments(ConstructorInfo constructor)
    {
        for (int turn = 0; turn <= constructor.GetParameters().Length; turn++)
        {
            object?[] given = CreateArguments(constructor, trueIndex: turn), listed = ((IPortable)constructor.Invoke(given)).Arguments;
            Assert.Equal(given.Length, listed.Length);
            Assert.All(constructor.GetParameters(), parameter =>
                Assert.True(Equals(given[parameter.Position], listed[parameter.Position]), $"{parameter.Name} is not in its place."));
        }
    }

    /// <summary>Arguments that all differ: numbers by their position, and objects by their identity.</summary>
    private static object?[] CreateArguments(ConstructorInfo constructor, int trueIndex) =>
    [
        .. constructor.GetParameters().Select(parameter =>
            Create(parameter.ParameterType, number: Size + parameter.Position, flag: parameter.Position == trueIndex)),
    ];

    private static object Create(Type type, int number, bool flag)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (CreateWithValidShape(type) is { } shaped)
            return shaped;
        if (type.IsEnum)
            return Enum.ToObject(type, flag ? 1 : 0);
        if (type.IsPrimitive || type == typeof(string))
            return type == typeof(bool) ? flag : Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>))
            type = type.GenericTypeArguments[0].MakeArrayType();
        if (type.IsArray)
        {
            var array = Array.CreateInstanceFromArrayType(type, Size);
            for (int i = 0; i < Size; i++)
                array.SetValue(Create(type.GetElementType()!, number + i, flag), i);
            return array;
        }

        // Of the portable types that fit, the one with the fewest parameters is the least likely to contain the type itself.
        var constructor = PortableTypes.Constructors.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => entry.Value)
            .Where(candidate => candidate.DeclaringType!.IsAssignableTo(type)).MinBy(candidate => candidate.GetParameters().Length);
        Assert.True(constructor is not null, $"{type} is not portable.");
        return constructor.Invoke(CreateArguments(constructor, trueIndex: -1));
    }

    /// <summary>Values that the constructors compute with, and that therefore have to agree in their sizes.</summary>
    private static object? CreateWithValidShape(Type type) =>
        type == typeof(Matrix) ? new Matrix(Size, Size, [1, 2, 3, 4])
        : type == typeof(LowerTriangle) ? LowerTriangle.Of(Size, isFull: true, (i, j) => i == j ? 1 : 0)
        : type == typeof((int, double)) ? (0, 0.5)
        : null;

    private static IEnumerable<object?> Flatten(object? packed) => packed switch
    {
        Recipe recipe => [recipe.Kind, .. Flatten(recipe.Arguments)],
        Array items => [items.Length, .. items.Cast<object?>().SelectMany(Flatten)],
        _ => [packed],
    };

    private sealed class SwappedNumbers(int rows, int columns) : IPortable
    {
        public object?[] Arguments => [columns, rows];
    }

    private sealed class SwappedFlags(bool first, bool second) : IPortable
    {
        public object?[] Arguments => [second, first];
    }

    private sealed record ForgottenOption(int Rows, double? Noise = null) : IPortable
    {
        public object?[] Arguments => [Rows];
    }
}
