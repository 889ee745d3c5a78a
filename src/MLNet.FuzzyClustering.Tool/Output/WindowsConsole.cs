using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>
/// Sets a Windows console to UTF-8, and puts its code page and modes back when it is disposed. They belong to the console, and so would
/// outlast the process.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsConsole : IDisposable
{
    private const int StandardOutput = -11, StandardError = -12;

    private readonly Encoding _encoding = Console.OutputEncoding;
    private readonly List<(nint Handle, uint Mode)> _modes = [];

    public WindowsConsole()
    {
        foreach (nint handle in (nint[])[GetStdHandle(StandardOutput), GetStdHandle(StandardError)])
        {
            if (GetConsoleMode(handle, out uint mode))
                _modes.Add((handle, mode));
        }

        if (_modes.Count > 0)
            Console.OutputEncoding = Terminal.Utf8;
    }

    public void Dispose()
    {
        _modes.ForEach(saved => SetConsoleMode(saved.Handle, saved.Mode));
        if (_modes.Count > 0)
            Console.OutputEncoding = _encoding;
    }

    [DllImport("kernel32")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern nint GetStdHandle(int stream);

    [DllImport("kernel32")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern bool GetConsoleMode(nint handle, out uint mode);

    [DllImport("kernel32")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern bool SetConsoleMode(nint handle, uint mode);
}
