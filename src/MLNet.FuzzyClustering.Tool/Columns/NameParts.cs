using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Columns;

internal static partial class NameParts
{
    [GeneratedRegex(@"[^\p{L}\p{M}\p{N}]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})")]
    private static partial Regex Boundary { get; }

    /// <summary>The words of "customer_id", "Customer ID" or "customerId".</summary>
    public static string[] Split(string name) => Array.FindAll(Boundary.Split(name), word => word != "");
}
