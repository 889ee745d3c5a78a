namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>Watches one run, and proposes to jump ahead along its path.</summary>
internal interface IAccelerator<TParameters>
{
    /// <summary>Hears of each iteration before it is made.</summary>
    /// <param name="current">The parameters.</param>
    /// <param name="next">What a plain iteration would make of them.</param>
    /// <param name="tryJump">Goes to the given parameters in place of the next, and says so, unless that would raise the objective.</param>
    /// <returns>Whether the run has jumped.</returns>
    bool TryAdvance(TParameters current, TParameters next, Func<TParameters, bool> tryJump);
}
