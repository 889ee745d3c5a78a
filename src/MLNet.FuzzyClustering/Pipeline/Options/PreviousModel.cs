using System.Globalization;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Options;

/// <summary>The model that a fit retrains or updates, and the checks that a trainer's options agree with it.</summary>
/// <param name="Given">The model as the user passed it.</param>
/// <param name="IsStart">
/// Whether the fit starts from it. Otherwise the trainer searches as usual, and the clusters are matched to the previous ones afterward.
/// </param>
/// <param name="Retained">In an update, the share of the earlier rows' weight that is not forgotten. It is null in a retraining.</param>
internal sealed record PreviousModel(FuzzyClusteringModel Given, bool IsStart, double? Retained)
{
    public const string Parameter = "previousModel";

    /// <summary>The model that has the clusters, which for <c>AutoClustering</c> is the one that it chose.</summary>
    public FuzzyClusteringModel Model => Given.Unwrapped;

    public bool IsUpdate => Retained is not null;

    /// <summary>
    /// Adds what the model knows to a request for rows: where its clusters lie, and in an update its codes for missing values, which a few
    /// rows would not show.
    /// </summary>
    public RowRequest Adapt(RowRequest request)
    {
        request = request with { Region = new(Model.CenterMatrix, Model.ShapeExponent, SuppliesAbsentFeatures: IsUpdate) };
        return IsUpdate && Given.Summary.Baseline?.Scales.FillValues is [_, ..] codes
            ? request with { FillValues = codes, Rules = request.Rules with { IgnoresFillValues = true } }
            : request;
    }

    /// <summary>
    /// Returns the model's weight column, or null if it has none. An update needs it, since it weighs new rows against the earlier ones.
    /// </summary>
    public string? FindWeightColumn(DataViewSchema schema) => Given.Summary.Baseline?.Scales.WeightColumnName is not { } name ? null
        : schema.GetColumnOrNull(name)?.Name ?? throw Mismatch(
            $"The previous model was fitted with the row weights in '{name}', which the new rows lack.",
            "Add that column, with weights on the same scale, or give the trainer the one that has them.");

    public static ArgumentException Mismatch(MessageText finding, MessageText advice) =>
        Errors.Argument(DiagnosticCode.UnsuitableModel, MessageText.Join(finding, advice), Parameter);

    /// <summary>Creates the error for a model that cannot take in new rows. The reason follows "cannot be updated, because".</summary>
    public NotSupportedException CannotUpdate(string reason) => Errors.Create(
        DiagnosticCode.NotUpdatable,
        MessageText.Join(
            $"This {Model.GetType().Name} cannot be updated, because {reason}.",
            "Retrain it on all the rows with Fit(data, previousModel), which keeps the cluster numbers."),
        text => new NotSupportedException(text));

    public PreviousFit ToWorking(WorkingUnits units) => new(
        units.ToWorking(Model.CenterMatrix), Model.AnnotatedFuzzifier,
        Retained is { } retained ? Model.Summary.Memory!.ToWorking(units, retained) : null,
        Retained > 0 ? Retained.Value * Model.DataObjective : 0);

    /// <summary>Throws if an option that decides what the clusters are differs from the model's value.</summary>
    public static void RequireSame<T>(string option, T value, T previous)
    {
        if (!Equals(value, previous))
        {
            throw Mismatch(
                $"{option} is {Format(value)}, but the previous model has {Format(previous)}.",
                $"Set it to {Format(previous)}, or fit without the previous model.");
        }
    }

    /// <summary>
    /// Throws if an update is given another value of a parameter than the earlier rows had, since their sums would no longer hold. A
    /// retraining may change it, and null takes the model's.
    /// </summary>
    public void RequireSameInUpdate(string option, double? value, double? previous)
    {
        if (IsUpdate && value is not null && value != previous)
        {
            throw Mismatch(
                $"{option} is {Format(value)}, but the previous model has {Format(previous)}, which an update cannot change.",
                $"Set it to {Format(previous)}, or retrain on all the rows with Fit(data, previousModel).");
        }
    }

    private static string Format<T>(T value) => value switch
    {
        double number => number.ToString(CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        _ => FormattableString.Invariant($"{value}"),
    };
}
