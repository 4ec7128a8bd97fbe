namespace Fsc.Cli;

/// <summary>The outputs that drive LEDs, and the flags of their links.</summary>
internal sealed class LedFlags
{
    private const int UsualBaud = 115_200;

    // In seconds. An Uno is reset when its port is opened, and its boot loader takes up to this long.
    private const double UsualPortWait = 2;

    private static readonly TimeSpan LongestOpening = TimeSpan.FromSeconds(10);

    private readonly Option<int?> baud = Choices.Whole(
        "--baud",
        "N",
        "A serial port's bits a second. [default: 115200]",
        50,
        100_000_000
    );
    private readonly Option<Switch?> dtr = Choices.Of<Switch>(
        "--dtr",
        "A serial port's DTR line, without which some USB boards take no data. [default: on]"
    );
    private readonly Option<Switch?> rts = Choices.Of<Switch>("--rts", "Its RTS line. [default: on]");
    private readonly Option<double?> portWait = Choices.Number(
        "--port-wait",
        "SECONDS",
        "How long to wait for a board that restarts when its port is opened. [default: 2]",
        0,
        60
    );
    private readonly Option<double?> linkRate = Choices.Number(
        "--link-rate",
        "MBIT/S",
        "What the network carries for ddp and sacn. [default: 10]",
        0.001,
        100_000
    );
    private readonly Option<int?> universe = Choices.Whole(
        "--universe",
        "N",
        "The first universe for sacn. [default: 1]",
        1,
        SacnLink.LastUniverse
    );
    private readonly Option<double?> delay = Choices.Number(
        "--led-delay",
        "MS",
        "How long after the panel the LEDs change; negative for before. [default: the display's]",
        LedWiring.LeastDelay,
        LedWiring.MostDelay
    );

    public Symbol[] All => [baud, dtr, rts, portWait, linkRate, universe, delay];

    /// <summary>The bits of an LED code in an output; null for one that drives no LEDs.</summary>
    public static int? BitsOf(string output) =>
        output.Split(':', 2) switch
        {
            ["ddp" or "sacn" or "adalight", _] => 8,
            ["tlc5940", _] => 12,
            _ => null,
        };

    public IOutputDevice Open(ParseResult parsed, string kind, string target, OpenOutputs outputs, bool replace)
    {
        int? speed = parsed.GetValue(baud);
        (Switch? Dtr, Switch? Rts) lines = (parsed.GetValue(dtr), parsed.GetValue(rts));
        if (kind == "tlc5940" && (speed, lines) is (null, (null, null)) && !SerialLine.IsPortName(target))
        {
            FileStream file = outputs.Own(OpenAsFile(target, replace));

            // The system itself raises both lines when a real port is opened.
            Thread.Sleep(Wait(SerialLine.IsUnixPort(target)));
            return new Tlc5940Output(file) { InPackets = true };
        }

        speed ??= UsualBaud;
        if (kind == "tlc5940")
            return new Tlc5940Output(OpenPort()) { InPackets = true, Baud = speed };

        double? bitsPerSecond = 1e6 * parsed.GetValue(linkRate);
        LedOutput leds = kind switch
        {
            "adalight" => LedOutput.Adalight(OpenPort(), speed.Value, $"'{target}'"),
            "ddp" => LedOutput.Ddp(Address(target).Host, Address(target).Port, bitsPerSecond),
            _ => LedOutput.Sacn(
                Address(target).Host,
                Address(target).Port,
                parsed.GetValue(universe) ?? 1,
                bitsPerSecond
            ),
        };

        // The tool has asked for consent already, where it is needed.
        leds.AllowFlashing = true;
        leds.Delay = parsed.GetValue(delay);
        leds.Warn = Messages.Warn;
        return leds;

        Stream OpenPort()
        {
            SerialLine line = outputs.Own(
                new SerialLine(target, speed.Value, (lines.Dtr != Switch.Off, lines.Rts != Switch.Off))
            );
            line.AwaitBoard(Wait(line.HasLines));
            return line.Stream;
        }

        TimeSpan Wait(bool isReal) => TimeSpan.FromSeconds(parsed.GetValue(portWait) ?? (isReal ? UsualPortWait : 0));
    }

    /// <summary>From HOST, HOST:PORT, a bare IPv6 address, or [ADDRESS]:PORT.</summary>
    private static (string Host, int? Port) Address(string text)
    {
        int colon = text.LastIndexOf(':');
        bool hasPort = colon >= 0 && (text.IndexOf(':', StringComparison.Ordinal) == colon || text[colon - 1] == ']');
        string host = (hasPort ? text[..colon] : text).Trim('[', ']');
        int? port = hasPort ? OptionText.Whole(text[(colon + 1)..], 1, ushort.MaxValue) : null;
        return host.Length == 0 || (hasPort && port is null)
            ? throw new SettingsException($"'{text}' is no address of the form HOST or HOST:PORT.")
            : (host, port);
    }

    // A device exists but has no length. Only a file that holds data needs --overwrite, and can be truncated.
    private static FileStream OpenAsFile(string path, bool replace)
    {
        bool holdsData = File.Exists(path) && new FileInfo(path).Length > 0;
        if (holdsData && !replace)
            throw new FscException($"'{path}' already exists. Choose another name, or replace it with --overwrite.");
        FileMode mode = holdsData ? FileMode.Truncate : FileMode.OpenOrCreate;

        // Opening waits for a pipe's reader, or a port's carrier.
        Task<FileStream> opening = Task.Run(() =>
            new FileStream(path, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0)
        );
        return Task.WaitAny([opening], LongestOpening) < 0
            ? throw new FscException(
                $"'{path}' has not opened within {LongestOpening.Seconds} seconds. Is anything at its other end?"
            )
            : opening.GetAwaiter().GetResult();
    }
}
