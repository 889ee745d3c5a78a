using Mono.Cecil;

namespace MLNet.FuzzyClustering.Tests.Architecture;

[Trait("Category", "Quick")]
public sealed class DependencyTests
{
    /// <summary>Every source folder of the library, from the lowest layer to the highest.</summary>
    private static readonly List<string> Folders =
    [
        "Common", "Messages",
        "Numerics/Simd", "Numerics/Linear", "Numerics/Distances", "Numerics/Statistics",
        "Data/Blocks", "Data/Memory", "Data/Reading",
        "Passes",
        "Fitting/Sources", "Fitting/Loop", "Fitting/Seeding", "Fitting/Diagnostics", "Fitting",
        "Pipeline/Onnx", "Pipeline/Models", "Pipeline/Persistence", "Pipeline/Scoring", "Pipeline/Options",
        "Pipeline/Drift", "Pipeline/Retraining", "Pipeline/Training",
        "Algorithms/Shared/Memberships", "Algorithms/Shared/Fuzzifiers", "Algorithms/Shared/CMeans", "Algorithms/Shared/Counts",
        "Algorithms/Shared/Elliptical", "Algorithms/Shared/Mixtures", "Algorithms/Shared/RoundFits",
        "Algorithms/HardCMeans", "Algorithms/FuzzyCMeans", "Algorithms/EntropyCMeans", "Algorithms/Possibilistic",
        "Algorithms/Agglomeration", "Algorithms/GustafsonKessel", "Algorithms/GathGeva", "Algorithms/KLFuzzyCMeans",
        "Algorithms/GaussianMixture", "Algorithms/FuzzyEM", "Algorithms/Bayesian", "Algorithms/InfiniteBayesian",
        "Algorithms/BayesianPossibilistic", "Algorithms/Graph", "Algorithms/Medoids", "Algorithms",
        "Evaluation/Shared", "Evaluation/Comparison", "Evaluation/Validity", "Evaluation/Drift", "Evaluation",
        "Selection/Views", "Selection/Shapes", "Selection/Stability", "Selection/Sweeps", "Selection/Auto", "Selection/Families",
        "Selection",
        "Tables/Columns", "Tables/Encoding", "Tables/Featurizing", "Tables/Describing", "Tables",
        "Spatial",
    ];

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

        // The view that a stage reads, by which the input's own columns are found.
        "IDataTransform", "IDataTransform.get_Source",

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

        Assert.Contains(("Algorithms/Shared/Memberships", "Numerics/Simd", "Panel"), edges);
        Assert.All(edges, edge => Assert.InRange(Folders.IndexOf(edge.To!), 0, Folders.IndexOf(edge.From)));
    }

    [Fact]
    public void EveryFolderHasAPlaceInTheOrder() =>
        Assert.Equal(Folders.Order(), LibraryAssembly.Types.Select(LibraryAssembly.FolderOf).Distinct().Order());

    [Fact]
    public void AnInternalTypeIsInTheNamespaceOfItsFolder() => Assert.All(LibraryAssembly.Types, type => Assert.Equal(
        "MLNet.FuzzyClustering" + (type.IsPublic ? "" : "." + LibraryAssembly.FolderOf(type)!.Replace('/', '.')), type.Namespace));

    [Fact]
    public void NumericsKnowsNothingOfMLNet() => Assert.DoesNotContain(
        LibraryAssembly.Uses, use => use.Folder.StartsWith("Numerics/", StringComparison.Ordinal) && IsMLNet(use.Target));

    [Fact]
    public void OnlyPipelineUsesMLNetInternalsAndOnlyTheApprovedOnes()
    {
        static bool IsInternal(MemberReference member) => IsMLNet(member) && !IsVisible(member.Resolve());
        var uses = LibraryAssembly.Uses.Where(use => IsInternal(use.Target)).ToList();

        var names = uses.Select(use => use.Target).Concat(LibraryAssembly.Imports.Where(IsInternal))
            .Select(member => member.DeclaringType is { } type ? $"{type.Name}.{member.Name}" : member.Name);

        Assert.All(uses, use => Assert.StartsWith("Pipeline/", use.Folder, StringComparison.Ordinal));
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
