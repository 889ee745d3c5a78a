using System.Diagnostics;
using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>What only a process of its own shows: locales, signals, devices and exit codes.</summary>
public sealed class ProcessTests : ToolTest
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly string Tool = Path.Combine(AppContext.BaseDirectory, "fuzzyclust.dll");

    [Theory]
    [InlineData("de_DE.UTF-8")]
    [InlineData("tr_TR.UTF-8")]
    [InlineData("ar_SA.UTF-8")]
    [InlineData("C")]
    public async Task TheLocaleChangesNothing(string locale)
    {
        string path = Write(["ID,größe,y", .. Csv.Blobs(1200).Select((row, i) => Csv.Line(3 * i, row.X, row.Y))]);
        string[] Arguments(string name) =>
            ["fit", path, "--clusters", "3", "--fuzzifier", "1.5", "--output", At($"{name}.csv"), "--report", At($"{name}.html")];
        string expected = Run(Arguments("here")).Succeeded().Out;

        using var process = Start(Arguments("there"), locale);

        Assert.Equal(expected.Replace("here.", "there."), (await Finish(process)).Succeeded().Out);
        Assert.Equal(File.ReadAllText(At("here.csv")), File.ReadAllText(At("there.csv")));
        Assert.Equal(File.ReadAllText(At("here.html")), File.ReadAllText(At("there.html")));
    }

    [Fact]
    public async Task AFailureIsOneLineAndAnExitCode()
    {
        using var process = Start(["fit", Write("x\n1\noops\n3\n4\n"), "--json"]);

        var result = await Finish(process);

        result.AssertRefused("line 3");
        Assert.Equal(1, result.ExitCode);
    }

    [LinuxFact]
    public async Task ASignalLeavesNoOutputAndKeepsAnEarlierOne()
    {
        const int Terminate = 15;
        string rows = Write("earlier", "rows.csv");
        using var process = Start(["fit", Wine, "--clusters", "3", "--tolerance", "0", "--max-iterations", "2000000000", "--output", rows]);
        using var timeout = new CancellationTokenSource(Patience);
        while (Files.Count() < 2)
            await Task.Delay(10, timeout.Token);

        // SIGINT has the same handler, but a shell makes its background jobs ignore it.
        Assert.Equal(0, Kill(process.Id, Terminate));

        Assert.Equal(new(130, "", "error: Interrupted.\n"), await Finish(process));
        Assert.Equal(["rows.csv"], Files);
        Assert.Equal("earlier", File.ReadAllText(rows));
    }

    [LinuxFact]
    public async Task ADeviceIsWrittenToAndNotReplaced()
    {
        using var process = Start(["fit", Iris, "--clusters", "2", "--output", "/dev/stderr"]);
        Assert.StartsWith("sepal_length,", (await Finish(process)).Succeeded().Error, StringComparison.Ordinal);
    }

    [LinuxFact]
    public async Task AFileThatIsStandardInputIsNotWrittenOver()
    {
        string path = Write(File.ReadAllBytes(Iris));
        using var process = Process.Start(new ProcessStartInfo("sh", ["-c", "dotnet \"$0\" fit - --output \"$1\" < \"$1\"", Tool, path])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

        (await Finish(process)).AssertRefused("which is the input");
    }

    [LinuxFact]
    public async Task AWritePastTheLimitOnFileSizesNamesTheFileAndKeepsAnEarlierOne()
    {
        string rows = Write("earlier", "rows.csv");

        // The runtime's write-xor-execute mapping is backed by a large file, which the limit would refuse.
        using var process = Process.Start(
            new ProcessStartInfo("sh", ["-c", "ulimit -f 4; dotnet \"$0\" fit \"$1\" --clusters 2 --output \"$2\"", Tool, Wine, rows])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
            })!;

        (await Finish(process)).AssertRefused($"Cannot write {rows}", "largest file size");
        Assert.Equal(["rows.csv"], Files);
        Assert.Equal("earlier", File.ReadAllText(rows));
    }

    [LinuxFact]
    public void AFullDiskIsNamedWithTheFile() =>
        Fit(Iris, "--clusters 2 --output /dev/full").AssertRefused("Cannot write /dev/full: No space left on device.");

    [DllImport("libc", EntryPoint = "kill")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Kill(int process, int signal);

    private static Process Start(string[] arguments, string locale = "C.UTF-8") => Process.Start(
        new ProcessStartInfo("dotnet", [Tool, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
            Environment = { ["LC_ALL"] = locale, ["LANG"] = locale },
        })!;

    private static async Task<Result> Finish(Process process)
    {
        try
        {
            string[] texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
                .WaitAsync(Patience);
            await process.WaitForExitAsync();
            return new(process.ExitCode, texts[0].ReplaceLineEndings("\n"), texts[1].ReplaceLineEndings("\n"));
        }
        finally
        {
            process.Kill();
        }
    }

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs the signals and devices of Linux.";
    }
}
