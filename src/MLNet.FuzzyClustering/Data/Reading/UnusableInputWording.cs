using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>The parts of the messages about unusable input that depend on a trainer's <see cref="RowRules"/>.</summary>
/// <param name="SkippedRowFault">What is wrong with a skipped row, as a phrase that completes "3 rows with".</param>
/// <param name="SkippedRowAdvice">What to do about skipped rows, in whole sentences.</param>
/// <param name="MissingFeature">How a missing feature appears in the input, as a phrase that completes "Slot 2 is".</param>
/// <param name="ScalarColumnAdvice">An extra sentence of advice, with a leading space, for an input column that is not a vector.</param>
internal sealed record UnusableInputWording(
    string SkippedRowFault, MessageText SkippedRowAdvice, string MissingFeature = "NaN", string ScalarColumnAdvice = "");
