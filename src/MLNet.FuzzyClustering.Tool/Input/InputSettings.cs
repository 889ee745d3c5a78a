using System.Text;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>What the user has said about a file. Whatever is null is found from its contents.</summary>
internal sealed record InputSettings
{
    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public string? Sheet { get; init; }

    public bool HasNoHeader { get; init; }

    public int? HeaderLine { get; init; }

    public int? FirstLine { get; init; }

    public int LastLine { get; init; } = int.MaxValue;

    /// <summary>What stands for a missing value, besides the usual.</summary>
    public string[] MissingTexts { get; init; } = [];
}
