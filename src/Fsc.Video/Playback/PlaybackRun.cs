using System.Runtime.ExceptionServices;

namespace Fsc.Video;

/// <summary>
/// One playback: the threads that read, encode and show, round one <see cref="Schedule"/>. This one feeds the device.
/// </summary>
internal sealed class PlaybackRun : IDisposable
{
    private readonly Player player;
    private readonly Playlist playlist;
    private readonly IOutputDevice device;
    private readonly RunInfo run;
    private readonly Transport transport;
    private readonly PlaybackClock clock;
    private readonly Workspace memory;
    private readonly Schedule schedule;
    private readonly Soundtrack? sound;
    private readonly CueFeed feed;
    private readonly PlaneWorker worker;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenSource stop;
    private readonly List<Task> helpers = [];
    private Exception? failure;
    private double brightness;

    // How many frames a live source had dropped when its last one was shown.
    private long droppedLive;

    /// <summary>Takes over the maker of planes. The caller disposes all else.</summary>
    public PlaybackRun(
        Player player,
        Transport transport,
        Engine engine,
        IPlaneMaker maker,
        Playlist playlist,
        IOutputDevice device,
        CancellationToken cancellation
    )
    {
        this.player = player;
        this.playlist = playlist;
        this.device = device;
        this.cancellation = cancellation;
        this.transport = transport;
        clock = player.Clock;
        memory = new(engine);
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // A preview is shown all of an input that is faster than its panel.
        double rate = Math.Max(maker.Run.Display.FrameRate, IsPreview ? playlist.FrameRate ?? 0 : 0);
        long? frames = transport.Loop ? null : playlist.ExpectedFrames;
        frames = frames > player.FrameLimit ? player.FrameLimit : frames ?? player.FrameLimit;
        run = maker.Run with
        {
            FrameRate = rate,
            ExpectedFrames = (long?)(frames * rate / (playlist.FrameRate ?? rate)),
        };
        schedule = new(rate, player.Lead) { DependsOnShowing = maker.DependsOnShowing };
        sound = player.Sound is null ? null : new(player.Sound, schedule.Timeline, transport, clock, player.Warn);
        worker = new(maker, schedule, transport, clock, memory);
        feed = new(playlist, schedule, transport, clock, memory)
        {
            Limit = player.FrameLimit ?? long.MaxValue,
            Period = 1 / rate,
            ShowsEveryFrame = IsPreview,
            Sound = sound,
        };
    }

    private bool IsPreview => device is IFrameWatcher { IsPreview: true };

    /// <summary>Whether it waits at the end of the input, for a seek or to be cancelled.</summary>
    private bool StaysOpen =>
        IsPreview && player.FrameLimit is null && feed.Failure is null && schedule.OnShow is not null;

    /// <param name="warmUp">Is done first, on the device's thread.</param>
    public async Task<PlaybackReport> RunAsync(Action? warmUp)
    {
        transport.Attach(TakeChanges);
        try
        {
            await clock.Run(() => Play(warmUp)).ConfigureAwait(false);
        }
        finally
        {
            await Task.WhenAll(helpers).ConfigureAwait(false);
            transport.Detach();
        }

        // Cancellation is how playback usually ends. A terminal's Ctrl-C also kills the decoder, which is no fault.
        if (failure is not null && !cancellation.IsCancellationRequested)
            ExceptionDispatchInfo.Throw(failure);
        return schedule.Tally.Report();
    }

    public void Dispose()
    {
        sound?.Dispose();
        worker.Dispose();
        memory.Dispose();
        stop.Dispose();
    }

    private void Play(Action? warmUp)
    {
        warmUp?.Invoke();
        device.Start(run);

        helpers.Add(Help(() => feed.Run(stop.Token)));
        helpers.Add(Help(() => worker.Encode(stop.Token)));
        helpers.Add(Help(() => worker.PrepareMethods(feed, stop.Token)));
        RunOutcome outcome = RunOutcome.Interrupted;
        try
        {
            while (ShowNext()) { }

            // When the input fails, the frames that it gave are still shown.
            failure ??= feed.Failure;
            outcome = failure is null ? RunOutcome.Completed : RunOutcome.Interrupted;
        }
        catch (Exception error)
        {
            if (error is not OperationCanceledException || !stop.IsCancellationRequested)
                (failure, outcome) = (failure ?? error, RunOutcome.Failed);
        }

        Stop();
        device.Stop(outcome);
    }

    private Task Help(Action work) =>
        clock.Run(() =>
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                // The first failure is the cause; the rest are threads being stopped.
                if (!stop.IsCancellationRequested)
                    Interlocked.CompareExchange(ref failure, error, null);
                Stop();
            }
        });

    private void Stop()
    {
        stop.Cancel();
        lock (transport.Gate)
        {
            schedule.Timeline.Hold();
            clock.Wake(transport.Gate);
        }
    }

    /// <summary>Takes what has been asked of the transport.</summary>
    private void TakeChanges()
    {
        schedule.SetPaused(transport.Paused, clock.Now);
        schedule.IsStale |= brightness != transport.Brightness;
        brightness = transport.Brightness;
        if (transport.Wanted is var (item, _) && (uint)item < playlist.Count)
        {
            if (feed.TrySeek(transport.Wanted.Value))
                transport.Sought = transport.Wanted;
            else
                Telemetry.Warn(player.Warn, "This input can be read only once, so there is no seeking in it.");
        }

        schedule.Steps += transport.Steps;
        (transport.Wanted, transport.Steps) = (null, 0);
        clock.Wake(transport.Gate);
    }

    /// <summary>Gives the device the panel's next frame. False at the end.</summary>
    private bool ShowNext()
    {
        Booking? before = schedule.OnShow;
        if (WaitForTick() is not (Booking shown, var since))
            return false;
        if (device is not IFrameWatcher watcher)
            device.Write(shown.Work!.Value.Slot.Planes, cancellation);
        else if (shown != before || !IsPreview)
            watcher.Watch(shown);
        lock (transport.Gate)
        {
            if (since is double time)
                schedule.Tally.AddLatency(clock.Now - time);
            if (shown.Cue.Origin.Item.Source is LiveSource { Dropped: long dropped })
            {
                // A method takes longer over its first frame, so what is dropped meanwhile is not counted.
                schedule.Tally.Drop(
                    before?.Cue.Origin.Item == shown.Cue.Origin.Item ? dropped - droppedLive : 0,
                    "source"
                );
                droppedLive = dropped;
            }

            worker.Shown(shown);
        }

        sound?.Check(shown.Cue);
        return true;
    }

    /// <returns>What to show, and what <see cref="Schedule.Serve"/> gave; or null at the end.</returns>
    private (Booking Shown, double? Since)? WaitForTick()
    {
        while (true)
        {
            double until;
            lock (transport.Gate)
            {
                stop.Token.ThrowIfCancellationRequested();
                double now = clock.Now;
                schedule.Update(now);
                if (schedule.IsOver && !StaysOpen)
                    return null;
                double tick = schedule.ShowTime(now);
                if (tick <= now + Schedule.Margin)
                    return Serve(now);

                // Only this thread ever waits on the clock itself, and only while the others have nothing to do. So
                // a clock that skips its waits gives reading and encoding all the time that they need.
                until = Math.Min(schedule.ReadTime, schedule.Plan(now)?.Release ?? double.PositiveInfinity);
                if (until <= now + Schedule.Margin || feed.IsBusy || worker.IsBusy)
                {
                    clock.Wake(transport.Gate);
                    clock.Wait(transport.Gate, tick);
                    continue;
                }

                until = Math.Min(until, tick);
            }

            clock.WaitUntil(until, stop.Token);
        }
    }

    private (Booking, double?) Serve(double now)
    {
        double? since = schedule.Serve(now);
        Booking shown = schedule.OnShow!;
        transport.OnShow = shown.Cue.Origin;
        if (shown.Cue.Seeks == feed.Seeks)
            transport.Sought = null;
        clock.Wake(transport.Gate);
        return (shown, since);
    }
}
