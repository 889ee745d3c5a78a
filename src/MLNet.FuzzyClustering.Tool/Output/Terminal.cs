using System.Text;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>The standard streams. Results go to <see cref="Out"/>, and everything else to <see cref="Error"/>.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="OpenInput">Standard input.</param>
/// <param name="Width">Of the terminal that <paramref name="Out"/> is, or null if it is none.</param>
/// <param name="ShowsProgress">Whether <paramref name="Error"/> is a terminal.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<Stream> OpenInput, int? Width = null, bool ShowsProgress = false)
{
    // No line is wrapped in a pipe, so that it can be searched.
    private const int PipeWidth = 100_000, UsualWidth = 80;

    // A narrower table would break its numbers, so the terminal is left to wrap this one.
    private const int LeastWidth = 60;

    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
            Console.OutputEncoding = utf8;
        return new(
            new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 16),
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true },
            Console.OpenStandardInput,
            Console.IsOutputRedirected ? null : WindowWidth(),
            !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");
    }

    /// <summary>Lays text out for <see cref="Out"/>, without the spaces that pad the ends of its lines.</summary>
    public void Write(IRenderable content)
    {
        using var text = new StringWriter();
        Create(text, Width).Write(content);
        foreach (var line in text.ToString().AsSpan().TrimEnd("\r\n").EnumerateLines())
            Out.WriteLine(line.TrimEnd(' '));
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Error.WriteLine($"warning: {Words.Visible(warning)}");
    }

    /// <summary>Runs work on another thread, so that an interruption ends the wait even if the work is blocked.</summary>
    public T Await<T>(Func<Action<string>, T> work, CancellationToken token)
    {
        T Run(Action<string> show) =>
            Task.Factory.StartNew(() => work(show), token, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .WaitAsync(token).GetAwaiter().GetResult();
        return !ShowsProgress ? Run(_ => { }) : Create(Error, Width ?? UsualWidth).Status().Start(
            "Starting", status => Run(text => status.Status = Markup.Escape(Words.Visible(text))));
    }

    private static int WindowWidth() => Console.WindowWidth > 0 ? Math.Max(Console.WindowWidth, LeastWidth) : UsualWidth;

    private static IAnsiConsole Create(TextWriter writer, int? width)
    {
        bool isStyled = width is not null && Environment.GetEnvironmentVariable("TERM") != "dumb";
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isStyled ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = isStyled && Environment.GetEnvironmentVariable("NO_COLOR") is null or ""
                ? ColorSystemSupport.Legacy
                : ColorSystemSupport.NoColors,
            Interactive = isStyled ? InteractionSupport.Yes : InteractionSupport.No,

            // These would switch colors on in the pipes of build servers.
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = width ?? PipeWidth;
        return console;
    }
}
