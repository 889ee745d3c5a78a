using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MLNet.FuzzyClustering.Tests.Architecture;

/// <summary>The doc comments, the README and the pages. The build copies them beside the tests, with the source of an example.</summary>
[Trait("Category", "Quick")]
public sealed partial class DocumentationTests
{
    private static readonly string Root = Path.Combine(AppContext.BaseDirectory, "manual");
    private static readonly Assembly Library = typeof(FuzzyClusteringOptions).Assembly;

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
        var comments = ReadComments();
        string TextOf(string name) =>
            comments[name].Element("inheritdoc")?.Attribute("cref") is { } other ? TextOf(other.Value) : comments[name].Value;

        string[] options = [.. Library.GetExportedTypes().Where(type => type.Name.EndsWith("Options", StringComparison.Ordinal))
            .SelectMany(type => type.GetProperties()).Select(option => $"P:{option.DeclaringType}.{option.Name}".Replace('+', '.'))];

        Assert.NotEmpty(options);
        Assert.DoesNotContain(options, option => !TextOf(option).Contains("default", StringComparison.Ordinal));
    }

    [Fact]
    public void EveryCatalogMethodHasAnExampleThatIsQuotedFromAProgram()
    {
        var (programs, comments) = (Read("*.cs").Select(Unindent).ToList(), ReadComments());
        var overloads = Library.GetExportedTypes().Where(type => type.Name.EndsWith("Catalog", StringComparison.Ordinal))
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .ToLookup(method => (method.DeclaringType, method.Name));

        Assert.NotEmpty(overloads);
        Assert.All(overloads, group =>
        {
            string[] examples = [.. comments
                .Where(comment => comment.Key.StartsWith($"M:{group.Key.DeclaringType}.{group.Key.Name}(", StringComparison.Ordinal))
                .SelectMany(comment => comment.Value.Elements("example")).Select(example => Unindent(example.Value.Trim()))];
            Assert.Equal(group.Count(), examples.Count(code => code.Contains($".{group.Key.Name}(", StringComparison.Ordinal)));
            Assert.All(examples, code => Assert.Contains(programs, program => program.Contains(code, StringComparison.Ordinal)));
        });
    }

    private static Dictionary<string, XElement> ReadComments() => XDocument.Load(Path.ChangeExtension(Library.Location, "xml"))
        .Descendants("member").ToDictionary(member => (string)member.Attribute("name")!);

    private static IEnumerable<string> Read(string pattern) =>
        Directory.EnumerateFiles(Root, pattern, SearchOption.AllDirectories).Select(File.ReadAllText);

    /// <summary>Whole lines, without their indentation.</summary>
    private static string Unindent(string code) => $"\n{string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries))}\n";

    [GeneratedRegex(@"^```(?:csharp|cs|c\#)\n(.*?)\n```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
