using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>Splits the names of columns into words, so that ids and bounds can be recognized in any naming style.</summary>
internal static partial class NameParts
{
    [GeneratedRegex(@"[^\p{L}\p{M}\p{N}]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})")]
    private static partial Regex Boundary { get; }

    /// <summary>Returns the words of a name such as "customer_id", "Customer ID" or "customerId".</summary>
    public static string[] Split(string name) => Array.FindAll(Boundary.Split(name), word => word != "");

    /// <summary>Returns the words of a name in lower case, with a space between them.</summary>
    public static string ToLowerWords(string name) => string.Join(' ', Split(name)).ToLowerInvariant();
}
