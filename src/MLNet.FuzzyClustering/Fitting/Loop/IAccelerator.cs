namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>Speeds up the convergence of one run by proposing jumps ahead along the path of its parameters.</summary>
internal interface IAccelerator<TParameters>
{
    /// <summary>Is called before each iteration, and may replace that iteration by a jump.</summary>
    /// <param name="current">The current parameters.</param>
    /// <param name="plain">The update that a plain iteration would make.</param>
    /// <param name="tryJump">
    /// Moves the run to the given parameters in place of that update, and returns true. It returns false without moving if that
    /// would raise the objective, or if the plain iteration already meets the tolerance.
    /// </param>
    /// <returns>Whether the run has jumped.</returns>
    bool TryAdvance(TParameters current, Update<TParameters> plain, Func<TParameters, bool> tryJump);
}
