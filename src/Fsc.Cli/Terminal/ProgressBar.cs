using Spectre.Console;

namespace Fsc.Cli;

/// <summary>A bar with frames a second, on standard error, where that is a terminal.</summary>
internal static class ProgressBar
{
    public static Task<T> ShowAsync<T>(Func<IProgress<RunProgress>?, Task<T>> work) => Console.IsErrorRedirected ? work(null) : DrawAsync(work);

    private static Task<T> DrawAsync<T>(Func<IProgress<RunProgress>?, Task<T>> work) => AnsiConsole
        .Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes })
        .Progress()
        .AutoClear(true)
        .Columns(new ProgressBarColumn(), new TaskDescriptionColumn { Alignment = Justify.Left })
        .StartAsync(context => work(new Reporter(context.AddTask("starting").IsIndeterminate())));

    private sealed class Reporter(ProgressTask task) : IProgress<RunProgress>
    {
        private TimeSpan due;

        public void Report(RunProgress value)
        {
            if (value.Elapsed < due)
                return;
            due = value.Elapsed + TimeSpan.FromMilliseconds(100);
            if (value.ExpectedFrames is long expected && expected >= value.Frames)
            {
                (task.IsIndeterminate, task.MaxValue, task.Value) = (false, expected, value.Frames);
                task.Description = $"{value.Frames}/{expected} frames, {value.FramesPerSecond:F0} frames/s, {(expected - value.Frames) / value.FramesPerSecond:F0} s left";
            }
            else
            {
                task.IsIndeterminate = true;
                task.Description = $"{value.Frames} frames, {value.FramesPerSecond:F0} frames/s";
            }
        }
    }
}
