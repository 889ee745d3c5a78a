using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Tables.Columns;
using MLNet.FuzzyClustering.Tables.Encoding;
using static MLNet.FuzzyClustering.ColumnTreatment;

namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>Chooses the treatment of every column from a survey of the table, and says what is doubtful.</summary>
internal sealed class TablePlanner(TableSurvey survey, TableFeaturizingOptions options)
{
    private readonly Dictionary<FieldSurvey, FeaturizedColumn> _plans = [];

    public List<ClusteringDiagnostic> Warnings { get; } = [];

    /// <summary>Returns the fitted encoding, and fills in <see cref="Warnings"/>. It throws if no feature is left.</summary>
    public TableEncoding Plan(string outputName)
    {
        var wholeVectors = Array.ConvertAll(survey.Columns, PlanWholeVector);
        PlanFields([.. survey.Columns.Where((_, i) => wholeVectors[i] is null).SelectMany(column => column.Fields)]);
        InputEncoding[] inputs = [.. survey.Columns.Select((column, i) => new InputEncoding(
            column.Column.Name, column.Column.Type, column.Column.Width,
            wholeVectors[i] is { } whole ? [whole] : Array.ConvertAll(column.Fields, field => _plans[field])))];

        bool isSparse = survey.Columns.Where((_, i) => inputs[i].IsWholeVector).Any(column => column.IsSparse);
        var encoding = new TableEncoding(outputName, options.ItemType, isSparse, inputs);
        Check(encoding);
        return encoding;
    }

    private static void Check(TableEncoding encoding)
    {
        if (encoding.Width == 0)
        {
            var reasons = encoding.Columns.GroupBy(column => column.Reason, column => column.Name)
                .Select(names => Mention.Columns([.. names]) + $" ({names.Key})");
            throw Errors.InvalidOperation(DiagnosticCode.NothingToCluster, MessageText.Join(
                $"Nothing is left to cluster on, because every column is left out: {reasons.Aggregate((a, b) => a + "; " + b)}.",
                "Name other columns, or turn free text into numbers first with Transforms.Text.FeaturizeText."));
        }

        if (encoding.Profile is [var only])
        {
            throw Errors.Argument(
                DiagnosticCode.InvalidOption,
                $"StandardizeRows needs two or more numbers in a row, but has only the column {Mention.Column(only.Name)}.",
                nameof(TableFeaturizingOptions.StandardizeRows));
        }

        if (encoding.Width > InputColumns.MaximumFeatures)
        {
            throw InputColumns.Mismatch($"The columns give {MessageFormat.Count(encoding.Width, "feature")}, and the limit is "
                + $"{MessageFormat.Count(InputColumns.MaximumFeatures, "feature")}. Reduce the widest first, by hashing or selection.");
        }
    }

    /// <summary>Returns the encoding of a vector that is treated as a whole, or null if each of the column's fields has its own.</summary>
    private FeaturizedColumn? PlanWholeVector(ColumnSurvey column)
    {
        bool isAutomatic = column is { Column: { IsVector: true, Type: CellType.Number, Width: > 1 }, Requested: Auto }
            && !options.StandardizeRows
            && column.Fields.All(field => field is { Requested: Auto } && !options.ColumnWeights.ContainsKey(field.Name));
        var (treatment, reason) = column switch
        {
            { Fields: [], Requested: not Auto } => (column.Requested, FieldPlanner.AsRequested),
            _ when !isAutomatic => (Auto, ""),
            { Lengths.AreUnitLength: true } => (Unchanged, "vectors of length 1"),
            { IsSparse: true } => (UnitLength, "a vector that is mostly zeros, as counts of words are"),
            { Fields: [] } => (UnitLength, "a vector with too many slots to scale each"),
            _ => (Auto, ""),
        };
        string name = column.Column.Name;
        return treatment == Auto ? null : new(name, treatment, reason, options.WeightOf(name, name))
        {
            VectorSlotNames = treatment == LeftOut ? null : column.Column.FieldNames,
        };
    }

    private void PlanFields(FieldSurvey[] fields)
    {
        var unitVectors = options.StandardizeRows ? [] : ColumnGroups.FindUnitVectors(survey);
        var profile = options.StandardizeRows ? ColumnGroups.FindProfile(fields) : [];
        foreach (var field in fields)
        {
            var planner = new FieldPlanner(field, options);
            _plans[field] = field.Requested == Auto && unitVectors.Contains(field)
                ? planner.Fit(Unchanged, "a part of vectors of length 1")
                : planner.Plan(profile.Contains(field));
        }

        Warnings.AddRange(TableWarnings.OfLeftOut(
            fields.Where(field => field.Requested != LeftOut).Select(field => _plans[field]).Where(plan => plan.Treatment == LeftOut)));

        bool IsLeftOut(Suspicion suspicion) => options.LeaveOutSuspectColumns && suspicion.ReasonToLeaveOut is not null;
        FieldSurvey[] automatic = Array.FindAll(
            fields, field => field is { Requested: Auto, DistinctValues: > 1 } && _plans[field].Treatment is not (LeftOut or Unchanged));
        var suspicions = Suspicion.Find(automatic)
            .Concat(ColumnGroups.FindOutsized([.. fields.Where(profile.Contains)])
                .Select(field => new Suspicion(field, DiagnosticCode.DominatesProfile))).ToList();
        Warnings.AddRange(TableWarnings.Of(suspicions, IsLeftOut));
        foreach (var suspicion in suspicions.Where(IsLeftOut))
            _plans[suspicion.Field] = new(suspicion.Field.Name, LeftOut, suspicion.ReasonToLeaveOut!);

        if (ColumnGroups.DifferMostlyInLevel(survey, [.. automatic.Where(field => _plans[field].Treatment is Number or Logarithm)]))
            Warnings.Add(TableWarnings.RowsDifferInLevel);
    }
}
