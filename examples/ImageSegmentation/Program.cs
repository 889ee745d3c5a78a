using ImageSegmentation;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

// Segments a picture by its colors, with and without the neighbors of each pixel, and writes the segments and memberships as pictures.
int clusters = 3;
bool hasBadCount = args is [_, var count, ..] && (!int.TryParse(count, out clusters) || clusters < 2);
if (args.Length > 3 || hasBadCount || (args is [var named, ..] && !File.Exists(named)))
{
    Console.Error.WriteLine("Give the path of an existing picture, then optionally the number of segments and a folder for the results.");
    return 2;
}

string folder = Directory.CreateDirectory(args.ElementAtOrDefault(2) ?? Path.Combine(AppContext.BaseDirectory, "segments")).FullName;
string path = args is [] ? NoisyScene.Save(Path.Combine(folder, "picture.png")) : Path.GetFullPath(args[0]);
var ml = new MLContext(seed: 1);

// ExtractPixels gives one row with the whole picture, and needs ResizeImages to tell it the size.
using var image = MLImage.CreateFromFile(path);
IDataView files = ml.Data.LoadFromEnumerable([new { Path = path }]);
float[] values = ml.Transforms.LoadImages("Image", imageFolder: null, "Path")
    .Append(ml.Transforms.ResizeImages("Image", image.Width, image.Height))
    .Append(ml.Transforms.ExtractPixels("Pixels", "Image"))
    .Fit(files).Transform(files).GetColumn<float[]>("Pixels").Single();

// A row for each pixel, with the columns Features, Neighborhood, X and Y.
IDataView pixels = ml.Data.LoadFromRaster(values, image.Width, image.Height, RasterLayout.Planar);

var options = new FuzzyCMeansTrainer.Options { NumberOfClusters = clusters, NeighborhoodColumnName = "Neighborhood" };
var stage = ml.Clustering.Trainers.FuzzyCMeans(options).Fit(pixels);
int[,] labels = ml.Data.CreateLabelRaster(stage.Transform(pixels));       // [y, x], counted from 1
float[,,] memberships = ml.Data.CreateRaster(stage.Transform(pixels));    // [y, x, cluster]

var plain = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: clusters).Fit(pixels);
int[,] plainLabels = ml.Data.CreateLabelRaster(plain.Transform(pixels));

Pictures.SaveLabels(labels, stage.Model, Path.Combine(folder, "labels.png"));
Pictures.SaveLabels(plainLabels, plain.Model, Path.Combine(folder, "labels-without-neighbors.png"));
for (int cluster = 0; cluster < clusters; cluster++)
    Pictures.SaveMembership(memberships, cluster, Path.Combine(folder, $"membership-{cluster + 1}.png"));

foreach (string warning in stage.Model.Summary.Warnings)
    Console.WriteLine($"Warning: {warning}");
if (args is [])
{
    Console.WriteLine($"Without the neighbors {NoisyScene.ShareOfRightPixels(plainLabels):P1} of the pixels are in the right segment.");
    Console.WriteLine($"With them {NoisyScene.ShareOfRightPixels(labels):P1} are.");
}

Console.WriteLine($"The pictures are in {folder}");
return 0;
