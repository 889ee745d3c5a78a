using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Training;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>Builds the report's tables. Each has a limit on its size, so that the page stays small.</summary>
internal static class ReportTables
{
    private const int MaxClusters = 100, MaxClasses = 20, AmbiguousRows = 12, ShownColumns = 6;

    // The widths of a cell and of a row in the table of ambiguous rows, in characters.
    private const int CellLength = 24, RowLength = 80;

    /// <summary>
    /// Returns a cluster's name with a dot in its color. <paramref name="cluster"/> is numbered from 0, and the name from 1.
    /// </summary>
    public static Html Chip(int cluster) => Chip(cluster, "Cluster ");

    public static Html Sizes(Scores scores, Profiles profiles) => Table(
        "sizes",
        $"<th></th><th>Rows</th><th>Share</th><th class=\"text\">What sets it apart, in standard deviations from the mean</th>",
        Clusters(scores).Select(c => Html.Of($"""
            <th class="text">{Chip(c)}</th><td>{scores.Sizes[c]:N0}</td><td>{Words.Percent((double)scores.Sizes[c] / scores.RowCount)}</td>
            <td class="text wraps">{profiles.Describe(c)}</td>
            """)));

    /// <summary>
    /// Builds the table of the centers, with a row for each of the given features. A cell is tinted orange if the center is above the mean
    /// of all rows, and blue if it is below.
    /// </summary>
    public static Html Centers(Fit fit, Profiles profiles, int[] features)
    {
        Html Cell(int c, int j)
        {
            double deviation = profiles.Deviations[c][j];

            // The last two hexadecimal digits are the opacity, which grows to 100 of 255 at 2.5 standard deviations.
            string tint = $"{Chart.Css(deviation > 0 ? Chart.Highlight : Chart.Accent)}{(int)(40 * Math.Min(2.5, Math.Abs(deviation))):x2}";
            return $"<td style=\"background:{tint}\">{SummaryText.Center(fit, c, j)}</td>";
        }

        var clusters = Clusters(fit.Outcome.Scores);
        return Table(
            "centers",
            $"{Headers(fit.Outcome.Scores)}<th>All rows</th>",
            features.Select(j => Html.Of($"""
                <th class="text">{Words.Shorten(fit.Outcome.Features[j])}</th>{Html.Join(clusters.Select(c => Cell(c, j)))}
                <td>{Words.Number(fit.Space.Spreads[j].Mean, fit.Space.Spreads[j].Deviation)}</td>
                """)));
    }

    /// <summary>Builds the contingency table, which counts the rows of each class in each cluster.</summary>
    public static Html Classes(Labels labels, Scores scores)
    {
        var rows = Enumerable.Range(0, scores.RowCount).Where(row => labels[row] > 0 && scores.Cluster(row) > 0);
        var counts = rows.CountBy(row => (Class: labels[row], Cluster: scores.Cluster(row) - 1)).ToDictionary();
        var classes = rows.CountBy(row => labels[row]).OrderByDescending(size => size.Value).Take(MaxClasses).OrderBy(size => size.Key);
        Html Cell(int count, int size) => $"<td style=\"background:{Chart.Css(Chart.Accent)}{110L * count / size:x2}\">{count:N0}</td>";
        var table = Table(
            "classes",
            Headers(scores),
            classes.Select(size => Html.Of($"""
                <th class="text">{Words.Shorten(labels.Names[(int)size.Key - 1])}</th>
                {Html.Join(Clusters(scores).Select(c => Cell(counts.GetValueOrDefault((size.Key, c)), size.Value)))}
                """)));
        return $"""
            <p class="note">The rows of each class in each cluster. The label had no part in the fit.{(labels.Names.Count > MaxClasses
                ? $" The {MaxClasses} largest of {labels.Names.Count:N0} classes are shown." : "")}</p>{table}
            """;
    }

    /// <summary>Lists the rows whose two largest memberships are most alike, with some of their cells from the file.</summary>
    public static Html Ambiguous(Fit fit, Profiles profiles, CancellationToken token)
    {
        var (table, scores) = (fit.Outcome.Table, fit.Outcome.Scores);
        int[] rows = [.. Enumerable.Range(0, scores.RowCount)
            .Select(row => (Row: row, Ambiguity: scores.IsNoise(row) ? 0 : scores.Ambiguity(row)))
            .Where(entry => entry.Ambiguity >= 0.01).OrderByDescending(entry => entry.Ambiguity).Take(AmbiguousRows)
            .Select(entry => entry.Row)];
        if (rows.Length == 0)
            return $"<p class=\"note\">There are none: no row's second membership is a hundredth of its first.</p>";

        // Left-out columns, such as ids and the label, come first because they identify a row. The features that best tell the clusters
        // apart follow.
        var identifying = fit.Space.Choice.LeftOut.Select(left => left.Column).Where(column => !column.IsEmpty)
            .OrderByDescending(column => column == table.Labels?.Column).Take(ShownColumns / 2).OrderBy(column => column.Index).ToList();
        var distinguishing = profiles.MostDistinguishing(ShownColumns - identifying.Count).SelectMany(j => fit.Space.Features[j].Columns);
        var records = table.Reread(token).Where(entry => rows.Contains(entry.Row)).Take(rows.Length)
            .ToDictionary(entry => entry.Row, entry => entry.Cells.Copy());
        int remainingWidth = RowLength;
        int WidthOf(Column column) => records.Values.Select(record => record[column.Index]).Append(column.Name).Max(text => text.Length);
        Column[] columns = [.. identifying.Concat(distinguishing)
            .TakeWhile(column => (remainingWidth -= 2 + Math.Min(CellLength, WidthOf(column))) >= 0)];

        Html MembershipCell(int row, int cluster) => $"<td>{Chip(cluster - 1)}{scores.Memberships(row)[cluster - 1]:F2}</td>";
        Html Cells(Func<Column, string> text, string tag) => Html.Join(columns.Select(column => Html.Of(
            $"<{tag} class=\"{(column.IsNumeric ? "" : "text")}\">{Words.Shorten(text(column), CellLength)}</{tag}>")));
        var listing = Table(
            "ambiguous",
            $"<th>Line</th><th>First</th><th>Second</th>{Cells(column => column.Name, "th")}",
            rows.Select(row => Html.Of($"""
                <td>{table.LineOf(row)}</td>{MembershipCell(row, scores.Cluster(row))}{MembershipCell(row, scores.RunnerUp(row))}
                {Cells(column => records[row][column.Index], "td")}
                """)));
        return $"<p class=\"note\">The rows whose two largest memberships are most alike, by their lines in the file.</p>{listing}";
    }

    private static Html Chip(int cluster, string word) =>
        $"<span class=\"chip\"><i style=\"background:{Chart.Css(Chart.ColorOf(cluster))}\"></i>{word}{cluster + 1}</span>";

    private static Html Headers(Scores scores) => scores.ClusterCount > 6
        ? Html.Of($"<th class=\"text many\">Cluster</th>{Html.Join(Clusters(scores).Select(c => Html.Of($"<th>{Chip(c, "")}</th>")))}")
        : Html.Of($"<th></th>{Html.Join(Clusters(scores).Select(c => Html.Of($"<th>{Chip(c)}</th>")))}");

    private static IEnumerable<int> Clusters(Scores scores) => Enumerable.Range(0, Math.Min(MaxClusters, scores.ClusterCount));

    private static Html Table(string id, Html header, IEnumerable<Html> rows) => $"""
        <div class="scrolls"><table id="{id}"><thead><tr>{header}</tr></thead>
        <tbody>{Html.Join(rows.Select(row => Html.Of($"<tr>{row}</tr>\n")))}</tbody></table></div>
        """;
}
