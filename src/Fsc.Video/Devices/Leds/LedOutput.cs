using static System.FormattableString;

namespace Fsc.Video;

/// <summary>
/// Drives a chain of addressable LEDs, laid out as <see cref="Backlight.Wiring"/> says. It repeats the last frame
/// while no new one comes, and ends dark.
/// </summary>
/// <remarks>
/// The LEDs take 8 bits. So that the LC is solved against the light that they really give, the display's backlight must
/// have no more.
/// </remarks>
public sealed class LedOutput : IOutputDevice, ISteadyDevice, IDisposable
{
    // What a controller on Wi-Fi can be trusted to take, in bits a second.
    private const double UsualNetworkRate = 10e6;

    // WLED shows network data only once more than 15 whole milliseconds have passed since it last showed any.
    private const double WledRate = 1000 / 16.0;

    // The usual LEDs, such as the WS2812, take 800,000 bits a second: 30 µs for three bytes.
    private const double ChainBytesPerSecond = 100_000;

    private readonly DisposalGate gate = new(typeof(LedOutput));
    private readonly LedLink link;
    private Running? running;

    private LedOutput(LedLink link) => this.link = link;

    /// <summary>Lets the LEDs show several fields in turn. WARNING: that can cause photosensitive seizures.</summary>
    public bool AllowFlashing { get; set; }

    /// <summary>Milliseconds, in place of <see cref="LedWiring.Delay"/>; or null.</summary>
    public double? Delay { get; set; }

    /// <summary>Is told, in one line, where a usual controller or chain could not show every update.</summary>
    public Action<string>? Warn { get; set; }

    bool ISteadyDevice.KeepsDisplaysRate => true;

    private Running Started => running ?? throw new InvalidOperationException("The device has not been started.");

    /// <summary>Sends DDP to one controller, such as WLED.</summary>
    /// <param name="host">Its name or address.</param>
    /// <param name="port">Its UDP port; null for 4048.</param>
    /// <param name="bitsPerSecond">What the network carries; null for 10 million.</param>
    public static LedOutput Ddp(string host, int? port = null, double? bitsPerSecond = null)
    {
        ArgumentNullException.ThrowIfNull(host);
        return new(new DdpLink(host, Checked(port ?? DdpLink.UsualPort), bitsPerSecond ?? UsualNetworkRate));
    }

    /// <summary>Sends sACN (E1.31) to one controller, by unicast.</summary>
    /// <param name="host">Its name or address.</param>
    /// <param name="port">Its UDP port; null for 5568.</param>
    /// <param name="firstUniverse">The universe of the first 170 LEDs.</param>
    /// <param name="bitsPerSecond">What the network carries; null for 10 million.</param>
    public static LedOutput Sacn(string host, int? port = null, int firstUniverse = 1, double? bitsPerSecond = null)
    {
        ArgumentNullException.ThrowIfNull(host);
        Limits.Require("The first universe", firstUniverse, 1, SacnLink.LastUniverse);
        return new(
            new SacnLink(host, Checked(port ?? SacnLink.UsualPort), firstUniverse, bitsPerSecond ?? UsualNetworkRate)
        );
    }

    /// <summary>Sends Adalight over a serial line.</summary>
    /// <param name="line">The port's stream. The caller disposes it.</param>
    /// <param name="baud">Its bits a second.</param>
    /// <param name="name">What messages call it.</param>
    public static LedOutput Adalight(Stream line, int baud, string name = "the serial port")
    {
        ArgumentNullException.ThrowIfNull(line);
        ArgumentNullException.ThrowIfNull(name);
        return new(new AdalightLink(line, baud, name));
    }

    /// <inheritdoc/>
    /// <exception cref="FscException">The link is too slow or absent, or the run does not suit such LEDs.</exception>
    public void Start(RunInfo run)
    {
        ArgumentNullException.ThrowIfNull(run);
        using Lock.Scope call = gate.Enter();
        LedWiring wiring = run.Display.Backlight.Wiring ?? new();
        double delay = Delay ?? wiring.Delay;
        RequireSuitable(run, delay);
        var chain = new LedChain(run.Display, link.Name);
        link.BytesPerLed = chain.BytesPerLed;
        LinkBudget.RequireControllersRate(link.Name, run);
        LinkBudget.Require(link.Name, run, link.BitsFor(chain.ByteCount / chain.BytesPerLed), link.BitsPerSecond);
        Close();
        link.Open();
        WarnOfRate(run, chain);
        int fields = run.Layout.Fields;
        double heldBack = Math.Max(0, delay) / 1000;
        var sender = new LedSender(link, fields, chain.ByteCount, run.Display.FrameRate, heldBack, wiring.Rate);
        running = new(run, chain, new byte[fields * chain.ByteCount], sender, Math.Max(0, -delay));
    }

    /// <inheritdoc/>
    /// <remarks>With a negative delay it returns that much later, so put it before the panel's device.</remarks>
    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(planes);
        using Lock.Scope call = gate.Enter();
        planes.RequireLayout(Started.Run.Layout);
        Started.Sender.Add(Started.BytesOf(planes.Bl), cancellation);
        if (Started.Lead > 0)
            FineSleep.For((int)Math.Ceiling(Started.Lead));
    }

    /// <summary>
    /// Hands over the newest frame and returns at once, for a loop that keeps its own time. A frame whose turn has not
    /// come gives way to it. It allocates nothing.
    /// </summary>
    /// <remarks>A negative delay counts as 0: post the frame that much sooner instead.</remarks>
    /// <param name="bl">The LED codes of all fields, as in <see cref="FieldPlanes.Bl"/>. They are copied.</param>
    /// <exception cref="FscException">The link has failed since the last call.</exception>
    public void Post(ReadOnlySpan<ushort> bl)
    {
        using Lock.Scope call = gate.Enter();
        ArgumentOutOfRangeException.ThrowIfNotEqual(bl.Length, Started.Run.Layout.BlCodes, nameof(bl));
        Started.Sender.Post(Started.BytesOf(bl));
    }

    /// <summary>Darkens the LEDs.</summary>
    public void Stop(RunOutcome outcome)
    {
        using Lock.Scope call = gate.EnterToClose();
        try
        {
            if (outcome == RunOutcome.Completed)
                running?.Sender.Finish();
        }
        catch
        {
            Close();
            throw;
        }

        Close(reportsFailure: outcome == RunOutcome.Completed);
    }

    /// <summary>Darkens the LEDs if they are still lit, and closes the link.</summary>
    public void Dispose()
    {
        using Lock.Scope call = gate.EnterToDispose();
        Close();
    }

    private static int Checked(int port)
    {
        Limits.Require("The UDP port", port, 1, ushort.MaxValue);
        return port;
    }

    private void RequireSuitable(RunInfo run, double delay)
    {
        if (run.Layout.Fields > 1 && !AllowFlashing)
        {
            throw new SettingsException(
                Flashing.Refusal("LEDs that show fields in turn flash", $"It needs {Flashing.Consent}.")
            );
        }
        if (run.Blinking is not null)
            throw new SettingsException($"{link.Name} cannot be told to blink its LEDs.");
        Limits.Require(
            "The delay of the LEDs in milliseconds",
            delay,
            -Math.Floor(1000 / run.Display.FrameRate),
            LedWiring.MostDelay
        );
    }

    private void WarnOfRate(RunInfo run, LedChain chain)
    {
        double rate = LinkBudget.UpdatesOf(run);
        if (link is UdpLink && run.Display.Backlight.Wiring?.Rate is null && rate > WledRate)
        {
            Telemetry.Warn(
                Warn,
                Invariant(
                    $"{link.Name} gets {rate:0.##} updates a second, but WLED shows at most {Math.Floor(WledRate)}. "
                )
                    + (run.Layout.Fields > 1 ? "It would lose fields, and the colours would be wrong. " : "")
                    + "If your controller is faster, state that in backlight.wiring.rate."
            );
        }
        if (rate * chain.ByteCount > ChainBytesPerSecond)
        {
            Telemetry.Warn(
                Warn,
                Invariant(
                    $"At {1e6 * chain.BytesPerLed / ChainBytesPerSecond:0} µs an LED, as a WS2812 takes, one chain of "
                )
                    + Invariant(
                        $"{chain.ByteCount / chain.BytesPerLed} shows {ChainBytesPerSecond / chain.ByteCount:0.#} "
                    )
                    + Invariant($"updates a second, not {rate:0.##}. Split it over several of the controller's pins.")
            );
        }
    }

    private void Close(bool reportsFailure = false)
    {
        if (running is not Running ended)
            return;
        running = null;
        ended.Sender.Dispose();
        try
        {
            ended.Sender.Darken();
        }
        catch (FscException) when (!reportsFailure)
        {
            // The run has ended for another cause, which is the one to report.
        }
        finally
        {
            link.Close();
        }
    }

    /// <summary>A run, with room for the bytes of a frame. Its LEDs lead the panel by so many milliseconds.</summary>
    private sealed record Running(RunInfo Run, LedChain Chain, byte[] Bytes, LedSender Sender, double Lead)
    {
        public byte[] BytesOf(ReadOnlySpan<ushort> bl)
        {
            int codes = bl.Length / Run.Layout.Fields;
            for (int field = 0; field < Run.Layout.Fields; field++)
                Chain.Write(bl.Slice(field * codes, codes), Bytes.AsSpan(field * Chain.ByteCount));
            return Bytes;
        }
    }
}
