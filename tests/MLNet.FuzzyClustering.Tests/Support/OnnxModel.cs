using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>A pipeline that stock ML.NET has exported, in ONNX Runtime. Its inputs that matter are Features and any Neighborhood.</summary>
internal sealed class OnnxModel : IDisposable
{
    private readonly InferenceSession _session;

    public OnnxModel(ITransformer model, IDataView data, int opset = 12)
    {
        using var stream = new MemoryStream();
        new MLContext().Model.ConvertToOnnx(model, data, opset, stream);
        using var options = new SessionOptions { IntraOpNumThreads = 1, LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR };
        _session = new(stream.ToArray(), options);
    }

    /// <summary>Scores the rows as one batch, and gives each column's values row by row.</summary>
    public Dictionary<string, double[][]> Run(double[][] rows, IEnumerable<string> columns, double[][]? neighborhoods = null)
    {
        var inputs = _session.InputMetadata.Select(input =>
        {
            int[] shape = [rows.Length, .. input.Value.Dimensions[1..]];
            double[] values = input.Key switch
            {
                "Features" => [.. rows.SelectMany(row => row)],
                "Neighborhood" => [.. neighborhoods!.SelectMany(row => row)],
                _ => new double[rows.Length],
            };
            if (input.Value.ElementType == typeof(string))
                return NamedOnnxValue.CreateFromTensor(input.Key, new DenseTensor<string>(Array.ConvertAll(values, _ => ""), shape));

            return input.Value.ElementType == typeof(float)
                ? NamedOnnxValue.CreateFromTensor(input.Key, new DenseTensor<float>(values.ToSingles(), shape))
                : NamedOnnxValue.CreateFromTensor(input.Key, new DenseTensor<double>(values, shape));
        });
        using var outputs = _session.Run([.. inputs], [.. columns.Select(column => $"{column}.output")]);
        return columns.Zip(outputs).ToDictionary(pair => pair.First, pair => pair.Second.Value switch
        {
            Tensor<uint> labels => ToRows(labels, label => label),
            var values => ToRows((Tensor<float>)values, value => value),
        });
    }

    public void Dispose() => _session.Dispose();

    private static double[][] ToRows<T>(Tensor<T> tensor, Func<T, double> convert)
    {
        Assert.Equal(2, tensor.Rank);
        return [.. tensor.Select(convert).Chunk(tensor.Dimensions[1])];
    }
}
