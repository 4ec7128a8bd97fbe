namespace Fsc.Cli;

internal sealed class DeviceFlags
{
    /// <summary>Roughly the work of encoding and evaluating a frame, as a multiple of encoding it.</summary>
    public const double EvaluationPasses = 3;

    private readonly Option<DeviceKind?> device = Choices.Of<DeviceKind>(
        "--device",
        "What computes; 'fsc-gpu devices' lists them. [default: auto]",
        Spell
    );

    private readonly Option<bool> verbose = new("--verbose") { Description = "Say which device computes, and why." };

    public Symbol[] All => [device, verbose];

    /// <summary>
    /// The size of a job for <see cref="Open"/>, or null where its length is unknown. The work for a frame is
    /// <paramref name="passes"/> times that of encoding it.
    /// </summary>
    public static double? JobPixels(IFrameSource source, DisplayModel display, long? limit, double passes = 1)
    {
        Panel panel = display.ResolveFor(source.Format).Panel;
        long?[] bounds = [source.ExpectedFrames, limit];
        return passes * bounds.Min() * panel.Width * panel.Height;
    }

    public static string Spell(DeviceKind kind) => kind.ToString().ToLowerInvariant();

    public static Engine Create(DeviceKind kind)
    {
        if (kind != DeviceKind.Gl)
            return Engine.Create(kind);
        GlContext? context = null;
        WindowThread.Run(() => context = GlContext.Open());
        return context!.ToEngine(Messages.Warn);
    }

    /// <summary>The library's devices, and OpenGL.</summary>
    public static DeviceInfo[] List()
    {
        try
        {
            using GlContext context = GlContext.Open();
            return [.. Engine.ListDevices(), new(DeviceKind.Gl, context.Device.Description, null)];
        }
        catch (FscException)
        {
            return [.. Engine.ListDevices()];
        }
    }

    public DeviceKind Kind(ParseResult parsed) => parsed.GetValue(device) ?? DeviceKind.Auto;

    /// <summary>Opens the device for a job of so many pixels, or of unknown size.</summary>
    public Engine Open(ParseResult parsed, double? pixels)
    {
        Action<string>? explain = parsed.GetValue(verbose) ? Messages.Note : null;
        if (Kind(parsed) == DeviceKind.Auto)
            return Engine.CreateFor(pixels, Messages.Warn, explain);
        Engine engine = Create(Kind(parsed));
        explain?.Invoke($"Computing on {engine.Description}, as {device.Name} says.");
        return engine;
    }
}
