using System.Drawing;

namespace Fsc.Cli;

/// <summary>Draws a panel's pictures from the textures in which an engine has left the LC codes.</summary>
/// <remarks>It has a context of its own, so that its waits for the refresh do not hold up the engine.</remarks>
internal sealed class GlPainter(Engine encoding, RunInfo run, PanelPictures pictures) : IPanelPainter
{
    private readonly PlaybackClock clock = new();
    private (GlContext Context, Engine Engine, Workspace Memory, ShaderForms Forms)? open;

    /// <summary>For codes that are on the host, such as those of the dark frame at the end.</summary>
    private TexturePlanes? uploaded;

    /// <summary>The seconds from one picture to the next, where the driver does not keep that pace itself.</summary>
    private double period;
    private double due;

    /// <summary>Has the windows draw from an engine's textures, and the engine leave its codes there.</summary>
    public static void Connect(Engine engine, IEnumerable<PanelWindow> windows)
    {
        foreach (PanelWindow window in windows.Where(one => one.Form != PanelForm.Backlight))
        {
            if (engine.Shaders is not ShaderSession shaders)
                return;
            shaders.KeepsCodes = true;
            window.NewPainter = (run, pictures) => new GlPainter(engine, run, pictures);
        }
    }

    public bool Open(SdlWindow window, Rectangle place)
    {
        GlContext context;
        using (encoding.TakeTurn())
        {
            context = ((GlContext)((GlDevice)encoding.Shaders!.Device).Context!).Share(() =>
                window.OpenForOpenGL(place)
            );
        }
        Engine engine = Engine.CreateCpu(threads: 1).With(context.Device, warn: null, owned: context);
        var memory = new Workspace(engine);
        open = (context, engine, memory, new(memory, run));
        bool waits = context.WaitForRefresh();
        period = waits ? 0 : 1 / (run.Display.FrameRate * pictures.Count);
        return waits;
    }

    public unsafe void Show(FieldPlanes planes, int index)
    {
        (GlContext context, Engine engine, Workspace memory, ShaderForms forms) = open!.Value;
        PlaneLayout layout = run.Layout;
        using (engine.Shaders!.Open())
        {
            TexturePlanes? codes = (planes.Resident as ResidentCodes)?.Planes;
            if (codes is null)
            {
                codes = uploaded ??= new ShaderWorkspace(memory).NewPlanes(
                    "codes",
                    (layout.Width, layout.Height),
                    layout.Fields * layout.Subpixels,
                    layout.CodeBytes
                );
                fixed (byte* lc = planes.Lc)
                {
                    if (index == 0)
                        codes.Write(new(lc, layout.LcBytes), layout.Width);
                }
            }

            forms.Draw(
                pictures,
                index,
                codes,
                planes.Bl,
                GlImage.Framebuffer(0, 0, 0, pictures.Width, pictures.Height)
            );
        }

        due = Math.Max(due + period, clock.Now);
        if (period > 0)
            Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, due - clock.Now)));
        context.Present();
    }

    public void Dispose()
    {
        open?.Memory.Dispose();
        open?.Engine.Dispose();
    }
}
