using System.Text;
using MLNet.FuzzyClustering.Tool.Input.Declared;
using MLNet.FuzzyClustering.Tool.Input.Delimited;
using MLNet.FuzzyClustering.Tool.Input.Layouts;
using MLNet.FuzzyClustering.Tool.Input.Workbooks;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// Reads a data file of any supported format into a <see cref="Table"/>. It starts with the likeliest encoding, quoting and decimal mark,
/// and reads the file again if a later line contradicts one of them.
/// </summary>
internal static class TableReader
{
    /// <summary>
    /// Reads the file. <paramref name="label"/> names the label column, which is the only one whose text is kept, or is null.
    /// </summary>
    public static Table Read(InputFile file, InputSettings settings, string? label, CancellationToken token)
    {
        Table ReadSource(TableSource source)
        {
            var layout = source.FindLayout(settings);
            var table = Table.Read(source, layout, settings.DecimalMark ?? source.LikelyDecimalMark, settings, label, token);
            var numeric = table.Columns.Where(column => column.IsNumeric).ToList();
            long supporting = numeric.Sum(column => (long)column.Count(CellKind.DecimalMark) + column.Count(CellKind.ThousandsMark));
            long opposing = numeric.Sum(column => (long)column.Count(CellKind.OtherDecimalMark));

            // A workbook's numeric cells have no decimal mark, and are formatted with whichever mark is being tried. They are therefore
            // no evidence, and the numbers that are stored as text decide.
            if (settings.DecimalMark is null && layout.DeclaredNumeric is null && opposing > (source is WorkbookSource ? 0 : supporting))
            {
                char other = table.DecimalMark == '.' ? ',' : '.';
                table = Table.Read(
                    source is WorkbookSource sheet ? sheet with { DecimalMark = other } : source, layout, other, settings, label, token);
            }

            table.IsMarkKnown = settings.DecimalMark is not null || supporting + opposing > 0;
            return table.RowCount > 0 ? table : throw new ToolException(
                $"{file.Name} has a header, but no rows of data. {table.Columns.DescribeUncalculated()}".TrimEnd());
        }

        Table ReadDelimited(TextEncoding encoding, bool hasQuotes)
        {
            var source = SeparatorDetector.Detect(new(file, encoding, ',', hasQuotes), settings);
            try
            {
                return ReadSource(source);
            }
            catch (WrongWidthException error) when (settings.Separator is null && source.Separator is '\t' or ' ')
            {
                // A doubled tab or a name with a space may first occur far down. Then all rows have the same columns between gaps.
                try
                {
                    var aligned = ReadSource(source with { Separator = DelimitedSource.Gap });
                    if ((aligned.Layout.RequiredWidth, aligned.Layout.FirstLine) == (error.Layout.RequiredWidth, error.Layout.FirstLine))
                        return aligned;
                }
                catch (ToolException)
                {
                    // The first error is the one to report.
                }

                throw;
            }
        }

        Table ReadText(TextEncoding encoding)
        {
            if (ArffSource.Find(file, encoding, settings) is { } arff)
                return ReadSource(arff);
            try
            {
                return ReadDelimited(encoding, hasQuotes: true);
            }
            catch (StrayQuoteException stray)
            {
                try
                {
                    return ReadDelimited(encoding, hasQuotes: false);
                }
                catch (StrayQuoteException)
                {
                    // The file has quoted cells after all, so the first error is the one to report.
                    throw new ToolException(stray.Message);
                }
            }
        }

        file.UnpackIfPacked();
        if (WorkbookSource.Find(file, settings) is { } workbook)
            return ReadSource(workbook);
        if (settings.Sheet is not null)
            throw new ToolException($"{file.Name} is no Excel workbook, so it has no sheets. Leave --sheet out.");
        if (ParquetSource.Find(file, settings) is { } parquet)
            return ReadSource(parquet);

        var detected = TextEncoding.Detect(file, settings.Encoding);
        try
        {
            return ReadText(detected);
        }
        catch (DecoderFallbackException)
        {
            return detected.IsGuess ? ReadText(TextEncoding.Windows) : throw new ToolException(
                $"{file.Name} has bytes that are not {detected.Name}, "
                + (detected.HasByteOrderMark
                    ? "though it starts as such a file does. Save it again."
                    : "which it was read as. Give another --encoding."));
        }
    }
}
