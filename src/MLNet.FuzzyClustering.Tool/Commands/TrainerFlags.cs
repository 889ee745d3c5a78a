using System.CommandLine;
using System.Globalization;
using Microsoft.ML;
using MLNet.FuzzyClustering.Tool.Modeling.Messages;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;

namespace MLNet.FuzzyClustering.Tool.Commands;

/// <summary>The flags that choose the trainer and set its options. All are checked before the file is read.</summary>
internal sealed class TrainerFlags
{
    private readonly Option<Algorithm?> _algorithm = Flags.Parsed(
        "--algorithm", "NAME",
        string.Join(", ", Algorithm.All.Select(algorithm => $"{algorithm.Name} ({algorithm.Title})")) + ". Default: fcm.",
        Words.List(Algorithm.All.Select(algorithm => algorithm.Name), "or", Algorithm.All.Count), Algorithm.Find);

    private readonly Option<(int? Min, int? Max)?> _clusters = Flags.Parsed<(int?, int?)?>(
        "--clusters", "auto|N|MIN..MAX", "The number of clusters, or the range to choose it from. Default: auto.",
        "auto, a count such as 3, or a range such as 2..12",
        text => text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? (null, null)
            : Flags.ParsePositive(text) is { } count ? (count, count)
            : Flags.ParseRange(text));

    private readonly Option<object?> _criterion = Flags.Choice(
        "--criterion", "What chooses the count, such as consensus, bic, xie-beni or fuzzy-silhouette. The default suits the algorithm.",
        Flags.Members(typeof(ClusterCountCriterion)), valueName: "NAME");

    private readonly Option<object?> _missing = Flags.Choice<object>(
        "--missing", "Whether a row with missing values is used, left out or an error. Default: use, where the algorithm can.",
        [("use", MissingValueHandling.UseAvailable), ("skip", MissingValueHandling.SkipRow), ("fail", MissingValueHandling.Fail)]);

    private readonly Option<string?> _known = Flags.Text(
        "--known", "COL", "A column with the classes of some rows, which guide the clusters and name them (fcm, gmm, kl).");

    private readonly Option<bool> _noScale = Flags.Switch("--no-scale", "Do not standardize the features.");
    private readonly Option<int?> _seed =
        Flags.Parsed("--seed", "N", $"Of all that is random. Default: {FitRequest.DefaultSeed}.", "a whole number", Flags.ParseInteger);
    private readonly (TrainerOption Definition, Option Flag)[] _settings =
        [.. TrainerOption.All.Select(option => (option, Create(option)))];

    /// <summary>Creates the error for a flag that an algorithm lacks and the suitable ones have.</summary>
    private delegate ToolException Refusal(string flag, Algorithm algorithm, IEnumerable<Algorithm> suitable);

    /// <summary>The commonly used flags, which the help lists first.</summary>
    public IEnumerable<Option> Main => [_algorithm, _clusters, _known, _noScale, _seed];

    /// <summary>The flags that <c>auto</c> has too.</summary>
    public IEnumerable<Option> OfAuto => [_clusters, _seed, _missing];

    /// <summary>The specialized flags, which the help lists last.</summary>
    public IEnumerable<Option> Advanced => [_criterion, _missing, .. _settings.Select(setting => setting.Flag)];

    /// <summary>The flags that a retraining has no use for.</summary>
    public IEnumerable<Option> OfFirstFit => [_noScale, _criterion];

    /// <summary>Returns the value of <c>--missing</c>, or null if the flag was not given.</summary>
    public MissingValueHandling? GetMissing(ParseResult parsed) => (MissingValueHandling?)parsed.GetValue(_missing);

    public bool HasNoScale(ParseResult parsed) => parsed.GetValue(_noScale);

    /// <summary>
    /// Validates the flags and turns them into a request for a fit. <paramref name="impreciseFlag"/> is a flag that was given and names
    /// imprecise values, such as <c>--interval</c>, or null if there is none. <paramref name="usual"/> is the command's own algorithm.
    /// </summary>
    public FitRequest Read(ParseResult parsed, string? impreciseFlag, Algorithm usual)
    {
        var algorithm = parsed.GetValue(_algorithm) ?? (impreciseFlag is null ? usual : Algorithm.FuzzyEM);
        if (impreciseFlag is not null && algorithm != Algorithm.FuzzyEM)
            throw Inapplicable(impreciseFlag, algorithm, [Algorithm.FuzzyEM]);

        var request =
            Read(parsed, new(new(algorithm), null, null, Criterion: null, FitRequest.DefaultSeed, Standardizes: true), Inapplicable);
        CheckCriterion(request);
        return request;
    }

    /// <summary>
    /// Applies the flags to the request that a saved model was fitted with, and throws for one that contradicts the model.
    /// </summary>
    public FitRequest ReadForRetraining(ParseResult parsed, FitRequest saved)
    {
        var algorithm = saved.Trainer.Algorithm;
        if (parsed.GetValue(_algorithm) is { } given && given.Name != algorithm.Name)
            throw ToolException.Usage($"--from keeps the model's algorithm, which is {algorithm.Name}. Leave --algorithm out.");
        var request = Read(
            parsed, saved, (flag, _, _) =>
                ToolException.Usage($"{flag} does not apply to this model. Leave it out, or fit without --from."));
        return algorithm.FindsCount || request.Count == saved.Count ? request : throw ToolException.Usage(
            $"--from keeps the {Words.Count(saved.Count!.Value, "cluster")} of this model. Leave --clusters out, or fit without --from.");
    }

    /// <summary>Applies the flags that were given to a request with the values of the others.</summary>
    private FitRequest Read(ParseResult parsed, FitRequest usual, Refusal refuse)
    {
        var algorithm = usual.Trainer.Algorithm;
        int seed = parsed.GetValue(_seed) ?? usual.Seed;
        var plan = usual.Trainer.With(nameof(FuzzyClusteringOptions.Seed), seed);
        foreach (var (definition, flag) in _settings.Where(setting => parsed.GetResult(setting.Flag) is { Implicit: false }))
        {
            plan = algorithm.HasOption(definition.Property)
                ? plan.With(definition.Property, flag is Option<object?> valued ? parsed.GetValue(valued) : true)
                : throw refuse(flag.Name, algorithm, definition.Algorithms);
        }

        if (parsed.GetValue(_known) is not null && !algorithm.HasOption(FitRequest.KnownOption))
            throw refuse(_known.Name, algorithm, Algorithm.All.Where(other => other.HasOption(FitRequest.KnownOption)));

        // The Euclidean distance is the default, so it is removed from the plan. Later code takes an absent setting to mean Euclidean.
        plan = plan.With("Distance", plan["Distance"] is DistanceMetric.Euclidean ? null : plan["Distance"]);
        bool isCosine = plan["Distance"] is DistanceMetric.Cosine;
        plan = WithMissingValueHandling(
            plan, GetMissing(parsed) ?? (isCosine ? null : (MissingValueHandling?)plan["MissingValues"]), isCosine, refuse);
        ValidateOptions(plan);

        var (minCount, maxCount) = parsed.GetValue(_clusters) ?? (usual.MinCount, usual.MaxCount);

        // The range "..1" has to start at 1, because the library's default minimum is 2. With known classes no range means their number,
        // so "auto" becomes the range from 1.
        bool looksBeyondClasses = parsed.GetValue(_known) is not null && parsed.GetResult(_clusters) is { Implicit: false };
        minCount ??= maxCount == 1 || looksBeyondClasses ? 1 : null;
        bool standardizes = !parsed.GetValue(_noScale) && plan["Distance"] is not (DistanceMetric.Cosine or DistanceMetric.Precomputed);
        return new(plan, minCount, maxCount, (ClusterCountCriterion?)parsed.GetValue(_criterion), seed, standardizes)
        {
            Known = parsed.GetValue(_known),
        };
    }

    /// <summary>
    /// Creates the flag for a trainer option, with a parser for the option's type. Its help names the algorithms that have the option,
    /// unless all do.
    /// </summary>
    private static Option Create(TrainerOption option)
    {
        string[] names = [.. option.Algorithms.Select(algorithm => algorithm.Name)];
        string help = option.Help + (names.Length < Algorithm.All.Count ? $" ({string.Join(", ", names)})." : ".");
        return option.Type == typeof(bool) ? Flags.Switch(option.Flag, help)
            : option.Type == typeof(int) ? Flags.Parsed<object>(option.Flag, "N", help, "a whole number", text => Flags.ParseInteger(text))
            : option.Type.IsEnum
                ? Flags.Choice(option.Flag, help, Flags.Members(option.Type).Where(member => member.Value is not WeightSpace.Custom))
            : Flags.Parsed<object>(option.Flag, "X", help, "a number with a decimal point, such as 1.5", text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                    ? value
                    : null);
    }

    private static ToolException Inapplicable(string flag, Algorithm algorithm, IEnumerable<Algorithm> suitable) => ToolException.Usage(
        $"{flag} does not apply to {algorithm.Name}. Leave it out, or give --algorithm "
        + $"{Words.List(suitable.Select(other => other.Name), "or")}.");

    /// <summary>Applies <c>--missing</c> to the plan, and throws if the algorithm or the distance does not support the choice.</summary>
    private static TrainerPlan WithMissingValueHandling(TrainerPlan plan, MissingValueHandling? requested, bool isCosine, Refusal refuse)
    {
        const string Property = nameof(CMeansOptions.MissingValues);
        bool isImprecise = plan.Algorithm == Algorithm.FuzzyEM, canChoose = plan.Algorithm.HasOption(Property) && !isCosine;
        return requested switch
        {
            MissingValueHandling.UseAvailable when isCosine =>
                throw ToolException.Usage("--missing use does not apply to --distance cosine."),
            MissingValueHandling.UseAvailable when !canChoose && !isImprecise =>
                throw refuse(
                    "--missing use", plan.Algorithm, Algorithm.All.Where(other => other.HasOption(Property)).Append(Algorithm.FuzzyEM)),
            MissingValueHandling.SkipRow when isImprecise => throw ToolException.Usage("--missing skip does not apply to fuzzy-em."),
            null or MissingValueHandling.UseAvailable when canChoose => plan.With(Property, MissingValueHandling.UseAvailable),

            // Skipping is set outright, because on prepared features the trainer would otherwise use the rows.
            _ when canChoose => plan.With(Property, MissingValueHandling.SkipRow),
            _ => plan.With(Property, null),
        };
    }

    /// <summary>Validates the options by creating a trainer, which checks them in its constructor.</summary>
    private static void ValidateOptions(TrainerPlan plan)
    {
        try
        {
            plan.With(nameof(FixedCountClusteringOptions.NumberOfClusters), 1).For(plan.Algorithm).Create(new MLContext(), null, default);
        }
        catch (ArgumentException error)
        {
            throw ToolException.Usage(new LibraryMessages([]).Translate(error));
        }
    }

    /// <summary>
    /// Throws if <c>--criterion</c> is given although no sweep will choose the count, or if it is BIC or AIC and the swept algorithm has no
    /// likelihood.
    /// </summary>
    private static void CheckCriterion(FitRequest request)
    {
        var algorithm = request.Trainer.Algorithm;
        if (request.Criterion is not { } criterion)
            return;
        if (request.Count is not null)
            throw ToolException.Usage("--criterion chooses the count, but --clusters gives it. Give a range, or leave one of them out.");
        if (request is { Known: not null, MinCount: null, MaxCount: null })
        {
            throw ToolException.Usage(
                "With --known the count is that of the classes. Give a range with --clusters, or leave --criterion out.");
        }

        if (algorithm.FindsCount)
            throw ToolException.Usage($"--criterion does not apply to {algorithm.Name}, which finds its own count.");

        static bool HasLikelihood(Algorithm algorithm) => algorithm.SweepAdvice?.Criterion == ClusterCountCriterion.Bic;
        if (criterion is ClusterCountCriterion.Bic or ClusterCountCriterion.Aic && !HasLikelihood(algorithm))
            throw Inapplicable($"--criterion {Words.KebabCase($"{criterion}")}", algorithm, Algorithm.All.Where(HasLikelihood));
    }
}
