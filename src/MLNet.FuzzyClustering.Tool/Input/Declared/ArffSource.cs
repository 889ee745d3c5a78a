using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Input.Layouts;

namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>A column of an ARFF file.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IsNumeric">Whether it is numeric, real or integer, and not nominal, a string or a date.</param>
/// <param name="Default">Its value in a sparse row that does not list it: 0, or the first nominal value.</param>
internal sealed record ArffAttribute(string Name, bool IsNumeric, string Default);

/// <summary>A file in Weka's Attribute-Relation File Format, or in KEEL's variant of it.</summary>
/// <param name="File">The file.</param>
/// <param name="Encoding">Its encoding.</param>
/// <param name="Attributes">Its columns.</param>
/// <param name="DataLine">The line that says @data.</param>
internal sealed partial record ArffSource(InputFile File, TextEncoding Encoding, IReadOnlyList<ArffAttribute> Attributes, int DataLine)
    : DeclaredSource(File)
{
    public override string Description => $"ARFF, {Encoding.Name}";

    [GeneratedRegex(@"^@(?<word>relation|attribute|data)(\s+|$|(?=['""%]))", RegexOptions.IgnoreCase)]
    private static partial Regex Keyword { get; }

    [GeneratedRegex(
        @"(?<=^|\s)((?<numeric>numeric|real|integer)|string|date|(?<nested>relational))\b|(?<nominal>\{)(?=.*\})", RegexOptions.IgnoreCase)]
    private static partial Regex AttributeType { get; }

    /// <summary>
    /// Reads the declarations, or returns null if the file does not start with one. It also returns null if the user's flags say to read
    /// the file as plain text.
    /// </summary>
    public static ArffSource? Find(InputFile file, TextEncoding encoding, InputSettings settings)
    {
        using var lines = new LineReader(file, encoding);
        List<ArffAttribute> attributes = [];
        while (!IsLayoutGiven(settings) && lines.Read() is { } line)
        {
            line = RecordReader.Trim(line).ToString();
            var keyword = Keyword.Match(line);
            switch (keyword.Groups["word"].Value.ToUpperInvariant())
            {
                case "ATTRIBUTE" when attributes.Count == Limits.Columns:
                    throw Limits.TooManyColumns(file.Name, lines.Line, Limits.Columns + 1);
                case "ATTRIBUTE":
                    attributes.Add(ParseAttribute(line[keyword.Length..], $"{file.Name}, line {lines.Line}"));
                    break;
                case "DATA" when attributes.Count > 0:
                    return new(file, encoding, attributes, lines.Line);
                case "" when attributes.Count > 0 && line is not ("" or ['%' or '@', ..]):
                    throw new ToolException($"{file.Name}, line {lines.Line}: {Words.Quote(line)} is no ARFF declaration. The rows need a "
                        + "line @data above them, and a comment starts with %.");
                case "" when line is not ("" or ['%' or '@', ..]):
                    return null;
            }
        }

        return attributes is [] ? null : throw new ToolException(
            $"{file.Name} has ARFF declarations, but no line @data with rows below it.");
    }

    public override Layout FindLayout(InputSettings settings) =>
        Layout.Declare([.. Attributes.Select(attribute => (attribute.Name, attribute.IsNumeric))], settings) with
        {
            FirstLine = Math.Max(DataLine + 1, settings.FirstLine ?? 0),
        };

    public override RecordReader Open() => new ArffReader(this);

    /// <summary>Parses what follows @attribute: a name, which some files fail to quote though it has spaces, and a type.</summary>
    private static ArffAttribute ParseAttribute(string text, string place)
    {
        var scanner = new ArffScanner(text, place);
        string name = scanner.ReadValue(ends: " \t{");
        var type = AttributeType.Match(scanner.Rest);
        if (!type.Success)
        {
            throw new ToolException(
                $"{place}: the attribute {Words.Quote(name)} needs the type numeric, string, date or a list in braces.");
        }

        if (type.Groups["nested"].Success)
        {
            throw new ToolException(
                $"{place}: the attribute {Words.Quote(name)} is relational, and so holds a table in each cell. Flatten it.");
        }

        name += scanner.Rest[..type.Index].TrimEnd();
        return type.Groups["numeric"].Success ? new(name, IsNumeric: true, "0")
            : type.Groups["nominal"].Success
                ? new(name, IsNumeric: false, new ArffScanner(scanner.Rest[(type.Index + 1)..], place).ReadValue(",}"))
            : new(name, IsNumeric: false, "");
    }
}
