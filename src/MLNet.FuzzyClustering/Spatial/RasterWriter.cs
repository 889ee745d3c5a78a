using System.Runtime.InteropServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Spatial;

/// <summary>Puts a column of a view that comes from <see cref="RasterView"/> back into the shape of the raster.</summary>
internal static class RasterWriter
{
    /// <summary>Returns the values as [y, x, slot], with NaN for a pixel that has no row.</summary>
    public static float[,,] Write(IDataView data, DataViewSchema.Column source)
    {
        var column = TableColumn.TryCreate(source) is { Type: not CellType.Text } numbers ? numbers
            : throw InputColumns.Mismatch($"The column '{source.Name}' is {source.Type}, but a raster takes only numbers, flags and keys.");
        var ((xs, width), (ys, height)) =
            (FindCoordinate(data.Schema, RasterView.XColumn), FindCoordinate(data.Schema, RasterView.YColumn));
        var raster = new float[height, width, column.Width];
        MemoryMarshal.CreateSpan(ref raster[0, 0, 0], raster.Length).Fill(float.NaN);

        using var cursor = data.GetRowCursor([source, xs, ys]);
        var (reader, getX, getY) = (CellReader.Open(cursor, column), cursor.GetGetter<int>(xs), cursor.GetGetter<int>(ys));
        for (int x = 0, y = 0; cursor.MoveNext();)
        {
            getX(ref x);
            getY(ref y);
            reader.Read();
            for (int slot = 0; slot < column.Width; slot++)
                raster[y, x, slot] = (float)reader.Numbers[slot];
        }

        return raster;
    }

    /// <summary>Finds a coordinate column by its annotation, even if a later column of the same name hides it.</summary>
    private static (DataViewSchema.Column Column, int Extent) FindCoordinate(DataViewSchema schema, string name)
    {
        foreach (var column in schema.Where(column => column.Name == name && column.Type.RawType == typeof(int)))
        {
            if (column.GetAnnotation<int>(RasterView.ExtentAnnotation) is { } extent)
                return (column, extent);
        }

        throw InputColumns.Mismatch(
            MessageText.Join(
                $"The data lacks the column '{name}' that LoadFromRaster adds, so its rows have no places.",
                "Pass rows that come from LoadFromRaster, and keep the columns X and Y."),
            DiagnosticCode.ColumnNotFound);
    }
}
