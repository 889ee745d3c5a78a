using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MLNet.FuzzyClustering.Tests.Architecture;

/// <summary>The doc comments, the README and the pages. The build copies them beside the tests, with the source of an example.</summary>
[Trait("Category", "Quick")]
public sealed partial class DocumentationTests
{
    private static readonly string Root = Path.Combine(AppContext.BaseDirectory, "manual");

    [Fact]
    public void AllCodeInThePagesIsQuotedFromAnExample()
    {
        string[] examples = [.. Read("*.cs").Select(Unindent)];
        string[] paragraphs = [.. Read("*.md").SelectMany(page => CodeBlock().Matches(page))
            .SelectMany(block => block.Groups[1].Value.Split("\n\n"))];

        Assert.NotEmpty(paragraphs);
        Assert.All(paragraphs, code => Assert.True(
            examples.Any(example => example.Contains(Unindent(code), StringComparison.Ordinal)), "Add it to examples/Manual."));
    }

    [Fact]
    public void TheReadmeListsEveryPage()
    {
        string readme = File.ReadAllText(Path.Combine(Root, "README.md"));
        string[] pages = Directory.GetFiles(Path.Combine(Root, "docs"));

        Assert.NotEmpty(pages);
        Assert.All(pages, page => Assert.Contains($"](docs/{Path.GetFileName(page)}) |", readme, StringComparison.Ordinal));
    }

    [Fact]
    public void ThePagesExplainEveryDiagnosticCode()
    {
        string pages = string.Concat(Read("*.md"));

        Assert.All(Enum.GetNames<DiagnosticCode>(), code => Assert.Contains($"`{code}`", pages, StringComparison.Ordinal));
    }

    [Fact]
    public void EveryOptionsCommentGivesItsDefault()
    {
        var library = typeof(FuzzyClusteringOptions).Assembly;
        var comments = XDocument.Load(Path.ChangeExtension(library.Location, "xml")).Descendants("member")
            .ToDictionary(member => (string)member.Attribute("name")!);
        string TextOf(string name) =>
            comments[name].Element("inheritdoc")?.Attribute("cref") is { } other ? TextOf(other.Value) : comments[name].Value;

        string[] options = [.. library.GetExportedTypes().Where(type => type.Name.EndsWith("Options", StringComparison.Ordinal))
            .SelectMany(type => type.GetProperties()).Select(option => $"P:{option.DeclaringType}.{option.Name}".Replace('+', '.'))];

        Assert.NotEmpty(options);
        Assert.DoesNotContain(options, option => !TextOf(option).Contains("default", StringComparison.Ordinal));
    }

    private static IEnumerable<string> Read(string pattern) =>
        Directory.EnumerateFiles(Root, pattern, SearchOption.AllDirectories).Select(File.ReadAllText);

    /// <summary>Whole lines, without their indentation.</summary>
    private static string Unindent(string code) => $"\n{string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries))}\n";

    [GeneratedRegex(@"^```(?:csharp|cs|c\#)\n(.*?)\n```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
