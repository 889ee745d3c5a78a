using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>Formats a model of any kind as plain text: its settings, its centers, and how training ended.</summary>
internal static class ModelText
{
    private const int MostClusters = 20, MostFeatures = 10;

    public static string Format(FuzzyClusteringModel model)
    {
        // A model's own properties that are single values are what it was fitted with, or what it chose.
        string[] settings =
        [
            .. from property in model.GetType().GetProperties()
               where property.DeclaringType != typeof(FuzzyClusteringModel) && property.GetIndexParameters() is []
               let value = property.GetValue(model)
               where value is Enum or long or (double and not double.NaN)
               orderby property.Name
               select $"{property.Name} = {(value is double number ? MessageFormat.Number(number, digits: 5) : value)}",
        ];
        int shown = Math.Min(model.NumberOfFeatures, MostFeatures);
        bool isCut = shown < model.NumberOfFeatures || model.NumberOfClusters > MostClusters;
        return MessageFormat.Lines(
        [
            $"{model.GetType().Name}: {MessageFormat.Count(model.NumberOfClusters, "cluster")} in "
                + MessageFormat.Count(model.NumberOfFeatures, "feature"),
            .. settings is [] ? [] : new[] { string.Join(", ", settings) },
            $"{(isCut ? "The first values of the centers" : "Centers")}, in the units of the feature column:",
            MessageFormat.Table(
                [.. model.Centers.Take(MostClusters).Select(string[] (center, c) =>
                    [
                        MessageFormat.Shorten(model.ClusterNames[c]),
                        .. center.Take(shown).Select(value => MessageFormat.Number(value, digits: 4)),
                    ])],
                alignsRight: column => column > 0),
            model.Summary.ToString(),
        ]);
    }
}
