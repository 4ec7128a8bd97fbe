using System.Runtime.InteropServices;

namespace Fsc.Tests;

/// <summary>
/// A paused libmpv that renders with the current context. The library is loaded only if it is installed.
/// </summary>
internal sealed unsafe partial class Mpv : IDisposable
{
    private const string Library = "libmpv.so.2";

    // From libmpv's render.h.
    private const int ApiType = 1;
    private const int OpenGLFunctions = 2;
    private const int OpenGLFramebuffer = 3;
    private const int FlipY = 4;

    private static readonly string[] Options =
    [
        "config=no",
        "load-scripts=no",
        "ytdl=no",
        "osd-level=0",
        "vo=libmpv",
        "ao=null",
        "pause=yes",
        "keep-open=yes",
    ];

    private readonly nint player = Create();
    private readonly nint renderer;
    private double shown = -1;

    public Mpv(string clip)
    {
        foreach (string[] option in Options.Select(text => text.Split('=')))
            _ = SetOption(player, option[0], option[1]);
        Assert.Equal(0, Initialise(player));
        nint* functions = stackalloc nint[] { (nint)(delegate* unmanaged<nint, byte*, nint>)&FindFunction, 0, 0 };
        fixed (byte* api = "opengl\0"u8)
        {
            nint* parameters = stackalloc nint[] { ApiType, (nint)api, OpenGLFunctions, (nint)functions, 0, 0 };
            Assert.Equal(0, CreateRenderer(out renderer, player, parameters));
        }

        Assert.Equal(0, Command(player, 0, ["loadfile", clip, null]));
    }

    public static bool IsPresent => NativeLibrary.TryLoad(Library, out _);

    /// <summary>Renders the clip's first frame, and at each later call the next one.</summary>
    public void RenderNext(ShaderImage framebuffer, Func<bool> isNew)
    {
        const int DoubleFormat = 5;
        if (shown >= 0)
            Assert.Equal(0, Command(player, 0, ["frame-step", null]));
        double time = shown;
        bool hasRendered = false;
        VirtualScreen.Await("libmpv's next frame", () =>
        {
            if ((Update(renderer) & 1) != 0)
            {
                Render(framebuffer);
                hasRendered = true;
            }

            return hasRendered && GetProperty(player, "time-pos", DoubleFormat, out time) == 0 && time > shown;
        });
        shown = time;

        // Its time may move on before its picture has reached the renderer.
        VirtualScreen.Await("libmpv's next picture", () =>
        {
            _ = Update(renderer);
            Render(framebuffer);
            return isNew();
        });
    }

    public void Dispose()
    {
        FreeRenderer(renderer);
        Destroy(player);
    }

    [UnmanagedCallersOnly]
    private static nint FindFunction(nint _, byte* name) => Graphics.Function(Marshal.PtrToStringUTF8((nint)name)!);

    [LibraryImport(Library, EntryPoint = "mpv_create")]
    private static partial nint Create();

    [LibraryImport(Library, EntryPoint = "mpv_initialize")]
    private static partial int Initialise(nint player);

    [LibraryImport(Library, EntryPoint = "mpv_set_option_string", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetOption(nint player, string name, string value);

    [LibraryImport(Library, EntryPoint = "mpv_command_async", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Command(nint player, ulong reply, string?[] words);

    [LibraryImport(Library, EntryPoint = "mpv_get_property", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int GetProperty(nint player, string name, int format, out double value);

    [LibraryImport(Library, EntryPoint = "mpv_render_context_create")]
    private static partial int CreateRenderer(out nint renderer, nint player, nint* parameters);

    [LibraryImport(Library, EntryPoint = "mpv_render_context_update")]
    private static partial ulong Update(nint renderer);

    [LibraryImport(Library, EntryPoint = "mpv_render_context_render")]
    private static partial int Render(nint renderer, nint* parameters);

    [LibraryImport(Library, EntryPoint = "mpv_render_context_free")]
    private static partial void FreeRenderer(nint renderer);

    [LibraryImport(Library, EntryPoint = "mpv_terminate_destroy")]
    private static partial void Destroy(nint player);

    private void Render(ShaderImage framebuffer)
    {
        int* target = stackalloc int[] { (int)framebuffer.Handle, framebuffer.Width, framebuffer.Height, 0 };
        int isFlipped = 1;
        nint* parameters = stackalloc nint[] { OpenGLFramebuffer, (nint)target, FlipY, (nint)(&isFlipped), 0, 0 };
        Assert.Equal(0, Render(renderer, parameters));
    }
}
