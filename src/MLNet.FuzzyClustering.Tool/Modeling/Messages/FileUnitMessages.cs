using System.Globalization;
using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.Messages;

/// <summary>
/// The library sees standardized features, so the numbers in its messages are not those of the file. This gives a feature's values in
/// the file's units, and says of a distance, which has no such unit, that it is in standard deviations.
/// </summary>
internal sealed partial class FileUnitMessages(FeatureSpace space)
{
    private const string Number = @"-?\d+(?:\.\d+)?(?:E[+-]\d+)?";

    [GeneratedRegex($@"(?<=NoiseDistance above |has values ){Number}")]
    private static partial Regex Distance { get; }

    [GeneratedRegex($@"(?<=slot (?<slot>\d+) \(counted from 0\), at about ){Number}")]
    private static partial Regex Coordinate { get; }

    [GeneratedRegex($@"^(?<start>Slot (?<slot>\d+) .*? has )(?:(?: and )?(?<value>{Number}) in (?<rows>[\d,]+ rows?))+"
        + $@", while the other values lie between {Number} and {Number}(?<middle>.*)replace it with NaN")]
    private static partial Regex FillValues { get; }

    public string Translate(string message)
    {
        message = FillValues.Replace(message, NameFillValues);
        if (!space.IsScaled)
            return message;
        message = Coordinate.Replace(message, match => Format(space.ToFileUnits(Slot(match), Parse(match.Value)), "G4"));
        return Distance.Replace(message, "$0 (in standard deviations)");
    }

    private static int Slot(Match match) => int.Parse(match.Groups["slot"].Value, CultureInfo.InvariantCulture);

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Format(double value, string? format = null) => value.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>Scaling has rounded the values, so they are looked up in the column.</summary>
    private string NameFillValues(Match match)
    {
        int slot = Slot(match);
        double[] values = [.. Enumerable.Range(0, space.Table.RowCount).Select(space.Features[slot].Typical).Where(double.IsFinite)];
        double[] fills = [.. match.Groups["value"].Captures.Select(text => space.ToFileUnits(slot, Parse(text.Value)))
            .Select(rounded => values.MinBy(value => Math.Abs(value - rounded)))];
        var others = values.Where(value => !fills.Contains(value));
        return match.Groups["start"].Value
            + string.Join(" and ", fills.Zip(match.Groups["rows"].Captures, (fill, rows) => $"{Format(fill)} in {rows.Value}"))
            + $", while the other values lie between {Format(others.Min())} and {Format(others.Max())}{match.Groups["middle"].Value}"
            + $"name it with {string.Join(' ', fills.Select(fill => $"--na={Format(fill)}"))}";
    }
}
