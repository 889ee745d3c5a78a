using Mono.Cecil;
using Mono.Cecil.Rocks;

namespace MLNet.FuzzyClustering.Tests.Architecture;

/// <summary>The built library, read as metadata: what each of its source folders refers to.</summary>
internal static class LibraryAssembly
{
    private const string Root = "MLNet.FuzzyClustering";

    private static readonly ModuleDefinition Module = ModuleDefinition.ReadModule(
        typeof(FuzzyClusteringModel).Assembly.Location, new ReaderParameters { ReadSymbols = true, AssemblyResolver = CreateResolver() });

    // A public type's namespace does not give its folder, and an enum or an interface has no code to locate it by.
    private static readonly Dictionary<string, string> TypesWithoutCode = new()
    {
        [nameof(MissingValueHandling)] = "Data",
        [nameof(TrainingStage)] = "Fitting",
        [nameof(IInformationCriteria)] = "Pipeline",
        [nameof(DistanceMetric)] = "Algorithms",
        [nameof(CovarianceType)] = "Algorithms",
        [nameof(ClusterCountSearch)] = "Algorithms",
        [nameof(WeightSpace)] = "Algorithms",
        [nameof(ValidityIndices)] = "Evaluation",
        [nameof(ClusterCountCriterion)] = "Selection",
    };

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

    /// <summary>The top source folder of one of the library's own types. Null for any other type.</summary>
    public static string? FolderOf(TypeDefinition type)
    {
        if (type.DeclaringType is { } outer)
            return FolderOf(outer);
        if (type.Module != Module || !type.Namespace.StartsWith(Root, StringComparison.Ordinal))
            return null;
        if (type.Namespace != Root)
            return type.Namespace.Split('.')[2];
        if (type.IsEnum || type.IsInterface)
            return TypesWithoutCode[type.Name];

        string[] path = type.Methods.SelectMany(method => method.DebugInformation.SequencePoints).First().Document.Url.Split('/', '\\');
        return path[Array.LastIndexOf(path, Root) + 1];
    }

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
