using System.Text;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>
/// The standard streams that a command uses. Results go to <see cref="Out"/>, and everything else to <see cref="Error"/>.
/// </summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="OpenInput">Opens standard input.</param>
/// <param name="Width">The terminal's width in characters, or null if <paramref name="Out"/> is not a terminal.</param>
/// <param name="ShowsProgress">Whether progress is shown, which requires <paramref name="Error"/> to be a terminal with ANSI.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<Stream> OpenInput, int? Width = null, bool ShowsProgress = false)
{
    // Output to a pipe is laid out so wide that no line is wrapped, which keeps it searchable.
    private const int PipeWidth = 100_000, DefaultWidth = 80;

    // A narrower table would split its numbers across lines. So tables are laid out at least this wide, and a narrower terminal wraps
    // them itself.
    private const int MinWidth = 60;

    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Whether <see cref="Out"/> is a terminal that understands ANSI escapes.</summary>
    public bool IsStyled { get; init; }

    /// <summary>Whether styles may have colors, which the variable NO_COLOR forbids.</summary>
    public bool HasColors { get; init; } = true;

    public static Terminal OfProcess() => new(
        new StreamWriter(new NamedStream(Console.OpenStandardOutput(), "standard output"), Utf8, bufferSize: 1 << 16),
        new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true },
        Console.OpenStandardInput,
        Console.IsOutputRedirected ? null : WindowWidth(),
        !Console.IsErrorRedirected && UnderstandsAnsi(Console.Error))
    {
        IsStyled = !Console.IsOutputRedirected && UnderstandsAnsi(Console.Out),
        HasColors = Environment.GetEnvironmentVariable("NO_COLOR") is null or "",
    };

    /// <summary>Lays text out for <see cref="Out"/>, without the spaces that pad the ends of its lines.</summary>
    public void Write(IRenderable content)
    {
        using var text = new StringWriter();
        Create(text, Width, IsStyled).Write(content);
        foreach (var line in text.ToString().AsSpan().TrimEnd("\r\n").EnumerateLines())
            Out.WriteLine(line.TrimEnd(' '));
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Error.WriteLine($"warning: {Words.EscapeControls(warning)}");
    }

    /// <summary>
    /// Runs work on another thread, so that an interruption ends the wait even if the work is blocked. The work receives a callback that
    /// shows a status message.
    /// </summary>
    public T Await<T>(Func<Action<string>, T> work, CancellationToken token)
    {
        T Run(Action<string> show) =>
            Task.Factory.StartNew(() => work(show), token, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .WaitAsync(token).GetAwaiter().GetResult();
        return !ShowsProgress ? Run(_ => { }) : Create(Error, Width ?? DefaultWidth, isStyled: true).Status().Start(
            "Starting", status => Run(text => status.Status = Markup.Escape(Words.EscapeControls(text))));
    }

    private static int WindowWidth() => Console.WindowWidth > 0 ? Math.Max(Console.WindowWidth, MinWidth) : DefaultWidth;

    /// <summary>
    /// On Windows, lets Spectre examine one of the console's own writers, which also turns on the console's handling of escapes if it has
    /// any. Elsewhere every terminal but a dumb one has that, though Spectre knows only some by name.
    /// </summary>
    private static bool UnderstandsAnsi(TextWriter standard) => Environment.GetEnvironmentVariable("TERM") != "dumb"
        && (!OperatingSystem.IsWindows() || AnsiConsole.Create(Settings(standard, AnsiSupport.Detect)).Profile.Capabilities.Ansi);

    // Spectre's default enrichers would switch colors on in the piped output of build servers.
    private static AnsiConsoleSettings Settings(TextWriter writer, AnsiSupport ansi) =>
        new() { Out = new AnsiConsoleOutput(writer), Ansi = ansi, Enrichment = new() { UseDefaultEnrichers = false } };

    /// <summary>Creates a Spectre console over a writer. <paramref name="width"/> is in characters, or null for no wrapping.</summary>
    private IAnsiConsole Create(TextWriter writer, int? width, bool isStyled)
    {
        var settings = Settings(writer, isStyled ? AnsiSupport.Yes : AnsiSupport.No);
        settings.ColorSystem = isStyled && HasColors ? ColorSystemSupport.Legacy : ColorSystemSupport.NoColors;
        settings.Interactive = isStyled ? InteractionSupport.Yes : InteractionSupport.No;
        var console = AnsiConsole.Create(settings);
        console.Profile.Width = width ?? PipeWidth;
        return console;
    }
}
