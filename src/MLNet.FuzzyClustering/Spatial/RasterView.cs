using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Spatial;

/// <summary>The view that <c>LoadFromRaster</c> returns: a row for each pixel that is not masked.</summary>
internal sealed class RasterView(Raster raster) : SequentialView(CreateSchema(raster), raster.IsMasked.Count(false))
{
    public const string XColumn = "X", YColumn = "Y";

    /// <summary>The annotation of each coordinate column with the raster's width or height.</summary>
    public const string ExtentAnnotation = "RasterExtent";

    public override DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new PixelCursor(Schema, raster);

    private static DataViewSchema CreateSchema(Raster raster)
    {
        var (schema, bands) = (new DataViewSchema.Builder(), new VectorDataViewType(NumberDataViewType.Single, raster.Bands));
        schema.AddColumn(FuzzyClusteringOptions.DefaultFeatureColumnName, bands);
        schema.AddColumn(SpatialCatalog.NeighborhoodColumnName, bands);
        foreach (var (name, extent) in new[] { (XColumn, raster.Width), (YColumn, raster.Height) })
        {
            var annotations = new DataViewSchema.Annotations.Builder();
            annotations.AddPrimitiveValue(ExtentAnnotation, NumberDataViewType.Int32, extent);
            schema.AddColumn(name, NumberDataViewType.Int32, annotations.ToAnnotations());
        }

        return schema.ToSchema();
    }

    private sealed class PixelCursor(DataViewSchema schema, Raster raster) : Cursor(schema)
    {
        private readonly float[] _neighborhoods = new float[raster.LineBufferLength];
        private int _x = -1, _y, _pixel = -1, _summarizedLine = -1;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => column.Index switch
        {
            0 => (Delegate)new ValueGetter<VBuffer<float>>((ref value) => Copy(raster.GetPixel(_x, _y), ref value)),
            1 => new ValueGetter<VBuffer<float>>(GetNeighborhood),
            2 => new ValueGetter<int>((ref value) => value = _x),
            _ => new ValueGetter<int>((ref value) => value = _y),
        } as ValueGetter<TValue> ?? throw WrongType<TValue>(column);

        protected override bool Advance()
        {
            var isMasked = raster.IsMasked;
            while (++_pixel < isMasked.Length)
            {
                if (++_x == raster.Width)
                    (_x, _y) = (0, _y + 1);
                if (!isMasked[_pixel])
                    return true;
            }

            return false;
        }

        private void GetNeighborhood(ref VBuffer<float> value)
        {
            if (_summarizedLine != _y)
                raster.SummarizeNeighbors(_summarizedLine = _y, _neighborhoods);
            Copy(_neighborhoods.AsSpan(_x * raster.Bands, raster.Bands), ref value);
        }
    }
}
