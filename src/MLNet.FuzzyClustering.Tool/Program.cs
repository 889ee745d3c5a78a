using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Tool.Commands;
using MLNet.FuzzyClustering.Tool.Output;

using var interruption = new CancellationTokenSource();
void Interrupt(PosixSignalContext signal)
{
    // The command removes its unfinished files and ends. A second signal is left to end the process at once.
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);

// A write past the limit on file sizes then fails with an error. Otherwise the signal would end the process, and leave unfinished files.
const PosixSignal FileTooLarge = (PosixSignal)25;
using var onFileTooLarge =
    OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
using var console = OperatingSystem.IsWindows() ? new WindowsConsole() : null;
return Cli.Run(args, Terminal.OfProcess(), interruption.Token);
