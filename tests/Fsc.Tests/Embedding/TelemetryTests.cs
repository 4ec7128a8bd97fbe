using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Fsc.Tests;

/// <summary>What an application hears. Listeners hear the whole process, so these tests run alone.</summary>
[Collection(nameof(TelemetryTests)), CollectionDefinition(nameof(TelemetryTests), DisableParallelization = true)]
public sealed class TelemetryTests : IDisposable
{
    private readonly MeterListener listener = new();
    private readonly List<(string Name, double Value, string? Tag)> heard = [];

    public TelemetryTests()
    {
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == Telemetry.Name)
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Hear(instrument, value, tags));
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Hear(instrument, value, tags));
        listener.Start();
    }

    public void Dispose() => listener.Dispose();

    [Fact]
    public void Each_frame_reports_its_stages_and_its_power_and_a_warm_up_reports_nothing()
    {
        Frame frame = Frames.Scene(64, 48);
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, Frames.Zoned(4, 3), new SequentialRgb(), frame.Format);
        encoder.WarmUp();

        encoder.Encode(frame);
        encoder.Brightness = 0.5;
        encoder.Encode(frame);

        Close.All([1, 0.5], Values("fsc.backlight.power"), 0.001);
        Assert.Superset(new HashSet<string?> { "decode", "plan", "solve" }, heard.Select(one => one.Tag).ToHashSet());
        Assert.Equal(2, Values("fsc.frame.duration").Length);

        // A stage within another is counted once.
        Assert.InRange(Values("fsc.stage.duration").Sum(), double.Epsilon, Values("fsc.frame.duration").Sum());
    }

    [Fact]
    public void Posted_frames_are_either_sent_or_counted_as_dropped_and_the_newest_is_sent()
    {
        const int Posted = 200;
        var display = new DisplayModel
        {
            Panel = new() { Width = 4, Height = 4 },
            Backlight = new() { Bits = 8 },
        };
        using var receiver = new Receiver();
        using var leds = LedOutput.Ddp("127.0.0.1", receiver.Port);
        leds.Start(new(display, new(display, 1), "test", new Dictionary<string, string>()));

        for (ushort code = 1; code <= Posted; code++)
            leds.Post([code, code, code]);
        leds.Stop(RunOutcome.Completed);

        byte[] sent = [.. receiver.DdpUpdates().Select(update => update[0]).Where(code => code > 0).Distinct()];
        Assert.Equal(sent.Order(), sent);
        Assert.Equal(Posted, sent[^1]);
        Assert.Equal(Posted, sent.Length + Values("fsc.frames.dropped").Sum());
    }

    [Fact]
    public async Task A_warning_goes_to_the_log_and_to_its_callback()
    {
        using var log = new Log();
        List<string> warnings = [];
        var broken = new PlaylistItem("broken", (_, _) => throw new FscException("It is broken."));
        Telemetry.LoggerFactory = log;
        try
        {
            using Playlist list = await Playlist.OpenAsync([broken, PlaylistItem.Of("pattern:patch")], warnings.Add);
        }
        finally
        {
            Telemetry.LoggerFactory = null;
        }

        Assert.Equal((LogLevel.Warning, Assert.Single(warnings)), Assert.Single(log.Lines));
    }

    private double[] Values(string name) => [.. heard.Where(one => one.Name == name).Select(one => one.Value)];

    private void Hear(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
    {
        lock (heard)
            heard.Add((instrument.Name, value, tags.IsEmpty ? null : tags[0].Value as string));
    }

    private sealed class Log : ILoggerFactory, ILogger
    {
        public List<(LogLevel, string)> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Dispose() { }

        void ILogger.Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Lines.Add((logLevel, formatter(state, exception)));
    }
}
