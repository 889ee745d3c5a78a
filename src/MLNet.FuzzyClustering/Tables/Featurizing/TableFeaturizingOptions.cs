using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tables.Columns;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>FeaturizeTable</c>. They are checked and copied when the estimator is made.</summary>
public sealed class TableFeaturizingOptions
{
    private const int MostCategories = 1000;
    private const double LargestWeight = 1e6;

    /// <summary>
    /// The treatment of a column, or of one slot of a vector, by its name. A column that is listed here draws no warning. By default the
    /// dictionary is empty, and every treatment is chosen from the data.
    /// </summary>
    public IDictionary<string, ColumnTreatment> Treatments { get; set; } = new Dictionary<string, ColumnTreatment>();

    /// <summary>
    /// What the features of a column, or of one slot of a vector, are multiplied by. A weight of 2 doubles its differences, and 0 leaves it
    /// out. The default for a column that is not listed is 1.
    /// </summary>
    public IDictionary<string, double> ColumnWeights { get; set; } = new Dictionary<string, double>();

    /// <summary>
    /// Whether the numbers that have no treatment of their own are standardized within each row, so that rows are compared by their shapes
    /// and not their levels, as suits gene expression or load curves. Missing values are allowed. The default is false.
    /// </summary>
    public bool StandardizeRows { get; set; }

    /// <summary>What a blank cell becomes. The default is <see cref="TableMissingValueHandling.FillCategories"/>.</summary>
    public TableMissingValueHandling MissingValues { get; set; }

    /// <summary>The most values of one column that are told apart, from 2 to 1,000. The others are pooled. The default is 50.</summary>
    public int MaximumNumberOfCategories { get; set; } = Category.DefaultMaximumCount;

    /// <summary>The share of the rows below which a value is pooled with the other rare ones. The default is 0.01.</summary>
    public double MinimumCategoryShare { get; set; } = Category.DefaultMinimumShare;

    /// <summary>
    /// Whether a column is left out if it is almost surely no trait of the rows: a running number, a year with few values, or an outcome
    /// by its name. Set it if the columns were not picked one by one. With the default, false, such a column only draws a warning.
    /// </summary>
    public bool LeaveOutSuspectColumns { get; set; }

    /// <summary>
    /// The type of the features, which is Single or Double. The default is <see cref="DataKind.Single"/>, which ML.NET's own trainers need.
    /// </summary>
    public DataKind OutputKind { get; set; } = DataKind.Single;

    /// <summary>
    /// The name of a numeric column of row weights, for the statistics. A weight of 2 counts the row twice, and 0 leaves it out. The
    /// default, null, weights all rows alike.
    /// </summary>
    public string? ExampleWeightColumnName { get; set; }

    /// <summary>Makes <c>Fit</c> stop and throw <see cref="OperationCanceledException"/>. The default is none.</summary>
    public CancellationToken CancellationToken { get; set; }

    internal NumberDataViewType ItemType => OutputKind == DataKind.Single ? NumberDataViewType.Single : NumberDataViewType.Double;

    /// <summary>Returns the treatment that was set for a field or else for its column, or <see cref="ColumnTreatment.Auto"/>.</summary>
    internal ColumnTreatment TreatmentOf(string column, string field) =>
        WeightOf(column, field) == 0 ? ColumnTreatment.LeftOut
        : Treatments.TryGetValue(field, out var treatment) || Treatments.TryGetValue(column, out treatment) ? treatment
        : ColumnTreatment.Auto;

    internal double WeightOf(string column, string field) =>
        ColumnWeights.TryGetValue(field, out double weight) || ColumnWeights.TryGetValue(column, out weight) ? weight : 1;

    /// <summary>Returns a validated copy of the options, so that later changes by the caller have no effect.</summary>
    internal TableFeaturizingOptions ValidatedCopy()
    {
        ArgumentNullException.ThrowIfNull(Treatments);
        ArgumentNullException.ThrowIfNull(ColumnWeights);
        var copy = (TableFeaturizingOptions)MemberwiseClone();
        (copy.Treatments, copy.ColumnWeights) = (Treatments.ToDictionary(), ColumnWeights.ToDictionary());
        foreach (var (name, treatment) in copy.Treatments)
            CheckEnum(treatment, $"{nameof(Treatments)}[{name}]");
        foreach (var (name, weight) in copy.ColumnWeights)
        {
            Require(
                weight is 0 or (>= 1 / LargestWeight and <= LargestWeight), $"{nameof(ColumnWeights)}[{name}]", weight,
                "Set it to a number from 1e-6 to 1e6, or to 0 to leave the column out.");
        }

        CheckEnum(MissingValues, nameof(MissingValues));
        Require(
            MaximumNumberOfCategories is >= 2 and <= MostCategories, nameof(MaximumNumberOfCategories), MaximumNumberOfCategories,
            $"Set it to a number from 2 to {MostCategories}.");
        Require(
            MinimumCategoryShare is >= 0 and <= 0.5, nameof(MinimumCategoryShare), MinimumCategoryShare,
            "Set it to a share from 0 to 0.5.");
        if (OutputKind is not (DataKind.Single or DataKind.Double))
            throw OptionError(nameof(OutputKind), $"is {OutputKind}. Set it to Single or Double.");
        CheckOptionalName(ExampleWeightColumnName, nameof(ExampleWeightColumnName));
        return copy;
    }
}
