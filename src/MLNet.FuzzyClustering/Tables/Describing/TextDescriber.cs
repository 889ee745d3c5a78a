using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>
/// Describes a field of text: by the shares of its values if a few short ones cover most rows, and otherwise by its words.
/// </summary>
/// <remarks>A text is split into words only when it is dropped from the count of whole values, so categories are never split.</remarks>
internal sealed class TextDescriber : FieldDescriber
{
    // Values with more words than this on average are sentences, even if they repeat, unless they were clustered on as categories.
    private const int MostWordsOfACategory = 5;

    private readonly int _index;
    private readonly bool _isCategory;
    private readonly TextCounts[] _values;
    private readonly Tally[] _totals;
    private readonly WordShares _words;

    public TextDescriber(DescribedColumn described, int index, int clusters)
        : base(described.Column.FieldNames[index], described.IsFieldClusteredOn(index))
    {
        (_index, _totals, _words) = (index, new Tally[clusters], new(clusters));
        _isCategory = described.CategoryFields.Contains(Name);
        _values = [.. Enumerable.Range(0, clusters)
            .Select(c => new TextCounts(Math.Max(500, 10_000 / clusters), (text, rows) => _words.AddText(c, text, rows)))];
    }

    public override void Add(CellReader reader, AssignedRow row)
    {
        var text = reader.Texts[_index].Span;
        if (CellReader.IsBlank(text))
            return;
        _values[row.Cluster].Add(text, new(1, row.Weight));
        _totals[row.Cluster] += new Tally(1, row.Weight);
    }

    public override FieldDescription Describe(Tally[] sizes)
    {
        var shares = new CategoryShares(Array.ConvertAll(_values, Category.Of), _totals, sizes);
        bool areShort = shares.Frequent.Sum(value => WordShares.CountWords(value.Name)) <= MostWordsOfACategory * shares.Frequent.Length;
        if (_isCategory || (shares.CoverMostRows && areShort))
        {
            return new(
                [.. MissingShares(_totals, sizes).Select((missing, c) =>
                    new ColumnSummary(Name, ColumnSummaryKind.Category, IsClusteredOn, missing) { Shares = shares.Of(c) })],
                [.. sizes.Select((_, c) => shares.FindTrait(Name, c))]);
        }

        foreach (var (c, values) in _values.Index())
        {
            foreach (var (text, rows) in values.Tallies)
                _words.AddText(c, text, rows);
        }

        return DescribeWords(_words, _totals, sizes);
    }
}

/// <summary>
/// Describes a vector that is too wide for a summary of each slot, as a bag of words. A row has the slots that are above 0.
/// </summary>
internal sealed class WideVectorDescriber(DescribedColumn described, int clusters)
    : FieldDescriber(described.Column.Name, described.IsClusteredOn)
{
    private readonly WordShares _words = new(clusters);

    public override void Add(CellReader reader, AssignedRow row)
    {
        var vector = reader.ReadStored();
        for (int k = 0; k < vector.Values.Length; k++)
        {
            if (vector.Values[k] > 0)
                _words.AddWord(row.Cluster, described.Column.FieldNames[vector.IndexAt(k)], new(1, row.Weight));
        }
    }

    public override FieldDescription Describe(Tally[] sizes) => DescribeWords(_words, sizes, sizes);
}
