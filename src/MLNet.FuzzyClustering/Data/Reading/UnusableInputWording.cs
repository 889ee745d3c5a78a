using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>The parts of the messages about unusable input that depend on how a trainer takes its rows.</summary>
/// <param name="SkippedRowFault">What a skipped row has. It completes "3 rows with".</param>
/// <param name="SkippedRowAdvice">What to do about skipped rows, in whole sentences.</param>
/// <param name="MissingFeature">What a missing feature is. It completes "Slot 2 is".</param>
/// <param name="ScalarColumnAdvice">A further sentence, with a space before it, for an input column that is not a vector.</param>
internal sealed record UnusableInputWording(
    string SkippedRowFault, MessageText SkippedRowAdvice, string MissingFeature = "NaN", string ScalarColumnAdvice = "");
