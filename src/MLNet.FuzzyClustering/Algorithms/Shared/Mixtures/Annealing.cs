namespace MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

/// <summary>The schedule of λ in deterministic annealing, which <see cref="KLFuzzyCMeansTrainer"/> can use.</summary>
internal static class Annealing
{
    // The schedule of Ichihashi, Miyagishi and Honda (2001) is λ = Scale / ln(2 + step). It reaches 2 at step 53.
    private const double Scale = 8;
    private const int PaperSteps = 53;

    // That schedule would take 3,000 steps to reach 1, and would never reach 0. So below 2, each step multiplies λ by CoolingFactor, and
    // once λ is below AlmostHardLambda it jumps to its final value.
    private const double CoolingFactor = 0.9;
    private const double AlmostHardLambda = 0.02;

    public static double LambdaAt(int step, double final)
    {
        double lambda = Scale / Math.Log(2 + Math.Min(step, PaperSteps)) * Math.Pow(CoolingFactor, Math.Max(step - PaperSteps, 0));
        return lambda < AlmostHardLambda ? final : Math.Max(lambda, final);
    }

    /// <summary>Returns the first step at which λ has its final value.</summary>
    public static int Steps(double final) => Enumerable.Range(0, int.MaxValue).First(step => LambdaAt(step, final) == final);
}
