using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Finds a stage's input columns in a schema, checks their types, and creates the errors for missing or unsuitable ones.</summary>
internal static class InputColumns
{
    /// <summary>The limit on the number of features. It keeps a block of rows well below the maximum length of an array.</summary>
    public const int MaximumFeatures = 1 << 20;

    // A role is the word by which messages call a column, as in "the weight column".
    public const string FeatureRole = "feature";
    public const string WeightRole = "weight";
    public const string MembershipRole = "membership";

    public static DataViewSchema.Column Features(DataViewSchema schema, string name, string scalarAdvice = "") =>
        Features(Find(schema, name, FeatureRole), scalarAdvice);

    /// <summary>
    /// Returns the column after checking that it is a known-size vector of Single or Double, with at most <see cref="MaximumFeatures"/>
    /// features.
    /// </summary>
    public static DataViewSchema.Column Features(DataViewSchema.Column column, string scalarAdvice = "", string role = FeatureRole)
    {
        string name = column.Name;
        var vector = column.Type as VectorDataViewType;
        CheckFeatureType(
            name,
            column.Type.ToString()!,
            vector?.ItemType ?? column.Type,
            vector is not null,
            vector?.IsKnownSize ?? false,
            scalarAdvice,
            role);
        if (vector!.Size > MaximumFeatures)
        {
            throw Mismatch($"The feature column '{name}' has {MessageFormat.Count(vector.Size, "feature")}, and the limit is "
                + $"{MessageFormat.Count(MaximumFeatures, "feature")}. Reduce them first, by hashing or feature selection.");
        }

        return column;
    }

    public static DataViewSchema.Column Weights(DataViewSchema schema, string name)
    {
        var column = Find(schema, name, WeightRole);
        CheckWeightType(name, column.Type.ToString()!, column.Type is NumberDataViewType);
        return column;
    }

    public static int FeatureCount(DataViewSchema.Column features) => ((VectorDataViewType)features.Type).Size;

    /// <summary>
    /// Throws unless the column is a known-size vector of Single or Double. <paramref name="found"/> is the actual type as the message
    /// shows it, and <paramref name="scalarAdvice"/> is appended to the advice if the column is not a vector.
    /// </summary>
    public static void CheckFeatureType(
        string name, string found, DataViewType? itemType, bool isVector, bool isKnownSize, string scalarAdvice, string role)
    {
        string? advice = null;
        if (itemType is TextDataViewType)
            advice = "Turn the text into numbers first, with Transforms.Text.FeaturizeText or Transforms.Categorical.OneHotEncoding.";
        else if (itemType != NumberDataViewType.Single && itemType != NumberDataViewType.Double)
            advice = "Convert it with Transforms.Conversion.ConvertType, and gather several columns with Transforms.Concatenate.";
        else if (!isVector)
            advice = "Gather one or more columns into a vector with Transforms.Concatenate.";
        else if (!isKnownSize)
            advice = "Its size is unknown: state it with [VectorType(n)] on the property, or in a SchemaDefinition.";

        if (!isVector)
            advice += scalarAdvice;
        if (advice is not null)
            throw Mismatch($"The {role} column '{name}' is {found}, but must be a known-size vector of Single or Double. {advice}");
    }

    public static void CheckWeightType(string name, string found, bool isNumber)
    {
        if (!isNumber)
        {
            throw Mismatch($"The weight column '{name}' is {found}, but must hold one number for each row. "
                + "Convert it with Transforms.Conversion.ConvertType, or name another column.");
        }
    }

    /// <summary>Creates the error for a missing column. It lists the available columns, and gives advice that suits the role.</summary>
    public static Exception NotFound(string name, string role, IEnumerable<string> available)
    {
        string advice = $"Name one of them as the {role} column" + role switch
        {
            FeatureRole => ", or make it with Transforms.Concatenate.",
            WeightRole => ", or pass null to weight all rows alike.",
            MembershipRole => ", or pass the data that the model's Transform returns.",
            Neighborhood.Role => ", or make it with Data.LoadFromRaster or Data.AddNeighborhood.",
            _ => ".",
        };
        return Mismatch(
            $"The {role} column '{name}' is not in the data, whose columns are: "
            + $"{MessageFormat.List([.. available.Select(column => $"'{column}'")])}. {MessageText.Advice(advice)}",
            DiagnosticCode.ColumnNotFound);
    }

    /// <summary>Throws one error that names all the columns that the data lacks, if there are any.</summary>
    public static void RequireAll(IEnumerable<string> names, IEnumerable<string> available, string advice)
    {
        string[] missing = [.. names.Except(available)];
        if (missing.Length > 0)
        {
            throw Mismatch(
                MessageText.Join(
                    $"The data has no column {Mention.Columns(missing, "or")}. Its columns are: "
                    + $"{MessageFormat.List([.. available.Select(column => $"'{column}'")])}.",
                    advice),
                DiagnosticCode.ColumnNotFound);
        }
    }

    /// <inheritdoc cref="RequireAll(IEnumerable{string}, IEnumerable{string}, string)"/>
    public static void RequireAll(IEnumerable<string> names, DataViewSchema schema, string advice) =>
        RequireAll(names, schema.Where(column => !column.IsHidden).Select(column => column.Name), advice);

    /// <summary>Creates an exception of the type that ML.NET's own stages throw for a schema that they cannot accept.</summary>
    public static Exception Mismatch(MessageText message, DiagnosticCode code = DiagnosticCode.UnsuitableColumn) =>
        Errors.OutOfRange(code, message, "inputSchema");

    public static DataViewSchema.Column Find(DataViewSchema schema, string name, string role) =>
        schema.GetColumnOrNull(name) ?? throw NotFound(name, role, schema.Where(c => !c.IsHidden).Select(c => c.Name));
}
