using System.Text;
using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The detected or given encoding of a text file.</summary>
/// <param name="Encoding">The encoding, which throws when it decodes invalid bytes.</param>
/// <param name="HasByteOrderMark">Whether the file starts with a byte-order mark.</param>
/// <param name="IsGuess">Whether UTF-8 was assumed only because nothing indicated another encoding.</param>
internal sealed partial record TextEncoding(Encoding Encoding, bool HasByteOrderMark = false, bool IsGuess = false)
{
    private const int Utf8 = 65001, Utf16 = 1200, Utf16BigEndian = 1201, Utf32 = 12000, Utf32BigEndian = 12001;

    // A tar archive of one text file is mostly text, and is known by a NUL and "ustar" at this place.
    private const int TarSignatureOffset = 256;

    static TextEncoding() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Windows-1252, which is the fallback for a file that turns out not to be UTF-8.</summary>
    public static TextEncoding Windows => new(Strict(1252));

    public bool IsUtf8 => Encoding.CodePage == Utf8;

    public string Name => Encoding.WebName.ToUpperInvariant().Replace("WINDOWS", "Windows", StringComparison.Ordinal);

    [GeneratedRegex(@"^(ï»¿)?\s*<(\?xml|!doctype|html|table)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Markup { get; }

    /// <summary>Returns the encoding with that name or code page number, or null if there is none.</summary>
    public static Encoding? Find(string name)
    {
        try
        {
            return Strict(int.TryParse(name, out int page) ? page : Encoding.GetEncoding(name == "utf8" ? "utf-8" : name).CodePage);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>
    /// Chooses the encoding from the first 4,096 bytes. A byte-order mark decides, even against <paramref name="given"/>, which is the
    /// value of <c>--encoding</c>. With neither, it recognizes UTF-16 by its zero bytes, throws for markup or a binary file, and
    /// otherwise guesses UTF-8.
    /// </summary>
    public static TextEncoding Detect(InputFile file, Encoding? given)
    {
        byte[] start = file.Peek(4096);
        if (Markup.IsMatch(Encoding.Latin1.GetString(start)))
        {
            throw new ToolException(
                $"{file.Name} is HTML or XML, whatever its name. Open it in a spreadsheet, and save it as CSV or .xlsx.");
        }

        if (((int[])[Utf8, Utf32, Utf32BigEndian, Utf16, Utf16BigEndian]).Select(Strict)
            .FirstOrDefault(encoding => start.AsSpan().StartsWith(encoding.Preamble)) is { } marked)
        {
            return new(marked, HasByteOrderMark: true);
        }

        if (given is not null)
            return new(given);

        // Digits and separators are ASCII, so in UTF-16 every other byte of a table is mostly 0.
        double ZerosAt(int parity) => start.Where((value, i) => value == 0 && i % 2 == parity).Count() / (start.Length / 2.0);
        var (even, odd) = (ZerosAt(0), ZerosAt(1));
        if (Math.Max(even, odd) > 0.5 && Math.Min(even, odd) < 0.1)
            return new(Strict(odd > even ? Utf16 : Utf16BigEndian));

        // Text may contain tab (9), line feed (10), form feed (12), carriage return (13), the end-of-file mark of DOS (26) and escape (27).
        // A file counts as binary if other control characters make up more than 2% of its bytes (and more than two), or if more than half
        // of its bytes are 0, which is what even + odd > 1 means.
        int controls = start.Count(value => value is > 0 and < 0x20 and not (9 or 10 or 12 or 13 or 26 or 27));
        return even + odd > 1 || controls > Math.Max(2, start.Length / 50) || start.AsSpan().StartsWith("%PDF"u8)
            || start.AsSpan().IndexOf("\0ustar"u8) == TarSignatureOffset
            ? throw new ToolException($"{file.Name} is neither text nor an Excel or Parquet file. Save the table as CSV or as .xlsx.")
            : new(Strict(Utf8), IsGuess: true);
    }

    /// <summary>Opens the file's text at its start. It rewinds the file's shared stream, so no other reader may be in use.</summary>
    public StreamReader Open(InputFile file) =>
        new(file.Rewind(), Encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16, leaveOpen: true);

    private static Encoding Strict(int codePage) =>
        Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
}
