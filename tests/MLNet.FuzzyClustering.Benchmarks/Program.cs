using System.Globalization;
using Distributed;
using MLNet.FuzzyClustering.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["speed", .. var names] when Workload.Select(names) is { } workloads:
        SpeedBenchmark.Run(workloads);
        return 0;
    case ["fit-speed"]:
        FitSpeedBenchmark.Run();
        return 0;
    case ["embeddings", var seed]:
        EmbeddingBenchmark.Run(Number(seed));
        return 0;
    case ["scoring-speed"]:
        ScoringSpeedBenchmark.Run();
        return 0;
    case ["start-speed"]:
        StartSpeedBenchmark.Run();
        return 0;
    case [StartSpeedBenchmark.ChildCommand, var trainer]:
        StartSpeedBenchmark.RunChild(trainer);
        return 0;
    case ["sparse"]:
        SparseBenchmark.Run();
        return 0;
    case [SparseBenchmark.ChildCommand, var trainer, var rows, var words]:
        SparseBenchmark.RunChild(trainer, Number(rows), Number(words));
        return 0;
    case ["streaming"]:
        StreamingBenchmark.Run();
        return 0;
    case [StreamingBenchmark.ChildCommand]:
        StreamingBenchmark.RunChild();
        return 0;
    case ["shards"]:
        await ShardBenchmark.RunAsync();
        return 0;
    case [LoopbackCluster.SiloCommand, .. var ports]:
        await LoopbackCluster.RunSiloAsync(ports, ShardBenchmark.Open);
        return 0;
    case ["acceleration", .. var files] when LabeledFile.AllExist(files):
        AccelerationBenchmark.Run(LabeledFile.ReadAll(files));
        return 0;
    case ["scaling"]:
        ScalingBenchmark.Run();
        return 0;
    case [ScalingBenchmark.ChildCommand, var name, var rows]:
        ScalingBenchmark.RunChild(name, Number(rows));
        return 0;
    case ["trainer-speed"]:
        TrainerSpeedBenchmark.Run();
        return 0;
    case ["imprecise-speed"]:
        ImpreciseSpeedBenchmark.Run();
        return 0;
    case ["memory", .. var names] when Workload.Select(names) is { } workloads:
        MemoryBenchmark.Run(workloads);
        return 0;
    case [MemoryBenchmark.ChildCommand, var name, var rows] when Workload.Select([name]) is [var workload]:
        MemoryBenchmark.RunChild(workload with { Rows = Number(rows) });
        return 0;
    case ["quality", .. var folder] when folder.Length <= 1:
        QualityBenchmark.Run(folder.FirstOrDefault());
        return 0;
    case ["count-quality", .. var files] when LabeledFile.AllExist(files):
        CountQualityBenchmark.Run(LabeledFile.ReadAll(files));
        return 0;
    case ["many-clusters", .. var files] when LabeledFile.AllExist(files):
        ManyClustersBenchmark.Run(LabeledFile.ReadAll(files));
        return 0;
    case ["mixtures", .. var files] when LabeledFile.AllExist(files):
        MixtureQualityBenchmark.Run(LabeledFile.ReadAll(files));
        return 0;
    case ["warnings", .. var files] when LabeledFile.AllExist(files):
        WarningBenchmark.Run(LabeledFile.ReadAll(files));
        return 0;
    case ["table-quality", .. var files] when files.All(File.Exists):
        TableQualityBenchmark.Run(files);
        return 0;
    case ["table-speed"]:
        TableSpeedBenchmark.Run();
        return 0;
    case ["any-shape", var folder, .. var files] when Directory.Exists(folder) && LabeledFile.AllExist(files):
        AnyShapeBenchmark.Run(folder, LabeledFile.ReadAll(files));
        return 0;
    case ["any-shape"]:
        AnyShapeBenchmark.Run(folder: null, LabeledFile.ReadAll([]));
        return 0;
    case ["any-shape-speed"]:
        AnyShapeSpeedBenchmark.Run();
        return 0;
    case ["drift", var repeats, "tuning" or "unseen"]:
        DriftBenchmark.Run(Number(repeats), isUnseen: args[2] == "unseen");
        return 0;
    case ["drift", var repeats, "million"]:
        DriftBenchmark.RunMillion(Number(repeats));
        return 0;
    case ["updates"]:
        UpdateBenchmark.Run();
        return 0;
    case ["known-labels", .. var files] when LabeledFile.AllExist(files):
        KnownLabelBenchmark.Run(LabeledFile.ReadAll(files));
        return 0;
    case ["images"]:
        ImageBenchmark.Run();
        return 0;
    case ["medoids"]:
        MedoidBenchmark.Run();
        return 0;
    case ["count-speed"]:
        CountSpeedBenchmark.Run();
        return 0;
    case ["tool-speed"]:
        ToolSpeedBenchmark.Run();
        return 0;
    case [ToolSpeedBenchmark.ChildCommand, var file, var clusters, var isCached]:
        ToolSpeedBenchmark.RunChild(file, Number(clusters), bool.Parse(isCached));
        return 0;
    default:
        Console.Error.WriteLine($"""
            Usage:
              speed [WORKLOAD...]       time of an iteration, beside e1071 and scikit-learn
              fit-speed                 time of a whole default fit, beside KMeans
              embeddings SEED           whole fits of generated embeddings, beside scikit-learn and faiss
              scoring-speed             time and allocations of scoring, beside KMeans
              start-speed               time of a small fit in a new process, beside KMeans
              sparse                    time and memory on featurized text, beside KMeans
              streaming                 a fit of more rows than the heap can hold
              shards                    time and bytes of an iteration on two silos, beside one process
              acceleration [FILE...]    iterations and optima with Accelerate and without
              scaling                   time and memory at ten times the rows, for every trainer, the evaluators and the sweep
              trainer-speed             time of an iteration of every trainer, on one workload
              imprecise-speed           the same for fuzzy EM, beside plain loops
              memory [WORKLOAD...]      peak memory of a fit
              quality [FOLDER]          what default options find; FOLDER holds multiple-features.csv
              count-quality [FILE...]   how well the count is chosen
              many-clusters [FILE...]   the same for many clusters, embeddings and a rare cluster
              mixtures [FILE...]        what the elliptical trainers find, beside scikit-learn
              warnings [FILE...]        how often each warning comes with a bad fit, and with a good one
              table-quality [FILE...]   what is found after FeaturizeTable, beside standardizing and one-hot encoding
              table-speed               time of FeaturizeTable, beside the stock encoder and normalizer
              any-shape [DIR FILE...]   what the graph and AutoClustering find; DIR has sets with columns label_1 onward, 0 for noise
              any-shape-speed           time of the graph beside HDBSCAN, and of AutoClustering beside AutoFuzzyCMeans
              drift REPEATS SET         false alarms and power of EvaluateDrift; SET is tuning, unseen or million
              updates                   ten updates beside one fit, and the cluster numbers that retraining keeps
              known-labels [FILE...]    what the labels of a fifth of the rows add, and what they cost
              images                    right pixels with and without their neighbors, and the time of a large picture
              medoids                   time of FuzzyCMedoids, beside FuzzyCMeans
              count-speed               time of AutoFuzzyCMeans and the evaluators, beside KMeans and Evaluate
              tool-speed                time of fuzzyclust on a large file, beside LoadFromTextFile and KMeans
            Workloads: {string.Join(", ", Workload.All.Select(workload => workload.Name))}. The default is all.
            A FILE is a CSV with a header, and the class last. It is standardized unless it comes after {LabeledFile.AsIs}.
            """);
        return 2;
}

static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
