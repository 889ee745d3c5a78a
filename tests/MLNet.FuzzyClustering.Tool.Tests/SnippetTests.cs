using System.Reflection;
using System.Text;
using AngleSharp.Html.Parser;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using MLNet.FuzzyClustering.Tool.Report;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>The report's C# is compiled and run, and has to give the memberships that the tool wrote.</summary>
public sealed class SnippetTests : ToolTest
{
    // What a new console project has, and a way out for the result.
    private const string Surroundings = """
        global using System;
        global using System.Linq;
        public static class Console { public static void WriteLine(string line) { } }
        public static class Found { public static float[][] Memberships = []; }
        """;

    private static readonly MetadataReference[] References = [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
        .Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    [Theory]
    [InlineData("")]
    [InlineData("--clusters 2..4 --criterion xie-beni --no-scale --seed 7 --ignore sepal_width")]
    [InlineData("--algorithm gmm --covariance diagonal --regularization 0.00001 --clusters 2..4")]
    [InlineData("--algorithm kl --noise --lambda 1.5 --clusters 2")]
    [InlineData("--algorithm ibfc --clusters 3")]
    [InlineData("--features petal_length --clusters 2")]
    [InlineData("--weight petal_width --clusters 3")]
    [InlineData("--interval petal_width petal_length --clusters 2")]
    [InlineData("--known species --algorithm gmm")]
    [InlineData("--algorithm medoids --distance manhattan --clusters 3")]
    public void ItRepeatsTheRun(string flags) => AssertRepeats(Iris, flags);

    [Theory]
    [InlineData("--prepare --clusters 3")]
    [InlineData("--prepare --algorithm gmm --clusters 2 --log body_mass_g --column-weight sex=0.5")]
    [InlineData("--prepare --scale-rows --clusters 2 --categorical species --weight weight")]
    public void ItRepeatsThePreparation(string flags) => AssertRepeats(
        Write(File.ReadLines(Penguins).Select((line, i) => $"{line},{(i == 0 ? "weight" : 1 + (i % 7))}")), flags);

    [Theory]
    [InlineData("a\"b\\c * {0} \n.csv", "", "utf-8")]
    [InlineData("data.csv", "", "utf-16")]
    [InlineData("data.csv", "A title\n\n", "utf-8")]
    public void ItReadsWhatTheToolRead(string name, string title, string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        string text = title + File.ReadAllText(Iris).Replace(',', ';').Replace('.', ',') + "5,0;;1,4;NA;\"two\nlines\"\n";
        string path = Write([.. encoding.Preamble, .. encoding.GetBytes(text)], OperatingSystem.IsWindows() ? "data.csv" : name);

        AssertRepeats(path, "--clusters 3", separator: ";");
    }

    [Theory]
    [InlineData("--clusters 3 --algorithm entropy")]
    [InlineData("--prepare --algorithm gmm --covariance tied --clusters 2..3")]
    public void ItRepeatsARetraining(string flags)
    {
        string[] lines = [.. File.ReadLines(Penguins).Where(line => !line.Contains(",,,", StringComparison.Ordinal))];
        Fit(Write(lines.Where((_, i) => i % 2 == 0), "half.csv"), flags, "--model", At("model.zip")).Succeeded();

        AssertRepeats(Write(lines), $"--from {At("model.zip")}");
    }

    [Fact]
    public void RowsThatLookLikeCommentsAreKept() =>
        AssertRepeats(Write(["name,x,y", .. Csv.Blobs(30).Select((row, i) => Csv.Line($"#{i}", row.X, row.Y))]), "--clusters 3");

    [Fact]
    public void AnyTextBecomesItsOwnLiteral()
    {
        string text = string.Concat(Enumerable.Range(0, 0x10000).Select(code => (char)code));
        Assert.Equal(text, SyntaxFactory.ParseToken(CSharpSnippet.Literal(text)).Value);
    }

    private void AssertRepeats(string path, string flags, string separator = ",")
    {
        int count = Fit(path, flags, "--json", "--report", At("report.html"), "--output", At("rows.csv")).Get<int>("clusters");
        string code = new HtmlParser().ParseDocument(File.ReadAllText(At("report.html"))).QuerySelector("#snippet")!.TextContent
            .Replace("\"rows.csv\"", CSharpSnippet.Literal(At("rows.csv")))
            .Replace("foreach (var size", "Found.Memberships = [.. scored.GetColumn<float[]>(\"Membership\")];\nforeach (var size");

        using var image = new MemoryStream();
        var emitted = CSharpCompilation.Create(
            $"Snippet{Guid.NewGuid():N}", [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText(Surroundings)], References)
                .Emit(image);
        Assert.True(emitted.Success, string.Join('\n', emitted.Diagnostics) + code);
        var program = Assembly.Load(image.ToArray());
        program.EntryPoint!.Invoke(null, [Array.Empty<string>()]);

        string[][] rows = Csv.Read(At("rows.csv"), separator);
        int first = Array.IndexOf(rows[0], "membership_1");
        Csv.AssertClose(
            rows.Skip(1).Select(row => row[first..(first + count)].Select(cell => Csv.Number(cell.Replace(',', '.')))),
            ((float[][])program.GetType("Found")!.GetField("Memberships")!.GetValue(null)!)
                .Select(row => row.Select(degree => (double)degree)),
            1e-5);
    }
}
