namespace MLNet.FuzzyClustering.Tool.Input.Workbooks;

/// <summary>One sheet of an Excel workbook, as the source of a table.</summary>
/// <param name="File">The workbook's file.</param>
/// <param name="Sheet">The sheet's name.</param>
/// <param name="DecimalMark">
/// The decimal mark with which numeric cells are formatted. It matches the mark of any numbers that are stored as text.
/// </param>
internal sealed record WorkbookSource(InputFile File, string Sheet, char DecimalMark) : TableSource(File)
{
    public override string Description => $"sheet {Words.Quote(Sheet)}";

    public override char LikelyDecimalMark => DecimalMark;

    public override bool ImpliesDecimalMark => true;

    /// <summary>
    /// Returns the sheet to read, or null if the file is not a workbook. That is decided by the file's first bytes, not by its name.
    /// </summary>
    public static WorkbookSource? Find(InputFile file, InputSettings settings)
    {
        (string Name, bool IsVisible)[] sheets;
        using (var workbook = Workbook.Open(file))
        {
            if (workbook is null)
                return null;
            sheets = [.. workbook.Sheets];
            if (workbook is XlsxWorkbook)
                file.Guard(Workbook.Fault, () => XlsxPackage.CheckSums(file));
        }

        WorkbookSource SourceFor(string name) => new(file, name, settings.DecimalMark ?? '.');
        if (settings.Sheet is { } asked)
        {
            string? name = sheets.Select(sheet => sheet.Name).FirstOrDefault(name => Words.Normalize(name) == Words.Normalize(asked))
                ?? (int.TryParse(asked, out int number) ? sheets.ElementAtOrDefault(number - 1).Name : null);
            return name is not null ? SourceFor(name) : throw new ToolException(
                $"{file.Name} has no sheet {Words.Quote(asked)}. It has {Words.List(sheets.Select(sheet => Words.Quote(sheet.Name)))}.");
        }

        var visible = sheets.Where(sheet => sheet.IsVisible).Select(sheet => SourceFor(sheet.Name));
        var filled = visible.Where(sheet => sheet.Head(new()).Any()).ToList();
        var numeric = filled.Count < 2 ? [] : filled.FindAll(sheet => sheet.Head(settings).Count(HasNumber) > 1);
        return numeric.Count > 1
            ? throw new ToolException($"{file.Name} has numbers on the sheets "
                + $"{Words.List(numeric.Select(sheet => Words.Quote(sheet.Sheet)))}. Choose one with --sheet.")
            : numeric.Concat(filled).FirstOrDefault() ?? throw new ToolException($"{file.Name} has no visible sheet with anything on it.");
    }

    public override IReadOnlySet<int> FindHiddenColumns()
    {
        using var workbook = Workbook.Open(File) ?? throw File.ChangedError();
        return File.Guard(Workbook.Fault, () => workbook.FindHiddenColumns(Sheet).ToHashSet());
    }

    public override RecordReader Open() => new WorkbookReader(this);

    private static bool HasNumber(Record record) => record.Cells.Any(cell => NumberParser.IsNumber(cell));
}
