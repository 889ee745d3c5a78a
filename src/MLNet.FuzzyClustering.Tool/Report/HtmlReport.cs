using MLNet.FuzzyClustering.Tool.Modeling;
namespace MLNet.FuzzyClustering.Tool.Report;
internal static class HtmlReport { public static void Write(Fit fit, Stream destination, Job job) => throw new NotSupportedException($"{fit}{destination}{job}"); }
