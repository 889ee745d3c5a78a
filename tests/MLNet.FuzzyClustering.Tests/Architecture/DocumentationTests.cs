using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MLNet.FuzzyClustering.Tests.Architecture;

/// <summary>The doc comments, the README and the pages, which are read where the build found them.</summary>
[Trait("Category", "Quick")]
public sealed partial class DocumentationTests
{
    private static readonly string Root = Path.GetFullPath(typeof(DocumentationTests).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == "RepositoryRoot").Value!);

    private static readonly Assembly Library = typeof(FuzzyClusteringOptions).Assembly;

    private static string[] Pages =>
    [
        .. Directory.GetFiles(Root, "*.md"), Path.Combine(Root, "src", "README.md"),
        .. Directory.GetFiles(Path.Combine(Root, "docs"), "*.md", SearchOption.AllDirectories),
    ];

    private static IEnumerable<string> Programs => Directory.GetDirectories(Path.Combine(Root, "examples"))
        .SelectMany(example => Directory.GetFiles(example, "*.cs")).Select(File.ReadAllText);

    [Fact]
    public void AllCodeInThePagesIsQuotedFromAnExample()
    {
        string[] examples = [.. Programs.Select(Unindent)];
        string[] paragraphs = [.. Pages.Select(File.ReadAllText).SelectMany(page => CodeBlock().Matches(page))
            .SelectMany(block => block.Groups[1].Value.Split("\n\n"))];

        Assert.NotEmpty(paragraphs);
        Assert.All(paragraphs, code => Assert.True(
            examples.Any(example => example.Contains(Unindent(code), StringComparison.Ordinal)), "Add it to examples/Manual."));
    }

    [Fact]
    public void TheIndexListsEveryPage()
    {
        string docs = Path.Combine(Root, "docs");
        var listed = FindLinks(Path.Combine(docs, "README.md")).Select(link => link.Path);

        Assert.Empty(Directory.GetDirectories(docs).SelectMany(group => Directory.GetFiles(group, "*.md")).Except(listed));
    }

    [Fact]
    public void EveryLinkLeadsToAFileAndToAHeadingInIt()
    {
        var links = Pages.SelectMany(FindLinks).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Path.Exists(link.Path)));
        Assert.All(links.Where(link => link.Anchor != ""), link => Assert.Contains(link.Anchor, FindAnchors(link.Path)));
    }

    [Fact]
    public void ThePackagesReadmeHasNoLinkIntoTheRepository() => Assert.Empty(FindLinks(Path.Combine(Root, "src", "README.md")));

    [Fact]
    public void EveryAlgorithmsPageOpensWithAPicture() => Assert.All(
        Directory.GetFiles(Path.Combine(Root, "docs", "algorithms")),
        page => Assert.Matches(@"^!\[.+\]\(.+\.svg\)$", File.ReadLines(page).ElementAt(2)));

    [Fact]
    public void ThePagesExplainEveryDiagnosticCode()
    {
        string pages = string.Concat(Pages.Select(File.ReadAllText));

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
        var (programs, comments) = (Programs.Select(Unindent).ToList(), ReadComments());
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

    /// <summary>Returns the links of a page to files, with their full paths.</summary>
    private static IEnumerable<(string Path, string Anchor)> FindLinks(string page) =>
        from link in RelativeLink().Matches(CodeBlock().Replace(File.ReadAllText(page), ""))
        let target = link.Groups[1].Value
        select (target == "" ? page : Path.GetFullPath(target, Path.GetDirectoryName(page)!), link.Groups[2].Value);

    /// <summary>An anchor is its heading in lower case, with hyphens for spaces and without other punctuation.</summary>
    private static IEnumerable<string> FindAnchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(line => line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-'))
        .Select(heading => string.Concat(heading.Where(letter => char.IsLetterOrDigit(letter) || letter == '-')));

    /// <summary>Whole lines, without their indentation.</summary>
    private static string Unindent(string code) => $"\n{string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries))}\n";

    [GeneratedRegex(@"^```(?:csharp|cs|c\#)\n(.*?)\n```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\((?!https:)([^)#\s]*)#?([^)\s]*)\)")]
    private static partial Regex RelativeLink();
}
