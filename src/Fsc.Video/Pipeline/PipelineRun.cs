using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Fsc.Video;

/// <summary>One run of a pipeline: three threads, and the pooled buffers that go round between them.</summary>
/// <remarks>
/// When a stage ends, for any reason, those before it are stopped and those after it finish the frames they were given.
/// </remarks>
internal sealed class PipelineRun : IDisposable
{
    // Spare frames let the decoder run on through a slow picture. More planes would only push each other out of the
    // cache.
    private const int FrameDepth = 4;
    private const int PlanesDepth = 2;

    private readonly FrameEncoder encoder;
    private readonly IFrameSource source;
    private readonly IOutputDevice output;
    private readonly long limit;
    private readonly IProgress<RunProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenSource stopReading;
    private readonly BlockingBuffer<FrameSlot> freeFrames;
    private readonly BlockingBuffer<FrameSlot> frames = new([]);
    private readonly BlockingBuffer<PlanesSlot> freePlanes;
    private readonly BlockingBuffer<PlanesSlot> planes = new([]);
    private readonly long started = Stopwatch.GetTimestamp();
    private volatile Exception? failure;
    private volatile bool outputEnded;
    private RunProgress done;

    public PipelineRun(
        FrameEncoder encoder,
        IFrameSource source,
        IOutputDevice output,
        long limit,
        IProgress<RunProgress>? progress,
        CancellationToken cancellation
    )
    {
        this.encoder = encoder;
        this.source = source;
        this.output = output;
        this.limit = limit;
        this.progress = progress;
        this.cancellation = cancellation;
        freeFrames = new(Enumerable.Range(0, FrameDepth).Select(_ => encoder.CreateChangingFrameSlot()));
        freePlanes = new(Enumerable.Range(0, PlanesDepth).Select(_ => encoder.CreatePlanesSlot()));
        stopReading = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        long? expectedFrames = limit < long.MaxValue ? limit : null;
        if (source.ExpectedFrames is long expected)
            expectedFrames = Math.Min(expected, limit);
        done = new(0, expectedFrames, TimeSpan.Zero);
    }

    public async Task<RunProgress> RunAsync()
    {
        Task reading = Stage(Read, frames.Close);
        Task computing = Stage(Compute, AfterComputing);
        Task writing = Stage(Write, AfterWriting);
        await Task.WhenAll(reading, computing, writing).ConfigureAwait(false);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        return done with { Elapsed = Stopwatch.GetElapsedTime(started) };
    }

    public void Dispose() => stopReading.Dispose();

    /// <summary>Runs a stage on a thread of its own.</summary>
    private Task Stage(Action work, Action after)
    {
        return Task.Factory.StartNew(
            Run,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        void Run()
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                Fail(error);
            }
            finally
            {
                after();
            }
        }
    }

    private void AfterComputing()
    {
        stopReading.Cancel();
        freeFrames.Close();
        planes.Close();
    }

    private void AfterWriting()
    {
        outputEnded = true;
        stopReading.Cancel();
        freePlanes.Close();
    }

    // The first failure is the cause; the rest are stages being stopped. A terminal's Ctrl-C also kills the decoder,
    // which is no fault of its own.
    private void Fail(Exception error) =>
        Interlocked.CompareExchange(
            ref failure,
            cancellation.IsCancellationRequested ? new OperationCanceledException(cancellation) : error,
            null
        );

    private void Read()
    {
        LinuxTuning.UseBatchScheduling(LinuxTuning.ThisThread);
        for (long count = 0; count < limit && freeFrames.TryTake(out FrameSlot? slot); count++)
        {
            stopReading.Token.ThrowIfCancellationRequested();
            slot.Frame.Time = Cadence.SecondsOf(count, source);
            if (!source.Read(slot.Frame, stopReading.Token))
                return;
            slot.Upload();
            frames.Put(slot);
        }
    }

    private void Compute()
    {
        while (frames.TryTake(out FrameSlot? input) && freePlanes.TryTake(out PlanesSlot? result) && !outputEnded)
        {
            encoder.Encode(input, result);
            freeFrames.Put(input);
            planes.Put(result);
        }
    }

    // A device that fails is no fault of the output, which keeps the frames that it has.
    private bool TryDownload(PlanesSlot slot)
    {
        try
        {
            slot.Download();
            return true;
        }
        catch (FscException error)
        {
            Fail(error);
            return false;
        }
    }

    private void Write()
    {
        output.Start(encoder.Run with { FrameRate = source.FrameRate, ExpectedFrames = done.ExpectedFrames });
        RunOutcome outcome = RunOutcome.Failed;
        try
        {
            while (planes.TryTake(out PlanesSlot? slot))
            {
                cancellation.ThrowIfCancellationRequested();
                if (!TryDownload(slot))
                    break;
                output.Write(slot.Planes, cancellation);
                freePlanes.Put(slot);
                done = done with { Frames = done.Frames + 1, Elapsed = Stopwatch.GetElapsedTime(started) };
                progress?.Report(done);
            }

            outcome = failure is null ? RunOutcome.Completed : RunOutcome.Interrupted;
        }
        catch (Exception error)
        {
            Fail(error);
            outcome =
                error is OperationCanceledException && cancellation.IsCancellationRequested
                    ? RunOutcome.Interrupted
                    : RunOutcome.Failed;
        }

        output.Stop(outcome);
    }
}
