namespace MLNet.FuzzyClustering.Selection.Sweeps;

internal static class TrialQueue
{
    /// <summary>Starts trials in their order, several at a time. None is still running when this returns or throws.</summary>
    /// <param name="trials">They do not throw.</param>
    /// <param name="threads">The most that run at once.</param>
    /// <param name="mayStart">Asked on the calling thread before each start.</param>
    /// <param name="ended">Called on the calling thread.</param>
    public static void Run(IEnumerable<Func<ClusterTrial>> trials, int threads, Func<bool> mayStart, Action<ClusterTrial> ended)
    {
        var waiting = new Queue<Func<ClusterTrial>>(trials);
        List<Task<ClusterTrial>> running = [];
        try
        {
            while (true)
            {
                bool starts = running.Count < threads && waiting.Count > 0 && mayStart();
                if (starts && threads == 1)
                {
                    ended(waiting.Dequeue()());
                }
                else if (starts)
                {
                    // A thread of its own, since a trainer's passes need the pool's.
                    running.Add(Task.Factory.StartNew(waiting.Dequeue(), default, TaskCreationOptions.LongRunning, TaskScheduler.Default));
                }
                else if (running.Count > 0)
                {
                    var done = running[Task.WaitAny([.. running])];
                    running.Remove(done);
                    ended(done.Result);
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
