using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>One run of passes and updates from one start. It can be stopped at a loose tolerance and taken further later.</summary>
internal sealed class OptimizationRun<TParameters>
{
    // A jump may raise the objective by this share of its magnitude, which is rounding. Near the optimum no fall is any larger.
    private const double Rounding = 2e-8;

    private readonly IAlternatingAlgorithm<TParameters> _algorithm;
    private readonly PassRunner _runner;
    private readonly List<double> _history = [];
    private Update<TParameters> _pending;

    public OptimizationRun(IAlternatingAlgorithm<TParameters> algorithm, TParameters start, RowSet rows, PassRunner runner)
    {
        (_algorithm, Parameters, Rows, _runner) = (algorithm, start, rows, runner);
        _pending = Evaluate(start);
    }

    public RowSet Rows { get; }

    public TParameters Parameters { get; private set; }

    /// <summary>The objective at <see cref="Parameters"/>.</summary>
    public double Objective => _pending.Objective;

    /// <summary>What a difference in <see cref="Objective"/> is large or small beside.</summary>
    public double Magnitude => _pending.Magnitude;

    /// <summary>The objective after each iteration.</summary>
    public IReadOnlyList<double> History => _history;

    /// <summary>The relative change in the latest iteration, or what it would have been without a jump.</summary>
    public double Change { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// Whether the next change would be larger than the latest. The first steps away from a saddle, or from a center that sits on
    /// a row, are tiny but growing.
    /// </summary>
    public bool IsSpeedingUp => _pending.Change > Change;

    public bool HasConverged(double tolerance) => Change <= tolerance && !IsSpeedingUp;

    /// <summary>Iterates until the run has converged to a tolerance that is not 0, or has had its iterations.</summary>
    public void Advance(
        double tolerance, int maximumIterations, Action<OptimizationRun<TParameters>> afterIteration, IAccelerator<TParameters>? accelerator = null)
    {
        while (_history.Count < maximumIterations && (tolerance == 0 || !HasConverged(tolerance)))
        {
            // Only a plain iteration can show that the run has converged.
            Change = _pending.Change;
            if (accelerator?.TryAdvance(Parameters, _pending.Next, target => Change > tolerance && TryJump(target)) != true)
                (Parameters, _pending) = (_pending.Next, Evaluate(_pending.Next));
            _history.Add(Objective);
            afterIteration(this);
        }
    }

    private bool TryJump(TParameters target)
    {
        var there = Evaluate(target);
        bool isNoWorse = there.Objective <= Objective + (Rounding * Magnitude);
        if (isNoWorse)
            (Parameters, _pending) = (target, there);
        return isNoWorse;
    }

    private Update<TParameters> Evaluate(TParameters parameters) =>
        _algorithm.Update(parameters, Rows, _runner.Run(_algorithm.CreatePass(parameters, Rows), Rows));
}
