namespace Papers;

/// <summary>A line of a data file.</summary>
/// <param name="Number">Counted from 1, for messages.</param>
/// <param name="Values">Its numbers.</param>
/// <param name="Class">The text after them, or null.</param>
internal sealed record DataLine(int Number, double[] Values, string? Class);

internal static class DataFile
{
    /// <summary>Reads a header that starts with these names, and then lines of so many numbers, and perhaps a class, with commas.</summary>
    public static DataLine[] Read(string path, string[] firstNames, int columns, bool hasClass = false)
    {
        string[] lines;
        try
        {
            lines = File.ReadAllLines(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be read: {exception.Message}");
        }

        if (!Split(lines.FirstOrDefault("")).Take(firstNames.Length).SequenceEqual(firstNames, StringComparer.OrdinalIgnoreCase))
            throw new InputException($"The first line of '{path}' has to be a header that starts with '{string.Join(',', firstNames)},'.");

        DataLine[] rows = [.. lines.Index().Skip(1).Where(line => !string.IsNullOrWhiteSpace(line.Item)).Select(line =>
        {
            string[] fields = Split(line.Item);
            double[] values = [.. fields.Take(columns).Select(text => double.TryParse(text, out double x) ? x : double.NaN)];
            return fields.Length == columns + (hasClass ? 1 : 0) && values.All(double.IsFinite) && fields[^1].Length > 0
                ? new DataLine(line.Index + 1, values, hasClass ? fields[^1] : null)
                : throw new InputException($"Line {line.Index + 1} of '{path}' is not {columns} numbers"
                    + $"{(hasClass ? " and a class" : "")} with commas between them.");
        })];
        return rows.Length > 0 ? rows : throw new InputException($"'{path}' has no rows after its header.");
    }

    private static string[] Split(string line) => Array.ConvertAll(line.Split(','), field => field.Trim().Trim('"'));
}
