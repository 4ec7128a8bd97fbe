using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Fsc.Benchmarks;

/// <summary>Counts what is asked of a graphics device. Without one behind it, nothing is drawn.</summary>
internal sealed partial class WatchedDevice(ShaderDevice? device = null) : ShaderDevice
{
    private readonly Dictionary<ShaderPass, int> fetchesOf = [];
    private long handles;
    private bool hasWork;

    public override string Description => device?.Description ?? "nothing";

    public long BytesRead { get; private set; }

    /// <summary>The reads that follow a draw.</summary>
    public int Waits { get; private set; }

    public long Fetches { get; private set; }

    public int Shaders => fetchesOf.Count;

    /// <summary>The textures that have not been freed.</summary>
    public int Textures { get; private set; }

    /// <summary>Runs during the device's copies and draws, and while these are counted.</summary>
    public Stopwatch Busy { get; } = new();

    public void Reset()
    {
        (BytesRead, Waits, Fetches) = (0, 0, 0);
        Busy.Reset();
    }

    public override void Begin() => device?.Begin();

    public override void End()
    {
        Busy.Start();
        device?.End();
        Busy.Stop();
    }

    public override long CreateTexture(int width, int height, TexelFormat format)
    {
        Textures++;
        return device?.CreateTexture(width, height, format) ?? ++handles;
    }

    public override void DeleteTexture(long handle)
    {
        Textures--;
        device?.DeleteTexture(handle);
    }

    public override void Write(ShaderImage texture, ReadOnlySpan<byte> texels)
    {
        Busy.Start();
        device?.Write(texture, texels);
        Busy.Stop();
    }

    public override void Read(ShaderImage texture, Span<byte> texels)
    {
        BytesRead += texels.Length;
        Waits += hasWork ? 1 : 0;
        hasWork = false;
        Busy.Start();
        device?.Read(texture, texels);
        Busy.Stop();
    }

    public override void Draw(
        ShaderPass pass,
        ReadOnlySpan<ShaderImage> inputs,
        ReadOnlySpan<float> uniforms,
        ReadOnlySpan<ShaderImage> targets
    )
    {
        ArgumentNullException.ThrowIfNull(pass);
        Busy.Start();
        if (!fetchesOf.TryGetValue(pass, out int fetches))
            fetches = fetchesOf[pass] = Fetch().Count(pass.Source(ShaderLanguage.Glsl330));
        Fetches += (long)fetches * targets[0].Width * targets[0].Height;
        hasWork = true;
        device?.Draw(pass, inputs, uniforms, targets);
        Busy.Stop();
    }

    [GeneratedRegex(@"= .*FETCH\(")]
    private static partial Regex Fetch();
}
