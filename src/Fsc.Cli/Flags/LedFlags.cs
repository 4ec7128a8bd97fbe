namespace Fsc.Cli;

/// <summary>The outputs that drive LEDs, and the flags of their links.</summary>
internal sealed class LedFlags
{
    private const int UsualBaud = 115_200;

    private readonly Option<int?> baud = Choices.Whole(
        "--baud",
        "N",
        "A serial port's bits a second. [default: 115200]",
        50,
        100_000_000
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

    public LedFlags(Command command) => command.AddAll(baud, linkRate, universe, delay);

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
        if (kind == "tlc5940" && speed is null && !SerialLine.IsPortName(target))
            return new Tlc5940Output(outputs.Own(OpenAsFile(target, replace))) { InPackets = true };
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
        return leds;

        Stream OpenPort() => outputs.Own(new SerialLine(target, speed.Value)).Stream;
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
        return new(
            path,
            holdsData ? FileMode.Truncate : FileMode.OpenOrCreate,
            FileAccess.Write,
            FileShare.ReadWrite,
            bufferSize: 0
        );
    }
}
