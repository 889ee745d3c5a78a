namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>Runs the trials of a <see cref="TrialSchedule"/> in parallel, on a limited number of threads.</summary>
internal static class TrialQueue
{
    /// <summary>Starts the trials in order, several at a time. No trial is still running when this method returns or throws.</summary>
    /// <param name="trials">The functions that run the trials. They must not throw.</param>
    /// <param name="threads">The largest number of trials that run at once.</param>
    /// <param name="mayStart">Tells whether another trial may start. It is called on the calling thread before each start.</param>
    /// <param name="onEnded">Receives each trial as it ends, on the calling thread.</param>
    public static void Run(IEnumerable<Func<ClusterTrial>> trials, int threads, Func<bool> mayStart, Action<ClusterTrial> onEnded)
    {
        var waiting = new Queue<Func<ClusterTrial>>(trials);
        List<Task<ClusterTrial>> running = [];
        try
        {
            while (true)
            {
                bool shouldStart = running.Count < threads && waiting.Count > 0 && mayStart();
                if (shouldStart && threads == 1)
                {
                    onEnded(waiting.Dequeue()());
                }
                else if (shouldStart)
                {
                    // Each trial gets a dedicated thread, because the trainer's passes need the threads of the pool.
                    running.Add(Task.Factory.StartNew(waiting.Dequeue(), default, TaskCreationOptions.LongRunning, TaskScheduler.Default));
                }
                else if (running.Count > 0)
                {
                    var done = running[Task.WaitAny([.. running])];
                    running.Remove(done);
                    onEnded(done.Result);
                }
                else
                {
                    return;
                }
            }
        }
        finally
        {
            Task.WaitAll(running);
        }
    }
}
