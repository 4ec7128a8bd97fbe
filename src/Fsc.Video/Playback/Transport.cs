namespace Fsc.Video;

/// <summary>
/// The controls of a <see cref="Player"/>: pause, step, seek, loop, the method, brightness and volume. Any thread may
/// use them, before playback or during it. They serve one playback at a time.
/// </summary>
/// <remarks>
/// The device is fed all the while. Frames that are encoded already are still shown, so the picture answers within the
/// player's <see cref="Player.Lead"/>.
/// </remarks>
public sealed class Transport
{
    /// <summary>The most seconds by which sound can be moved, either way.</summary>
    internal const double MostSoundDelay = 10;

    // In seconds. A step back aims this far before the frame, whose time may have been rounded.
    private const double StepMargin = 0.002;

    private Action? changed;

    /// <summary>Whether the frame on show stays. It is shown without any displacement for motion.</summary>
    public bool Paused
    {
        get;
        set => Change(() => field = value);
    }

    /// <summary>Whether the first item follows the last. It needs a recording or a <see cref="Playlist"/>.</summary>
    public bool Loop
    {
        get;
        set => Change(() => field = value);
    }

    /// <summary>The share of their light that the LEDs give, from 0 to 1.</summary>
    public double Brightness
    {
        get;
        set
        {
            Limits.Require("The brightness", value, 0, 1);
            Change(() => field = value);
        }
    } = 1;

    /// <summary>The loudness, from 0 to 1. Samples are scaled by its cube.</summary>
    public double Volume
    {
        get;
        set
        {
            Limits.Require("The volume", value, 0, 1);
            Change(() => field = value);
        }
    } = 1;

    /// <summary>
    /// The seconds by which sound comes after the picture, to match a slow panel; or before it, below 0.
    /// </summary>
    public double SoundDelay
    {
        get;
        set
        {
            Limits.Require("The delay of the sound in seconds", value, -MostSoundDelay, MostSoundDelay);
            Change(() => field = value);
        }
    }

    /// <summary>The number in its list, from 0, of the item that is on show or being sought.</summary>
    public int Item => Position.Item;

    /// <summary>The seconds from that item's beginning to the frame on show, or to the time being sought.</summary>
    public double Time => Position.Time;

    /// <summary>The lock of the playback that it controls.</summary>
    internal object Gate { get; } = new();

    /// <summary>The frames that are still to be stepped on by. Playback takes them from here.</summary>
    internal int Steps { get; set; }

    /// <summary>A seek that playback has yet to take up. Without a time, it is to the item's start.</summary>
    internal (int Item, double? Time)? Wanted { get; set; }

    /// <summary>A seek that has been taken up, and whose frame is not yet on show.</summary>
    internal (int Item, double? Time)? Sought { get; set; }

    /// <summary>A change of method that playback has yet to take up.</summary>
    internal (Method Method, TaskCompletionSource Done)? NextMethod { get; set; }

    internal FrameOrigin? OnShow { get; set; }

    private (int Item, double Time) Position
    {
        get
        {
            lock (Gate)
            {
                return (Wanted ?? Sought) is var (item, time)
                    ? (item, time ?? 0)
                    : (OnShow?.Item.Place ?? 0, OnShow?.Time ?? 0);
            }
        }
    }

    /// <summary>Pauses, and moves by so many frames. Going back is a seek.</summary>
    public void Step(int frames = 1) =>
        Change(() =>
        {
            Paused = true;
            if (frames >= 0)
                Steps += frames;
            else
                Seek(Time + frames * (OnShow?.Period ?? 0) - StepMargin);
        });

    /// <summary>
    /// Goes to the first frame at or after a time in the item. A time past its end leads to the next item. It needs a
    /// recording or a <see cref="Playlist"/>; of any other input, the player warns.
    /// </summary>
    /// <remarks>At most three seeks a second are shown, so that they cannot make the panel flash.</remarks>
    public void Seek(double seconds)
    {
        Limits.Require("The time to seek", seconds, int.MinValue, int.MaxValue);
        Change(() => (Wanted, Steps) = ((Item, Math.Max(0, seconds)), 0));
    }

    /// <summary>
    /// Goes to the start of an item, by its number from 0. One that the list does not have is ignored.
    /// </summary>
    public void GoTo(int item) => Change(() => (Wanted, Steps) = ((item, null), 0));

    /// <summary>
    /// Changes the method, or its options. The old one plays on while the new one is prepared, so no frame is dark.
    /// As with seeks, at most three changes a second are shown.
    /// </summary>
    /// <returns>
    /// A task that ends once the device has the new method's planes. It is cancelled if another change, or the end of
    /// playback, comes first. It fails with a <see cref="SettingsException"/> if the method does not suit the display,
    /// or has other fields or blinking than the device was started with; playback then goes on as it was.
    /// </returns>
    public Task ChangeMethodAsync(Method method)
    {
        ArgumentNullException.ThrowIfNull(method);
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Change(() =>
        {
            NextMethod?.Done.TrySetCanceled();
            NextMethod = (method, done);
        });
        return done.Task;
    }

    /// <summary>Ties it to a playback, which is called under the lock now and after each change.</summary>
    internal void Attach(Action onChange)
    {
        lock (Gate)
        {
            if (changed is not null)
                throw new InvalidOperationException("The transport controls another playback, which has not ended.");
            (changed, OnShow) = (onChange, null);
            onChange();
        }
    }

    internal void Detach()
    {
        lock (Gate)
        {
            NextMethod?.Done.TrySetCanceled();
            (changed, NextMethod, Wanted, Sought, Steps) = (null, null, null, null, 0);
        }
    }

    private void Change(Action change)
    {
        lock (Gate)
        {
            change();
            changed?.Invoke();
        }
    }
}
