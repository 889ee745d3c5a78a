using System.Globalization;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>A CSV file with a header line, and with the class in its last column.</summary>
internal sealed record LabeledFile(string Name, LabeledRows Data)
{
    /// <summary>The files after this flag are not standardized.</summary>
    public const string AsIs = "--as-is";

    public static bool AllExist(string[] arguments) => arguments.All(argument => argument == AsIs || File.Exists(argument));

    public static LabeledFile[] ReadAll(string[] arguments)
    {
        LabeledFile[] files =
        [
            .. arguments.TakeWhile(argument => argument != AsIs).Select(Read).Select(file => file with { Data = file.Data.Standardized() }),
            .. arguments.SkipWhile(argument => argument != AsIs).Skip(1).Select(Read),
        ];
        if (files is [])
            Console.WriteLine("No files were given, so only generated data is run.\n");
        return files;
    }

    /// <summary>Leaves out the columns that hold text, and then the rows that have a blank.</summary>
    private static LabeledFile Read(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        int[] numeric = [.. Enumerable.Range(0, lines[0].Length - 1).Where(j => lines.All(line => line[j] == "" || IsNumber(line[j])))];
        string[][] complete = [.. lines.Where(line => numeric.All(j => line[j] != ""))];
        List<string> classes = [.. complete.Select(line => line[^1]).Distinct()];
        return new(Path.GetFileNameWithoutExtension(path), new(
            [.. complete.Select(line => Array.ConvertAll(numeric, j => double.Parse(line[j], CultureInfo.InvariantCulture)))],
            [.. complete.Select(line => classes.IndexOf(line[^1]))]));
    }

    private static bool IsNumber(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out _);
}
