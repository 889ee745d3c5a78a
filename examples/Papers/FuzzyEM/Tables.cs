using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Microsoft.ML;
using MLNet.FuzzyClustering;
using static MLNet.FuzzyClustering.CovarianceType;

namespace Papers.FuzzyEM;

internal static class Tables
{
    private const int RowCount = 300, Restarts = 20;
    private const double Ramp = 2;

    /// <summary>Table 1, with each component's covariance between its two features.</summary>
    private static readonly (Component Component, double Covariance)[] Truth =
        [(new(0.3, -2, -2, 2.5, 0.75), 0.25), (new(0.4, -1, 1, 2, 1.5), 0), (new(0.3, 2, -2, 1.25, 1), -0.25)];

    private static readonly Result[] Published =
    [
        new(2, Spherical, -969.1, 0.7984, [new(0.41, -2, -1.58, 1.37), new(0.28, -0.75, 1.49, 1.06), new(0.31, 1.74, -2.04, 0.75)]),
        new(2, Diagonal, -963.8, 0.9136,
            [new(0.31, -1.94, -2.15, 1.78, 0.39), new(0.41, -1, 0.94, 1.59, 1.53), new(0.28, 1.82, -2.11, 0.79, 0.6)]),
        new(3, Spherical, -587.7, 0.6937, [new(0.49, -1.71, -1.26, 1.29), new(0.21, -0.63, 1.73, 0.59), new(0.3, 1.7, -1.9, 0.63)]),
        new(3, Diagonal, -585, 0.6536,
            [new(0.53, -1.27, -1.5, 1.99, 0.73), new(0.25, -0.86, 1.63, 1.05, 0.48), new(0.22, 2.02, -2.06, 0.27, 0.73)]),
        new(4, Spherical, -622.1, 0.7913, [new(0.37, -2.16, -1.54, 1.14), new(0.31, 0.78, 1.16, 1.18), new(0.32, 1.47, -1.97, 0.83)]),
        new(4, Diagonal, -620.9, 0.8427,
            [new(0.34, -2.19, -1.62, 1.27, 0.95), new(0.33, -0.82, 1.09, 1.23, 1.19), new(0.33, 1.38, -2, 1.11, 0.64)]),
    ];

    public static void Run(Settings settings)
    {
        Print.Section("Tables 2 to 4: three Gaussians behind trapezoids", $"""
            A core reaches up to r from the precise value, and each ramp up to 2 further. Table 2 has r = 0.5 and Table 3 has r = 2. Table 4
            adds a prior of m0 = 2 and λ = 2 to Table 3. The Rand index is against the Bayes classes of the precise values. The paper has
            one draw of {RowCount} rows, and ours are over {settings.Draws}, each with {Restarts} restarts.
            """);
        var (ml, random) = settings.Start();
        var ours = Enumerable.Range(0, settings.Trials).SelectMany(_ => RunDraw(ml, random)).ToLookup(fit => (fit.Table, fit.Type));

        static string Spread(IEnumerable<double> values, string format) =>
            values.Mean().ToString(format, null) + (values.Count() > 1 ? $" ± {values.StandardDeviation().ToString(format, null)}" : "");
        Print.Table(
            ["table", "model", "log L, paper", "ours", "Rand, paper", "ours", "mean variance, paper", "ours", "fits with a warning"],
            Published.Select(paper => (Paper: paper, Fits: ours[(paper.Table, paper.Type)])).Select(string[] (line) =>
            [
                $"{line.Paper.Table}", $"{line.Paper.Type}", $"{line.Paper.LogLikelihood:F1}",
                Spread(line.Fits.Select(fit => fit.LogLikelihood), "F1"), $"{line.Paper.Rand:F2}",
                Spread(line.Fits.Select(fit => fit.Rand), "F2"), $"{line.Paper.MeanVariance:F2}",
                Spread(line.Fits.Select(fit => fit.MeanVariance), "F2"), $"{line.Fits.Count(fit => fit.HasWarning)}",
            ]));
        Print.Table(
            ["table", "model", "component", "proportion, mean and variances: true", "paper", "ours, the medians"],
            Published.SelectMany(paper => paper.Components.Select(string[] (component, c) =>
            [
                $"{paper.Table}", $"{paper.Type}", $"{c + 1}", $"{Truth[c].Component}", $"{component}",
                $"{Component.Median([.. ours[(paper.Table, paper.Type)].Select(fit => fit.Components[c])])}",
            ])));
    }

    /// <summary>All three tables share the precise values, and the last two their trapezoids.</summary>
    private static IEnumerable<Result> RunDraw(MLContext ml, Random random)
    {
        double[][] precise = [.. Enumerable.Range(0, RowCount).Select(_ => DrawRow(random))];
        IDataView Fuzzify(double r) => FuzzyRow.Load(ml, Array.ConvertAll(precise, row => new FuzzyRow(
            Array.ConvertAll(row, value => Blur(random, value, r)), $"{Enumerable.Range(0, Truth.Length).MaxBy(c => Joint(c, row))}")));
        var (sharp, vague) = (Fuzzify(0.5), Fuzzify(2));

        return Published.Select(paper =>
        {
            var (options, data) = (FuzzyRow.Options(Truth.Length), paper.Table == 2 ? sharp : vague);
            (options.CovarianceType, options.NumberOfRestarts) = (paper.Type, Restarts);
            if (paper.Table == 4)
                (options.PriorDegreesOfFreedom, options.PriorScales) = (2, [2]);
            var stage = ml.Clustering.Trainers.FuzzyEM(options).Fit(data);
            double rand = FuzzyRow.Compare(ml, stage, data).RandIndex;
            return new Result(paper.Table, paper.Type, stage.Model.LogLikelihood, rand, Match(stage.Model))
            {
                HasWarning = stage.Model.Summary.Warnings.Count > 0,
            };
        });
    }

    private static double[] DrawRow(Random random)
    {
        var (source, covariance) = Truth[Categorical.Sample(random, [.. Truth.Select(part => part.Component.Proportion)])];
        double x = Normal.Sample(random, source.X, Math.Sqrt(source.VarianceX));
        return [x, SecondGivenFirst(source, covariance, x, random).Sample()];
    }

    private static Normal SecondGivenFirst(Component source, double covariance, double x, Random? random = null) => Normal.WithMeanVariance(
        source.Y + (covariance / source.VarianceX * (x - source.X)), source.VarianceY - (covariance * covariance / source.VarianceX),
        random);

    private static double Joint(int component, double[] row)
    {
        var (source, covariance) = Truth[component];
        return source.Proportion * Normal.PDF(source.X, Math.Sqrt(source.VarianceX), row[0])
            * SecondGivenFirst(source, covariance, row[0]).Density(row[1]);
    }

    /// <summary>Equation 35 as it must have been meant. As printed, it gives knots that are out of order.</summary>
    private static Trapezoid Blur(Random random, double value, double r)
    {
        double lower = value - (r * random.NextDouble()), upper = value + (r * random.NextDouble());
        return new(lower - (Ramp * random.NextDouble()), lower, upper, upper + (Ramp * random.NextDouble()));
    }

    /// <summary>The clusters in the order that puts them nearest to the true components.</summary>
    private static Component[] Match(FuzzyEMModel model)
    {
        Component[] found = [.. model.Centers.Select((center, c) =>
            new Component(model.Proportions[c], center[0], center[1], model.Variances[c][0], model.Variances[c][1]))];
        return Enumerable.Range(0, 3).SelectMany(first => Enumerable.Range(1, 2).Select(
                step => new[] { found[first], found[(first + step) % 3], found[(first + (2 * step)) % 3] }))
            .MinBy(order => order.Zip(Truth, (own, part) => double.Hypot(own.X - part.Component.X, own.Y - part.Component.Y)).Sum())!;
    }

    private sealed record Result(int Table, CovarianceType Type, double LogLikelihood, double Rand, Component[] Components)
    {
        public bool HasWarning { get; init; }

        public double MeanVariance => Components.Average(component => (component.VarianceX + component.VarianceY) / 2);
    }

    private sealed record Component(double Proportion, double X, double Y, double VarianceX, double VarianceY)
    {
        public Component(double proportion, double x, double y, double variance)
            : this(proportion, x, y, variance, variance)
        {
        }

        public static Component Median(Component[] all) => new(
            all.Select(c => c.Proportion).Median(), all.Select(c => c.X).Median(), all.Select(c => c.Y).Median(),
            all.Select(c => c.VarianceX).Median(), all.Select(c => c.VarianceY).Median());

        public override string ToString() => $"{Proportion:F2} ({X,5:F2}, {Y,5:F2}) ({VarianceX:F2}, {VarianceY:F2})";
    }
}
