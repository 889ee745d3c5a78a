namespace Papers;

/// <summary>The output is Markdown, with its columns lined up.</summary>
internal static class Print
{
    public static void Section(string title, string text) => Console.WriteLine($"## {title}\n\n{text}\n");

    public static void Table(string[] header, IEnumerable<string[]> rows)
    {
        string[][] lines = [header, .. rows];
        int[] widths = [.. header.Select((_, j) => lines.Max(line => line[j].Length))];
        string[] rule = Array.ConvertAll(widths, width => new string('-', width));
        foreach (string[] line in lines.Skip(1).Prepend(rule).Prepend(header))
            Console.WriteLine($"| {string.Join(" | ", line.Select((cell, j) => cell.PadRight(widths[j])))} |");
        Console.WriteLine();
    }
}
