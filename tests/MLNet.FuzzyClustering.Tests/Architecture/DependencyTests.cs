using Mono.Cecil;

namespace MLNet.FuzzyClustering.Tests.Architecture;

public sealed class DependencyTests
{
    private static readonly List<string> Folders = ["Numerics", "Data", "Fitting", "Pipeline", "Algorithms", "Evaluation", "Selection"];

    /// <summary>ML.NET promises nothing about these. Before adding one, check that it is the same in each supported version.</summary>
    private static readonly string[] ApprovedInternals =
    [
        // The environment behind a catalog, and the schema that an estimator promises.
        "CatalogUtils", "CatalogUtils.GetEnvironment", "IInternalCatalog", "Column..ctor",

        // The flag by which a context is canceled.
        "ICancelable", "ICancelable.get_IsCanceled",

        // The base classes of a transformer.
        "RowToRowTransformerBase..ctor", "RowToRowTransformerBase.Host", "RowToRowTransformerBase.MakeRowMapper",
        "RowToRowTransformerBase.SaveModel", "RowToRowTransformerBase.MapperBase", "IRowMapper",
        "MapperBase..ctor", "MapperBase.CreateGetters", "MapperBase.GetDependenciesCore", "MapperBase.GetOutputColumnsCore",
        "MapperBase.MakeGetter", "MapperBase.OutputColumns", "MapperBase.SaveModel",

        // The model file.
        "LoadableClassAttribute", "LoadableClassAttribute..ctor", "SignatureLoadModel", "VersionInfo", "VersionInfo..ctor",
        "ModelHeader", "ModelHeader.CbModel", "ModelHeader.ModelVerReadable", "ModelHeader.ModelVerWritten",
        "ModelLoadContext", "ModelLoadContext.CheckAtModel", "ModelLoadContext.Header", "ModelLoadContext.Reader",
        "ModelSaveContext.CheckAtModel", "ModelSaveContext.SetVersionInfo", "ModelSaveContext.Writer",

        // ONNX.
        "ICanSaveOnnx", "ICanSaveOnnx.CanSaveOnnx", "ISaveAsOnnx", "ISaveAsOnnx.SaveAsOnnx", "OnnxNode",
        "OnnxNode.AddAttribute", "OnnxContext", "OnnxContext.AddInitializer", "OnnxContext.AddIntermediateVariable",
        "OnnxContext.ContainsColumn", "OnnxContext.CreateNode", "OnnxContext.GetNodeName", "OnnxContext.GetVariableName",
    ];

    [Fact]
    public void AFolderUsesOnlyThoseBeforeIt()
    {
        var edges = LibraryAssembly.Uses.Where(use => use.Target is TypeDefinition)
            .Select(use => (From: use.Folder, To: LibraryAssembly.FolderOf((TypeDefinition)use.Target), use.Target.Name))
            .Where(edge => edge.To is not null).Distinct().ToList();

        Assert.Contains(("Algorithms", "Numerics", "Panel"), edges);
        Assert.All(edges, edge => Assert.InRange(Folders.IndexOf(edge.To!), 0, Folders.IndexOf(edge.From)));
    }

    [Fact]
    public void NumericsKnowsNothingOfMLNet() =>
        Assert.DoesNotContain(LibraryAssembly.Uses, use => use.Folder == "Numerics" && IsMLNet(use.Target));

    [Fact]
    public void OnlyPipelineUsesMLNetInternalsAndOnlyTheApprovedOnes()
    {
        static bool IsInternal(MemberReference member) => IsMLNet(member) && !IsVisible(member.Resolve());
        var uses = LibraryAssembly.Uses.Where(use => IsInternal(use.Target)).ToList();

        var names = uses.Select(use => use.Target).Concat(LibraryAssembly.Imports.Where(IsInternal))
            .Select(member => member.DeclaringType is { } type ? $"{type.Name}.{member.Name}" : member.Name);

        Assert.All(uses, use => Assert.Equal("Pipeline", use.Folder));
        Assert.Equal(ApprovedInternals.Order(), names.Distinct().Order());
    }

    private static bool IsMLNet(MemberReference member) =>
        (member.DeclaringType ?? member).FullName.StartsWith("Microsoft.ML.", StringComparison.Ordinal);

    private static bool IsVisible(IMemberDefinition? member) => member switch
    {
        null => true,
        TypeDefinition type => type.IsPublic || type.IsNestedPublic || type.IsNestedFamily || type.IsNestedFamilyOrAssembly,
        MethodDefinition method => method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly,
        FieldDefinition field => field.IsPublic || field.IsFamily || field.IsFamilyOrAssembly,
        _ => false,
    } && (member?.DeclaringType is null || IsVisible(member.DeclaringType));
}
