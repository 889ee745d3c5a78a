using System.Globalization;
using Pictures;

// Draws the picture that opens each algorithm's page. To replace those of the manual, pass the folder docs/pictures.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
string folder = Directory.CreateDirectory(args is [var given] ? given : Path.Combine(AppContext.BaseDirectory, "pictures")).FullName;
foreach (var (name, panels) in Figures.DrawAll())
    File.WriteAllText(Path.Combine(folder, $"{name}.svg"), Panel.ToSvg(panels));
Console.WriteLine($"The pictures are in {folder}");
