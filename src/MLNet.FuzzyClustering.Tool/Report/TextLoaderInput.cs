using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Input.Delimited;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>
/// Describes how the program of <see cref="CSharpSnippet"/> loads the data with ML.NET's text loader. It loads the input file if the loader
/// would read the same numbers from it, and otherwise a copy written with <c>--output</c>.
/// </summary>
/// <param name="Path">The path of the file to load.</param>
/// <param name="Separator">That file's separator.</param>
/// <param name="HasHeader">Whether that file has a header.</param>
/// <param name="Remarks">Comments that tell the user what to do before running the program. They hold no text from the file.</param>
internal sealed record TextLoaderInput(string Path, char Separator, bool HasHeader, string[] Remarks)
{
    private const string NeedsCopy = "ML.NET's loader cannot read the file as it is. Run fuzzyclust with --output rows.csv for a copy.";

    private static readonly string[] NeedsPlainNumbers =
    [
        "ML.NET's loader takes only plain numbers. First remove thousands marks and units, empty the cells that --na",
        "names, and spell inf as Infinity.",
    ];

    private static readonly string[] NeedsPlainText =
    [
        "ML.NET's loader takes text as it stands. First trim it, spell each category in one case, and empty the cells that",
        "stand for missing values, such as NA.",
    ];

    public static TextLoaderInput Of(FeatureSpace space)
    {
        var table = space.Table;
        string[] remarks =
        [
            .. space.Inputs.Append(space.Choice.Weight).Any(column => column is { HasFormatting: true, Texts: null })
                ? NeedsPlainNumbers
                : [],
            .. space.Inputs.Any(column => column.Texts?.HasFormatting == true) || table.Known?.HasFormatting == true ? NeedsPlainText : [],
        ];
        bool isReadable = table is { IsPlain: true, Source: DelimitedSource { HasQuotes: true, IsAligned: false } text }
            && text.File is { Path: not InputFile.StandardInput, IsPacked: false } && text.Separator != table.DecimalMark
            && (text.Encoding.HasByteOrderMark || text.Encoding.Encoding.GetByteCount("0") == 1);
        return isReadable
            ? new(table.Source.File.Path, ((DelimitedSource)table.Source).Separator, table.Layout.Header is not null, remarks)
            : new("rows.csv", RowsWriter.SeparatorFor(table), HasHeader: true, [NeedsCopy, .. remarks]);
    }
}
