using System.Text;
using MLNet.FuzzyClustering.Tool.Commands;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Tests.Support;

/// <summary>Gives a test a folder of its own, and runs the tool in this process.</summary>
public abstract class ToolTest : IDisposable
{
    protected static readonly string Wine = Path.Combine(AppContext.BaseDirectory, "data", "wine.csv");
    protected static readonly string Iris = Path.Combine(AppContext.BaseDirectory, "data", "iris.csv");
    protected static readonly string Penguins = Path.Combine(AppContext.BaseDirectory, "data", "penguins.csv");

    protected string Folder { get; } = Directory.CreateTempSubdirectory("fuzzyclust-test").FullName;

    protected IEnumerable<string> Files => Directory.GetFiles(Folder).Select(path => Path.GetFileName(path)).Order();

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static Result RunWith(Func<Terminal, Terminal> adjust, CancellationToken token, params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int exitCode = Cli.Run(arguments, adjust(new(output, error, () => Stream.Null)), token);
        return new(exitCode, output.ToString(), error.ToString());
    }

    protected static Result Run(params string[] arguments) => RunWith(terminal => terminal, default, arguments);

    /// <summary>Splits the flags at spaces.</summary>
    protected static Result Fit(string file, string flags, params string[] more) =>
        Run(["fit", file, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more]);

    /// <inheritdoc cref="Fit"/>
    protected static Result Auto(string file, string flags, params string[] more) =>
        Run(["auto", file, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more]);

    /// <summary>Returns the path of a small made-up file that stands for a kind of real one.</summary>
    protected static string Case(string name) => Path.Combine(AppContext.BaseDirectory, "Cases", name);

    protected string At(string name) => Path.Combine(Folder, name);

    protected string Write(string text, string name = "data.csv") => Write(Encoding.UTF8.GetBytes(text), name);

    protected string Write(IEnumerable<string> lines, string name = "data.csv") => Write(string.Join('\n', lines) + "\n", name);

    protected string Write(byte[] bytes, string name = "data.csv")
    {
        File.WriteAllBytes(At(name), bytes);
        return At(name);
    }
}
