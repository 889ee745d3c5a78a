using System.Reflection.Metadata.Ecma335;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using MetadataReader = System.Reflection.Metadata.MetadataReader;
using MetadataReaderProvider = System.Reflection.Metadata.MetadataReaderProvider;

namespace MLNet.FuzzyClustering.Tests.Architecture;

/// <summary>The built library, read as metadata: what each of its source folders refers to.</summary>
internal static class LibraryAssembly
{
    private const string Root = "MLNet.FuzzyClustering";

    private static readonly ModuleDefinition Module = ModuleDefinition.ReadModule(
        typeof(FuzzyClusteringModel).Assembly.Location, new ReaderParameters { ReadSymbols = true, AssemblyResolver = CreateResolver() });

    private static readonly MetadataReader Symbols = MetadataReaderProvider.FromPortablePdbImage(
        [.. File.ReadAllBytes(Path.ChangeExtension(Module.FileName, "pdb"))]).GetMetadataReader();

    // The compiler records the source file of a type without code, such as an enum, under this kind of debug information.
    private static readonly Guid TypeDefinitionDocuments = new("932E74BC-DBA9-4478-8D46-0F32A7BAB3D3");

    /// <summary>The library's types that are not nested in another.</summary>
    public static IEnumerable<TypeDefinition> Types => Module.Types.Where(type => FolderOf(type) is not null);

    /// <summary>Each call in the library, with the method that makes it.</summary>
    public static IEnumerable<(MethodDefinition Caller, MethodReference Target)> Calls =>
        from method in Module.GetTypes().SelectMany(type => type.Methods)
        where method.HasBody
        from target in method.Body.Instructions.Select(instruction => instruction.Operand).OfType<MethodReference>()
        select (method, target);

    /// <summary>Each type, method or field that a folder's code names.</summary>
    public static IEnumerable<(string Folder, MemberReference Target)> Uses =>
        from type in Module.GetTypes()
        let folder = FolderOf(type)
        where folder is not null
        from reference in References(type)
        from target in Expand(reference)
        select (folder, target);

    /// <summary>All that the assembly names in other assemblies, attributes included.</summary>
    public static IEnumerable<MemberReference> Imports => Module.GetMemberReferences().Concat(Module.GetTypeReferences());

    /// <summary>The source folder of one of the library's own types, such as "Data/Blocks". Null for any other type.</summary>
    public static string? FolderOf(TypeDefinition type)
    {
        if (type.DeclaringType is { } outer)
            return FolderOf(outer);
        if (type.Module != Module || !type.Namespace.StartsWith(Root, StringComparison.Ordinal))
            return null;

        string[] path = SourceFileOf(type).Split('/', '\\');
        return string.Join('/', path[(Array.LastIndexOf(path, Root) + 1)..^1]);
    }

    private static string SourceFileOf(TypeDefinition type)
    {
        if (FindSequencePoint(type) is { } point)
            return point.Document.Url;
        var record = Symbols.GetCustomDebugInformation(MetadataTokens.EntityHandle(type.MetadataToken.ToInt32()))
            .Select(Symbols.GetCustomDebugInformation).First(information => Symbols.GetGuid(information.Kind) == TypeDefinitionDocuments);
        var document = MetadataTokens.DocumentHandle(Symbols.GetBlobReader(record.Value).ReadCompressedInteger());
        return Symbols.GetString(Symbols.GetDocument(document).Name);
    }

    private static SequencePoint? FindSequencePoint(TypeDefinition type) =>
        type.Methods.SelectMany(method => method.DebugInformation.SequencePoints).Concat(type.NestedTypes.Select(FindSequencePoint))
            .FirstOrDefault(point => point is not null);

    private static IEnumerable<MemberReference?> References(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods,
        .. type.Methods.Where(method => method.IsVirtual && !method.IsNewSlot).Select(method => method.GetOriginalBaseMethod()),
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions)
            .Select(instruction => instruction.Operand as MemberReference),
    ];

    private static IEnumerable<MemberReference> Expand(MemberReference? reference)
    {
        if (reference is null or GenericParameter)
            return [];

        IEnumerable<MemberReference?> parts = reference switch
        {
            MethodReference method => [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(p => p.ParameterType)],
            FieldReference field => [field.DeclaringType, field.FieldType],
            TypeSpecification type => [type.ElementType],
            _ => [],
        };
        parts = parts.Concat((reference as IGenericInstance)?.GenericArguments ?? []);
        return [.. reference is TypeSpecification ? [] : (MemberReference[])[reference], .. parts.SelectMany(Expand)];
    }

    private static DefaultAssemblyResolver CreateResolver()
    {
        var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        return resolver;
    }
}
