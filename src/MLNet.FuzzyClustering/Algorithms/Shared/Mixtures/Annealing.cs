namespace MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

/// <summary>The schedule of λ in deterministic annealing.</summary>
internal static class Annealing
{
    // The schedule of Ichihashi, Miyagishi and Honda (2001) is this over ln(2 + step). It reaches 2 at step 53.
    private const double Scale = 8;
    private const int PaperSteps = 53;

    // It would take 3,000 steps to reach 1, and never reach 0. So below 2, λ falls by this factor, and from that bound goes to its end.
    private const double Cooling = 0.9;
    private const double AlmostHard = 0.02;

    public static double LambdaAt(int step, double final)
    {
        double lambda = Scale / Math.Log(2 + Math.Min(step, PaperSteps)) * Math.Pow(Cooling, Math.Max(step - PaperSteps, 0));
        return lambda < AlmostHard ? final : Math.Max(lambda, final);
    }

    /// <summary>The first step at which λ is final.</summary>
    public static int Steps(double final) => Enumerable.Range(0, int.MaxValue).First(step => LambdaAt(step, final) == final);
}
