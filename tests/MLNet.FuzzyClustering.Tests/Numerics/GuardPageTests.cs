using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Numerics;

/// <summary>
/// The kernels that check no bounds, on memory that begins or ends at an inaccessible page. One that strays ends the test run with an
/// access violation.
/// </summary>
[Trait("Category", "Kernel")]
public sealed class GuardPageTests
{
    /// <summary>Lengths on each side of the tiles of 2 and 4, and of the vectors of up to 16.</summary>
    private static readonly int[] Lengths = [1, 2, 3, 4, 5, 6, 7, 8, 9, 15, 16, 17, 33];

    public static TheoryData<bool> Sides => [true, false];

    public static TheoryData<string> Trainers => Subject.Names();

    [Theory]
    [MemberData(nameof(Sides))]
    public void PanelKernelsStayWithinTheirPanels(bool isGuardAfter)
    {
        foreach (var (features, points) in Lengths.SelectMany(_ => Lengths, (features, points) => (features, points)))
            VectorKernel.Run(new PanelKernels(features, points, isGuardAfter));

        // These sizes take the kernels for wide rows, in several strips with a remainder.
        VectorKernel.Run(new PanelKernels(features: 203, count: 21, isGuardAfter));
        VectorKernel.Run(new PanelKernels(features: 272, count: 24, isGuardAfter));
    }

    [Theory]
    [MemberData(nameof(Sides))]
    public void SingleRowKernelsStayWithinTheRowAndTheResults(bool isGuardAfter)
    {
        foreach (var (features, count) in Lengths.SelectMany(_ => Lengths, (features, count) => (features, count)))
        {
            using var memory = new GuardedMemory(isGuardAfter);
            double[][] points = DataSets.Uniform(count, features, seed: features);
            double[] row = [.. Enumerable.Range(0, features).Select(j => j == features - 1 ? 2.0 : 0)];
            var distances = new PointDistances(Matrix.FromRows(points));
            double[] expected = [.. points.Select(point => DataSets.SquaredDistance(point, row) / (distances.Unit * distances.Unit))];
            Span<double> dense = memory.Span<double>(count), sparse = memory.Span<double>(count);

            distances.Compute<Squared>(new(memory.Copy<double>(row), [], features), dense);
            distances.Compute<Squared>(new(memory.Copy<double>([2]), memory.Copy<int>([features - 1]), features), sparse);

            Expect.Close([expected, expected], [dense.ToArray(), sparse.ToArray()], 1e-12);
        }
    }

    /// <summary>A pass that strayed into other memory of the process would also give another model.</summary>
    [Theory]
    [MemberData(nameof(Trainers))]
    public void EveryPassOfATrainerStaysWithinItsBlocksScratchAndStatistics(string name)
    {
        var subject = Subject.All[name];
        (int Rows, int Features, int Clusters)[] sizes = [(33, 1, 1), (320, 2, 2), (319, 3, 5), (321, 5, 3), (320, 8, 4), (289, 9, 9)];
        foreach (var (rows, features, clusters) in sizes.Where(size => size.Features > 1 || !subject.IsDirectional))
        {
            double[][] values = DataSets.Uniform(rows, features, seed: rows);
            var data = values.WithKnown(row => row % 3 == 0 ? "First" : null);

            // From given centers, every pass runs on all the rows, and so with a guarded scratch panel.
            var trainer = subject.Create(clusters, options =>
            {
                (options.MaximumNumberOfIterations, options.NumberOfRestarts) = (2, 1);
                Subject.TrySet(options, nameof(Options.InitialCenters), values[..clusters]);
            });
            var expected = Conforms.Contents(trainer.Fit(data).Model);

            foreach (bool isGuardAfter in (bool[])[true, false])
            {
                var guarded = ((ISourceTrainer)trainer).Fit(
                    (options, log) => new GuardedSource(FitPreparation.OpenSource(data, options, log), isGuardAfter), default);
                Assert.Equal(expected, Conforms.Contents(guarded.Model));
            }
        }
    }

    /// <summary>Every value of the rows is 1 and every coordinate of the points 3, so that each result is a plain product.</summary>
    private readonly struct PanelKernels(int features, int count, bool isGuardAfter) : IVectorKernel
    {
        private const int Rows = Panel.Height;

        public void Run<T>() where T : struct, ILanes<T>
        {
            using var memory = new GuardedMemory(isGuardAfter);
            var points = new PackedPoints(new(count, features, [.. Enumerable.Repeat(3.0, count * features)]));
            Panel values = memory.Panel(features), weights = memory.Panel(count);
            values.Values.Fill(1);
            weights.Values.Fill(2);

            CheckDense<T>(memory, values, weights, points);
            CheckSparse(memory, weights, points);
            foreach (bool isFull in (bool[])[true, false])
                CheckEllipsoid<T>(memory, values, weights.Slice(count - 1, 1), isFull);
        }

        private static void AssertAll<TValue>(TValue expected, Span<TValue> actual) =>
            Assert.Equal([expected], actual.ToArray().Distinct());

        private void CheckDense<T>(GuardedMemory memory, Panel values, Panel weights, PackedPoints points) where T : struct, ILanes<T>
        {
            var distances = memory.Panel(points.PaddedCount);
            Span<double> sums = memory.Span<double>(count * features), totals = memory.Span<double>(count);

            PanelDistances.Compute<T, Unchanged, Squared>(values, Rows, points, distances);
            WeightedSums.Add<T, Unchanged>(values, Rows, weights, sums);
            WeightedSums.AddTotals<T>(weights, Rows, totals);

            AssertAll(4 * features, distances.Slice(0, count).Values);
            AssertAll(2 * Rows, sums);
            AssertAll(2 * Rows, totals);

            distances.Values.Clear();
            ExpandedDistances.Compute<T>(values, Rows, points, distances);
            AssertAll(4 * features, distances.Slice(0, count).Values);

            var lastOnly = memory.Panel(count);
            lastOnly.Values.Clear();
            lastOnly.Column(count - 1).Fill(1);
            if (FewWeightSums.TryAdd<T>(values, Rows, lastOnly, sums))
                AssertAll(3 * Rows, sums[^features..]);
        }

        /// <summary>Each row has only the last feature, whose coordinates and sums come last in memory.</summary>
        private void CheckSparse(GuardedMemory memory, Panel weights, PackedPoints points)
        {
            var values = new SparsePanel(
                features, [.. Enumerable.Range(0, Rows + 1)], [.. Enumerable.Repeat(features - 1, Rows)], [.. Enumerable.Repeat(1f, Rows)]);
            var (distances, stride) = (memory.Panel(count), SparseKernels.SumsStride(count));
            var sums = memory.Span<double>(stride * features);

            SparseKernels.ComputeDistances(values, Rows, points, distances);
            SparseKernels.AddWeightedSums(values, weights, sums);

            AssertAll(4 + (9 * (features - 1)), distances.Values);
            AssertAll(2 * Rows, sums.Slice(stride * (features - 1), count));
        }

        private void CheckEllipsoid<T>(GuardedMemory memory, Panel values, Panel weights, bool isFull) where T : struct, ILanes<T>
        {
            var identity = Covariance.TryCreate(LowerTriangle.Of(features, isFull, (i, j) => i == j ? 1 : 0))!;
            var ellipsoid = Ellipsoid.Of([.. Enumerable.Repeat(3.0, features)], identity);
            Panel distances = memory.Panel(1), spare = memory.Panel(ellipsoid.SpareColumns);
            var moments = memory.Span<double>(ellipsoid.MomentsLength);

            ellipsoid.ComputeDistances<T>(values, Rows, distances, spare);
            ellipsoid.AddMoments<T>(values, Rows, weights, spare, moments);

            AssertAll(4 * features, distances.Values);
            AssertAll(1.0, ellipsoid.ReadMoments(moments).Mean.AsSpan());
        }
    }
}
