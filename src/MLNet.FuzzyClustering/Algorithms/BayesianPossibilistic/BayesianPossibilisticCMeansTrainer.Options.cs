using MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

public sealed partial class BayesianPossibilisticCMeansTrainer
{
    /// <summary>The options of <see cref="BayesianPossibilisticCMeansTrainer"/>.</summary>
    public sealed class Options : FixedCountClusteringOptions
    {
        private const int MostLevels = 100, MostReferencePoints = 1_000_000;

        private WeightSpace? _weightSpace;

        /// <summary>
        /// The set of atoms, which are the vectors of degrees that a row may have. It may hold at most 65,536 atoms. The default is
        /// <see cref="WeightSpace.Single"/>, or <see cref="WeightSpace.Custom"/> if <see cref="Atoms"/> are given.
        /// </summary>
        public WeightSpace WeightSpace
        {
            get => _weightSpace ?? (Atoms is null ? WeightSpace.Single : WeightSpace.Custom);
            set => _weightSpace = value;
        }

        /// <summary>
        /// The parameter λ, in 1 / the squared units of the feature column, from 1e-300 to 1e300. At a degree of 1, a cluster has the
        /// variance 1 / (2λ) in each feature. The default, null, learns it. The weight spaces Grid, Sampled and Custom cannot learn λ, and
        /// take it from a fit in <see cref="WeightSpace.Single"/>.
        /// </summary>
        public double? Lambda { get; set; }

        /// <summary>
        /// The number of levels that a degree above 0 can take, from 1 to 100. They are evenly spaced up to 1. The default is 5, which is a
        /// step of 0.2.
        /// </summary>
        public int NumberOfLevels { get; set; } = 5;

        /// <summary>
        /// The number of atoms in <see cref="WeightSpace.Sampled"/>, 2 or more. It includes the atom whose degrees are all 0. The default
        /// is 1,000.
        /// </summary>
        public int NumberOfSampledAtoms { get; set; } = 1000;

        /// <summary>Your own atoms, each of which has a degree in [0, 1] for each cluster. The default is null.</summary>
        public double[][]? Atoms { get; set; }

        /// <summary>
        /// The prior probability of each of the <see cref="Atoms"/>, above 0. The values are scaled to a sum of 1, so only their ratios
        /// count. The default, null, gives equal probabilities.
        /// </summary>
        public double[]? AtomWeights { get; set; }

        /// <summary>
        /// The number of points that are drawn uniformly from a box around the rows, from 1 to 1,000,000. It is L in the manuscript
        /// "Bayesian Possibilistic C-Means Clustering". In the weight spaces Grid, Sampled and Custom, each atom's normalizer is averaged
        /// over these points as well as over the rows. The default, null, uses no such points.
        /// </summary>
        public int? NumberOfReferencePoints { get; set; }

        /// <summary>
        /// The name of the output column that holds the probability that a row belongs to no cluster. The default is "Noise".
        /// </summary>
        public string NoiseColumnName { get; set; } = DefaultNoiseColumnName;

        /// <summary>The name of an output column that holds each row's log density. The default, null, adds no such column.</summary>
        public string? LogDensityColumnName { get; set; }

        /// <summary>
        /// Whether the model has the manuscript's form, with a fixed prior, which <see cref="FixedPriorAlgorithm"/> fits.
        /// </summary>
        internal bool HasFixedPrior => WeightSpace is not (WeightSpace.Single or WeightSpace.Pairs);

        private protected override OutputColumn[] AdditionalOutputs => LogDensityColumnName is null
            ? [new(OutputKind.Noise, NoiseColumnName)]
            : [new(OutputKind.Noise, NoiseColumnName), new(OutputKind.LogDensity, LogDensityColumnName)];

        internal AtomSet CreateAtoms(Random random) => WeightSpace switch
        {
            WeightSpace.Grid => AtomSet.Grid(NumberOfClusters, NumberOfLevels),
            WeightSpace.Sampled => AtomSet.Sampled(NumberOfClusters, NumberOfSampledAtoms, random),
            WeightSpace.Custom => AtomSet.FromVectors(NumberOfClusters, Atoms!),
            _ => AtomSet.Sparse(NumberOfClusters, NumberOfLevels, WeightSpace == WeightSpace.Pairs),
        };

        /// <summary>
        /// Returns each atom's fixed prior probability: the atom weights scaled to a sum of 1, or equal probabilities without them.
        /// </summary>
        internal double[] GetPriors(int atoms)
        {
            double largest = AtomWeights?.Max() ?? 1;
            double[] weights = [.. AtomWeights?.Select(weight => Math.Max(weight / largest, 1e-300)) ?? Enumerable.Repeat(1.0, atoms)];
            double total = weights.Sum();
            return Array.ConvertAll(weights, weight => weight / total);
        }

        internal override FuzzyClusteringOptions Copy()
        {
            var copy = (Options)base.Copy();
            (copy.Atoms, copy.AtomWeights) = (Atoms?.Select(atom => atom?.ToArray()!).ToArray(), AtomWeights?.ToArray());
            return copy;
        }

        internal override void ContinueFrom(PreviousModel previous)
        {
            if (previous.IsUpdate)
                throw previous.CannotUpdate("its density of noise depends on the extent of all the rows");
            base.ContinueFrom(previous);
            var space = ((BayesianPossibilisticCMeansModel)previous.Model).WeightSpace;
            _weightSpace ??= Atoms is null ? space : null;
            PreviousModel.RequireSame(nameof(WeightSpace), WeightSpace, space);
        }

        internal override void Check()
        {
            base.Check();
            CheckEnum(WeightSpace, nameof(WeightSpace));
            Require(
                Lambda is null or (>= 1e-300 and <= 1e300), nameof(Lambda), Lambda ?? 0,
                "Set it to a number from 1e-300 to 1e300, or leave it null to learn it.");
            Require(NumberOfLevels is >= 1 and <= MostLevels, nameof(NumberOfLevels), NumberOfLevels, "It must be from 1 to 100.");
            Require(NumberOfSampledAtoms >= 2, nameof(NumberOfSampledAtoms), NumberOfSampledAtoms, "Set it to 2 or more.");
            Require(
                NumberOfReferencePoints is null || (HasFixedPrior && NumberOfReferencePoints is >= 1 and <= MostReferencePoints),
                nameof(NumberOfReferencePoints), NumberOfReferencePoints ?? 0,
                "Leave it null or, with a WeightSpace of Grid, Sampled or Custom, set it to from 1 to 1,000,000.");
            CheckAtoms();
            CheckSize();
        }

        private void CheckAtoms()
        {
            if (Atoms is null == (WeightSpace == WeightSpace.Custom))
            {
                throw OptionError(nameof(Atoms), $"is {(Atoms is null ? "null" : "given")}, but WeightSpace is {WeightSpace}. "
                    + "Atoms go with Custom alone.");
            }

            if (AtomWeights is not null && AtomWeights.Length != Atoms?.Length)
            {
                throw OptionError(
                    nameof(AtomWeights), $"has {MessageFormat.Count(AtomWeights.Length, "value")}, but needs one for each of the Atoms.");
            }

            foreach (double weight in AtomWeights ?? [])
                RequirePositive(weight, nameof(AtomWeights));
            if (Atoms is null)
                return;

            int bad = Array.FindIndex(Atoms, atom => atom?.Length != NumberOfClusters || !atom.All(degree => degree is >= 0 and <= 1));
            if (bad >= 0)
            {
                throw OptionError(nameof(Atoms), $"has no atom at [{bad}]. Give a degree in [0, 1] for each cluster. "
                    + $"NumberOfClusters is {NumberOfClusters}.");
            }

            int unused = Enumerable.Range(0, NumberOfClusters).FirstOrDefault(c => Atoms.All(atom => atom[c] == 0), -1);
            if (unused >= 0)
                throw OptionError(nameof(Atoms), $"has no degree above 0 in slot {unused} (counted from 0). Give each cluster an atom.");
        }

        private void CheckSize()
        {
            double clusters = NumberOfClusters, singles = 1 + (clusters * NumberOfLevels), atoms = WeightSpace switch
            {
                WeightSpace.Single => singles,
                WeightSpace.Pairs => singles + (clusters * (clusters - 1) / 2 * NumberOfLevels * NumberOfLevels),
                WeightSpace.Grid => Math.Pow(NumberOfLevels + 1, clusters),
                WeightSpace.Sampled => NumberOfSampledAtoms,
                _ => Atoms!.Length,
            };
            if (atoms <= AtomSet.MostAtoms)
                return;

            double megabytes = atoms * Panel.Height * sizeof(float) / (1 << 20);
            string size = atoms < 1e15
                ? $"{MessageFormat.Count((long)atoms, "atom")}, which would take "
                    + $"{MessageFormat.Count((long)megabytes, "megabyte")} on each thread"
                : "more than 1e15 atoms";
            string advice = WeightSpace switch
            {
                WeightSpace.Grid => "Use Single or Pairs, which grow slowly with the clusters, or Sampled, or lower NumberOfLevels.",
                WeightSpace.Pairs => "Use Single, or lower NumberOfLevels.",
                WeightSpace.Single => "Lower NumberOfLevels.",
                WeightSpace.Sampled => "Lower NumberOfSampledAtoms.",
                _ => "Give fewer Atoms.",
            };
            throw OptionError(
                nameof(WeightSpace), $"is {WeightSpace}, and for {MessageFormat.Count(NumberOfClusters, "cluster")} it has {size}. "
                + $"The limit is {MessageFormat.Count(AtomSet.MostAtoms, "atom")}. {advice}");
        }
    }
}
