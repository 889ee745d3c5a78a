using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using static MLNet.FuzzyClustering.Pipeline.Scoring.ColumnShapes;

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>The type and the annotations of the feature column that <c>FeaturizeTable</c> adds, which later steps consult.</summary>
internal static class PreparedColumn
{
    /// <summary>Whether NaN stands for a blank cell of a row that is otherwise usable, so that a trainer should use the row.</summary>
    public const string KeepsBlanksAnnotation = "KeepsBlanks";

    /// <summary>The indices of the slots that have been standardized within each row.</summary>
    public const string ProfileSlotsAnnotation = "ProfileSlots";

    private const string NormalizedAnnotation = "IsNormalized";

    /// <summary>Declares the column without its size. It must agree with <see cref="Describe"/>.</summary>
    public static SchemaShape.Column Shape(string name, NumberDataViewType itemType) => Vector(
        name, itemType,
        Vector(OutputColumns.SlotNamesAnnotation, TextDataViewType.Instance),
        Scalar(NormalizedAnnotation, BooleanDataViewType.Instance, isKey: false),
        Scalar(KeepsBlanksAnnotation, BooleanDataViewType.Instance, isKey: false),
        VariableVector(ProfileSlotsAnnotation, NumberDataViewType.Int32));

    public static DataViewSchema.DetachedColumn Describe(
        string name, NumberDataViewType itemType, IReadOnlyList<string> slotNames, bool keepsBlanks, int[] profileSlots)
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.AddTexts(OutputColumns.SlotNamesAnnotation, slotNames);
        annotations.AddPrimitiveValue(NormalizedAnnotation, BooleanDataViewType.Instance, true);
        annotations.AddPrimitiveValue(KeepsBlanksAnnotation, BooleanDataViewType.Instance, keepsBlanks);
        annotations.Add(
            ProfileSlotsAnnotation, new VectorDataViewType(NumberDataViewType.Int32),
            (ref VBuffer<int> value) => value = new(profileSlots.Length, [.. profileSlots]));
        return new(name, new VectorDataViewType(itemType, slotNames.Count), annotations.ToAnnotations());
    }
}
