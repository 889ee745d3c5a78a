using System.Reflection;

namespace MLNet.FuzzyClustering.Tests.Conformance;

/// <summary>How every trainer is made, and what it does with bad options.</summary>
public sealed class CatalogConformanceTests
{
    public static TheoryData<string> Trainers => [.. Subject.CatalogMethods.Select(method => method.Name).Distinct()];

    public static TheoryData<string> Subjects => Subject.Names();

    [Fact]
    public void EveryTrainerOfTheLibraryIsASubject()
    {
        Type[] transforms = [typeof(TableFeaturizingEstimator)];
        var trainers = typeof(FuzzyClusteringCatalog).Assembly.GetExportedTypes().Except(transforms)
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IEstimator<ITransformer>))).Select(type => type.Name).ToList();

        Assert.Contains(nameof(AutoFuzzyCMeansTrainer), trainers);
        Assert.Equal(trainers.Order(), Subject.All.Values.Select(subject => $"{subject.Method.Name}Trainer").Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(Trainers))]
    public void TheTwoOverloadsHaveTheSameDefaults(string name)
    {
        var subject = Subject.All[name];
        var data = Conforms.Blobs.AsSingles();
        var brief = Assert.Single(Subject.CatalogMethods, method => method.Name == name && method.GetParameters()[1].IsOptional);
        object?[] arguments = [new MLContext(seed: 1).Clustering.Trainers, .. brief.GetParameters().Skip(1).Select(p => p.DefaultValue)];

        var fromArguments = (IEstimator<FuzzyClusteringTransformer>)brief.Invoke(null, arguments)!;
        var fromOptions = subject.Create((FuzzyClusteringOptions)Activator.CreateInstance(subject.OptionsType)!);

        Conforms.Same(fromOptions.Fit(data), fromArguments.Fit(data), data);
    }

    /// <summary>
    /// Each option that is a number, an enum or an array gets a value that none can take, so a new one cannot go unchecked.
    /// </summary>
    [Theory]
    [MemberData(nameof(Subjects))]
    public void AnImpossibleValueOfAnyOptionIsRefusedByName(string name)
    {
        var subject = Subject.All[name];
        var cases = subject.OptionsType.GetProperties().SelectMany(option => Impossible(option).Select(value => (option, value))).ToList();

        Assert.True(cases.Count > 10);
        Assert.All(cases, bad => Expect.Error<ArgumentException>(
            () => subject.Create(3, options => bad.option.SetValue(options, bad.value)), bad.option.Name));
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void EachOutputCanBeRenamedButNotToTheNameOfAnother(string name)
    {
        var (subject, data) = (Subject.All[name], Conforms.Blobs.AsSingles());
        var usual = Conforms.Outputs(subject.Fit(data, 3), data);

        var renamed =
            subject.Fit(data, 3, options => usual.Keys.ToList().ForEach(key => Subject.TrySet(options, $"{key}ColumnName", $"My{key}")));

        Assert.Equal(usual.ToDictionary(entry => $"My{entry.Key}", entry => entry.Value), Conforms.Outputs(renamed, data));
        foreach (string option in usual.Keys.Where(key => key != "Score").Select(key => $"{key}ColumnName"))
        {
            Expect.Error<ArgumentException>(() =>
                subject.Create(3, options => Subject.TrySet(options, option, "Score")), option, "'Score'");
            Expect.Error<ArgumentException>(() => subject.Create(3, options => Subject.TrySet(options, option, " ")), option, "blank");
        }
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void LaterChangesToTheOptionsDoNotReachTheTrainer(string name)
    {
        var (subject, data) = (Subject.All[name], Conforms.Blobs.AsSingles());
        var options = subject.CreateOptions(1);
        double[] center = [5, 5, 5], single = [1], firstRow = [1, 0, 0];
        Subject.TrySet(options, "InitialCenters", new[] { center });
        Subject.TrySet(options, "InitialCovariances", new double[][][] { [firstRow, [0, 1, 0], [0, 0, 1]] });
        if (options is BayesianPossibilisticCMeansTrainer.Options bayesian)
            (bayesian.WeightSpace, bayesian.Atoms) = (WeightSpace.Custom, [single]);
        foreach (var option in subject.OptionsType.GetProperties().Where(option => option.PropertyType == typeof(double[])))
            option.SetValue(options, single);
        var trainer = subject.Create(options);
        var before = trainer.Fit(data);

        options.FeatureColumnName = "Gone";
        center[0] = single[0] = firstRow[0] = double.NaN;

        Conforms.Same(before, trainer.Fit(data), data);
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void DataThatCannotBeTrainedOnIsRefusedWithItsCause(string name)
    {
        var subject = Subject.All[name];
        double[][] rows = [[1, 2], [1, 2], [4, 3]], missing = [[double.NaN, subject.UsesMissingValues ? double.NaN : 1]];

        Expect.Error<InvalidOperationException>(() => subject.Fit(rows.AsSingles(), 3), "NumberOfClusters is 3", "2 distinct rows");
        Expect.Error<InvalidOperationException>(() => subject.Fit(missing.AsSingles(), 1), "no usable rows", "NaN");
        Expect.Error<InvalidOperationException>(
            () => subject.Fit(rows.AsSingles([1, -1, 1]), 2, options => options.ExampleWeightColumnName = "Weight"), "Row 1", "-1");
        Expect.Error<ArgumentOutOfRangeException>(
            () => subject.Fit(rows.AsSingles(), 2, options => options.FeatureColumnName = "Gone"), "'Gone' is not in the data");
    }

    private static object[] Impossible(PropertyInfo option) => ValueType(option) switch
    {
        var type when type == typeof(double) => [double.NaN, double.NegativeInfinity],
        var type when type == typeof(int) && option.Name != nameof(FuzzyClusteringOptions.Seed) => [0, -1],

        // This one has a value for each feature, so only the data can refuse a length.
        _ when option.Name == nameof(FuzzyEMTrainer.Options.PriorScales) =>
            [Array.Empty<double>(), new[] { double.NaN }, new double[] { 1, 0 }],
        var type when type == typeof(double[]) =>
            [Array.Empty<double>(), new[] { double.NaN }, new double[] { 1, 1 }, new double[] { 1, 2, 3 }],
        { IsArray: true } type => [Array.CreateInstanceFromArrayType(type, 0), Array.CreateInstanceFromArrayType(type, 3)],
        { IsEnum: true } type => [Enum.ToObject(type, 99)],
        _ => [],
    };

    private static Type ValueType(PropertyInfo option) => Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType;
}
