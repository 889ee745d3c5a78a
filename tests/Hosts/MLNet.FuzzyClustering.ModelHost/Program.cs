// Scores a binary data file with a saved model. It names no type of the library, so ML.NET has to find the loader by itself.
// Arguments: the model, the input, the output.
var ml = new MLContext();
var model = ml.Model.Load(args[0], out _);
using var output = File.Create(args[2]);
ml.Data.SaveAsBinary(model.Transform(ml.Data.LoadFromBinary(args[1])), output);
