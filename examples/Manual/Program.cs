using Manual;
using Microsoft.ML;

// The code of the README and of the pages in docs, compiled and run. A test holds that each block there is a quotation of an example.
Environment.CurrentDirectory = AppContext.BaseDirectory;
var ml = new MLContext(seed: 1);
var data = ml.Data.LoadFromTextFile<Flower>("data/iris.csv", ',', hasHeader: true);

Tables.Run(ml);
Trainers.Run(ml, data);
SideInformation.Run(ml, data);
Pipelines.Run(ml, data);
Evaluation.Run(ml, data);
Warnings.Run(ml, data);
Files.Run(ml, data);
Migration.Run(ml);
Lifecycle.Run(ml, data);

IDataView withBounds = ml.Data.LoadFromEnumerable(ml.Data.CreateEnumerable<Flower>(data, reuseRowObject: false).Select(BlurredFlower.Of));
foreach (var example in TrainerExamples.All)
    example(ml, withBounds);
foreach (var example in EvaluationExamples.All)
    example(ml, data);
foreach (var example in DataExamples.All)
    example(ml);
