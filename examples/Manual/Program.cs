using Manual;
using Microsoft.ML;

// The code of the README and of the pages in docs, compiled and run. A test holds that each block there is a quotation of an example.
Environment.CurrentDirectory = AppContext.BaseDirectory;
var ml = new MLContext(seed: 1);
var data = ml.Data.LoadFromTextFile<Flower>("data/iris.csv", ',', hasHeader: true);

Readme.Run();
Tables.Run(ml);
Trainers.Run(ml, data);
SideInformation.Run(ml, data);
Pipelines.Run(ml, data);
Evaluation.Run(ml, data);
Warnings.Run(ml, data);
Files.Run(ml, data);
Lifecycle.Run(ml, data);
Migration.Run(ml);
