namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>A file that declares the names and types of its columns, so that nothing about its layout has to be guessed.</summary>
internal abstract record DeclaredSource(InputFile File) : TableSource(File)
{
    public override char LikelyDecimalMark => '.';

    public override bool ImpliesDecimalMark => true;

    /// <summary>Whether the user has given a flag that makes sense only for a layout that is not declared.</summary>
    protected static bool IsLayoutGiven(InputSettings settings) =>
        settings.HasNoHeader || settings.HeaderLine is not null || settings.Separator is not null || settings.DecimalMark == ',';
}
