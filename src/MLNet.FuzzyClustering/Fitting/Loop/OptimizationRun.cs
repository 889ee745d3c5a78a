using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// The iterations of an algorithm from one start, each a pass and an update. A run can be stopped at a loose tolerance and continued later.
/// </summary>
internal sealed class OptimizationRun<TParameters>
{
    // A jump may raise the objective by this share of its magnitude, to allow for rounding error. Near the optimum, the true decreases are
    // no larger than that.
    private const double RoundingAllowance = 2e-8;

    private readonly IAlternatingAlgorithm<TParameters> _algorithm;
    private readonly PassRunner _runner;
    private readonly List<double> _history = [];

    // The update computed at the current parameters. It holds their objective, and the parameters of the next plain iteration.
    private Update<TParameters> _pending;

    /// <summary>Creates a run, and makes one pass to evaluate its start. That pass does not count as an iteration.</summary>
    public OptimizationRun(IAlternatingAlgorithm<TParameters> algorithm, TParameters start, RowSet rows, PassRunner runner)
    {
        (_algorithm, Parameters, Rows, _runner) = (algorithm, start, rows, runner);
        _pending = Evaluate(start);
    }

    public RowSet Rows { get; }

    public TParameters Parameters { get; private set; }

    /// <summary>The objective at <see cref="Parameters"/>, in working units.</summary>
    public double Objective => _pending.Objective;

    /// <summary>The scale for relative comparisons of objectives.</summary>
    public double Magnitude => _pending.Magnitude;

    /// <summary>The <see cref="Update{TParameters}.Weights"/> at <see cref="Parameters"/>.</summary>
    public Matrix? Weights => _pending.Weights;

    /// <summary>The objective after each iteration.</summary>
    public IReadOnlyList<double> History => _history;

    /// <summary>
    /// The relative change of the parameters in the latest iteration. After a jump, it is the change that the plain iteration would have
    /// made.
    /// </summary>
    public double Change { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// Whether the next change would be larger than the latest. The first steps away from a saddle, or from a center that sits on
    /// a row, are tiny but growing.
    /// </summary>
    public bool IsSpeedingUp => _pending.Change > Change;

    public bool HasConverged(double tolerance) => Change <= tolerance && !IsSpeedingUp;

    /// <summary>
    /// Iterates until the run has converged, or has had <paramref name="maximumIterations"/> iterations in all. A tolerance of 0 runs every
    /// iteration.
    /// </summary>
    public void Advance(
        double tolerance, int maximumIterations, Action<OptimizationRun<TParameters>> afterIteration,
        IAccelerator<TParameters>? accelerator = null)
    {
        while (_history.Count < maximumIterations && (tolerance == 0 || !HasConverged(tolerance)))
        {
            // Only a plain iteration can show that the run has converged.
            Change = _pending.Change;
            if (accelerator?.TryAdvance(Parameters, _pending, target => Change > tolerance && TryJump(target)) != true)
                (Parameters, _pending) = (_pending.Next, Evaluate(_pending.Next));
            _history.Add(Objective);
            afterIteration(this);
        }
    }

    private bool TryJump(TParameters target)
    {
        var atTarget = Evaluate(target);
        bool isNoWorse = atTarget.Objective <= Objective + (RoundingAllowance * Magnitude);
        if (isNoWorse)
            (Parameters, _pending) = (target, atTarget);
        return isNoWorse;
    }

    private Update<TParameters> Evaluate(TParameters parameters) =>
        _algorithm.Update(parameters, Rows, Rows.RunPass(_algorithm.CreatePass(parameters, Rows), _runner));
}
