using OxyPlot;
using Spectre.Console;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>
/// Estimates for OxyPlot how large text will be in a browser. OxyPlot's own estimate is too small, and covers only Latin letters.
/// </summary>
internal sealed class TextMeasurer : RenderContextBase
{
    public override int ClipCount => 0;

    /// <summary>
    /// Estimates the size in pixels. In multiples of the font size, a character is 0.57 wide (twice that for a wide East Asian one), a
    /// capital is 0.15 wider, and a line is 1.2 high.
    /// </summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * ((0.57 * text.GetCellWidth()) + (0.15 * text.Count(char.IsUpper))), 1.2 * fontSize);

    // OxyPlot uses this context only to measure text, so the drawing methods are never called.
    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        OxyPlot.HorizontalAlignment halign, OxyPlot.VerticalAlignment valign, OxySize? maxSize) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}
