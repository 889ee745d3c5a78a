using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Options;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of a trainer that is told how many clusters to find.</summary>
public abstract class FixedCountClusteringOptions : FuzzyClusteringOptions
{
    internal const int DefaultNumberOfClusters = 5;

    private int? _numberOfClusters;

    private protected FixedCountClusteringOptions()
    {
    }

    /// <summary>
    /// The number of clusters, from 1 to the number of distinct rows. The default is the number of <see cref="InitialCenters"/> if they are
    /// given, that of the classes in a fit with known labels, and otherwise 5.
    /// </summary>
    public int NumberOfClusters
    {
        get => _numberOfClusters ?? InitialCenters?.Length ?? DefaultNumberOfClusters;
        set => _numberOfClusters = value;
    }

    /// <summary>
    /// The centers to start from, one for each cluster, in the units of the feature column. Training then makes one run from them, with no
    /// restarts, and the clusters keep their order. The default, null, searches for a start.
    /// </summary>
    public double[][]? InitialCenters { get; set; }

    /// <summary>
    /// Centers from an earlier fit to start from, in the units of the feature column. See <see cref="FitSettings.WarmStartCenters"/>.
    /// </summary>
    internal double[][]? WarmStartCenters { get; set; }

    /// <summary>Whether the user has said how many clusters there are, by their number or by their centers.</summary>
    internal bool HasGivenCount => _numberOfClusters is not null || InitialCenters is not null;

    internal override FuzzyClusteringOptions Copy()
    {
        var copy = (FixedCountClusteringOptions)base.Copy();
        copy.InitialCenters = InitialCenters?.Select(center => center?.ToArray()!).ToArray();
        return copy;
    }

    internal override void ContinueFrom(PreviousModel previous)
    {
        base.ContinueFrom(previous);
        int clusters = previous.Model.NumberOfClusters;
        PreviousModel.RequireSame(nameof(NumberOfClusters), _numberOfClusters ?? InitialCenters?.Length ?? clusters, clusters);
        (NumberOfClusters, InitialCenters) = (clusters, null);
    }

    internal override void Check()
    {
        base.Check();
        if (InitialCenters is { Length: 0 })
            throw BadCenters("is empty. Give one center for each cluster, or null to search for a start.");
        RequireOneOrMore(NumberOfClusters, nameof(NumberOfClusters));
        if (InitialCenters is not { } centers)
            return;

        if (centers.Length != NumberOfClusters)
        {
            throw BadCenters($"has {MessageFormat.Count(centers.Length, "center")}, but NumberOfClusters is {NumberOfClusters}. "
                + "Give one center for each cluster, or leave NumberOfClusters unset.");
        }

        for (int c = 0; c < centers.Length; c++)
        {
            if (centers[c] is null)
                throw BadCenters($"has null at [{c}]. Give each center one value for each feature.");
            if (centers[c].Length != centers[0].Length)
            {
                throw BadCenters($"has {MessageFormat.Count(centers[c].Length, "value")} at [{c}], but {centers[0].Length} at [0]. "
                    + "Give each center one value for each feature.");
            }

            int bad = Array.FindIndex(centers[c], value => !double.IsFinite(value));
            if (bad >= 0)
                throw BadCenters($"has {MessageFormat.Number(centers[c][bad])} at [{c}][{bad}]. Give a finite value.");
            if (RowRules.ToUnitLength && centers[c].All(value => value == 0))
                throw BadCenters($"has only zeros at [{c}], which is no direction. The cosine distance needs one.");
        }
    }

    /// <summary>Checks the options that depend on the number of features. It is called before any row is read.</summary>
    internal virtual void CheckWidth(int dimensions)
    {
        if (InitialCenters is { } centers && centers[0].Length != dimensions)
        {
            throw BadCenters($"has {MessageFormat.Count(centers[0].Length, "value")} in each center, but the feature column "
                + $"'{Columns.Features}' has {dimensions}. Give each center one value for each feature.");
        }
    }

    /// <summary>Checks what the options demand of the rows as a whole, once those are loaded.</summary>
    internal virtual void CheckRows(TrainingData data)
    {
    }

    /// <summary>Returns the number of rows in the sample on which starts are tried.</summary>
    internal virtual int SampleSize(int dimensions) => FitSettings.SampleSizeFor(NumberOfClusters);

    /// <summary>
    /// Returns a copy of the initial centers (clusters x features) in the user's units, scaled to unit length if the rows are, or null if
    /// none are given.
    /// </summary>
    internal Matrix? GetInitialCenters()
    {
        if (InitialCenters is null)
            return null;
        var centers = Matrix.FromRows(InitialCenters);
        for (int c = 0; RowRules.ToUnitLength && c < centers.Rows; c++)
            UnitLength.TryScale(centers[c], centers[c]);
        return centers;
    }

    /// <summary>Checks an option that gives one value for all clusters, or one for each.</summary>
    private protected void CheckPerCluster(double[]? values, string option, Func<double, bool> isValid, string advice)
    {
        if (values is null)
            return;
        if (values.Length != 1 && values.Length != NumberOfClusters)
        {
            throw OptionError(option, $"has {MessageFormat.Count(values.Length, "value")}, but NumberOfClusters is "
                + $"{NumberOfClusters}. Give one value for all clusters, or one for each.");
        }

        foreach (double value in values)
            Require(isValid(value), option, value, advice);
        if (InitialCenters is null && values.Distinct().Count() > 1)
            throw OptionError(option, "has values that differ, but nothing says which cluster gets which. Give InitialCenters too.");
    }

    /// <summary>Returns one value for each cluster, from an option that gives either one value for all clusters or one for each.</summary>
    internal double[] ExpandPerCluster(double[] values) =>
        values.Length == 1 ? [.. Enumerable.Repeat(values[0], NumberOfClusters)] : values;

    /// <summary>
    /// Creates the error for invalid initial centers. The problem continues a sentence that begins with the option's name.
    /// </summary>
    internal static ArgumentException BadCenters(string problem) => OptionError(nameof(InitialCenters), problem);
}
