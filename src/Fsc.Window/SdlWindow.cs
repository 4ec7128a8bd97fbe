using System.Drawing;
using SDL;
using static SDL.SDL3;

namespace Fsc.Window;

internal enum Scaling
{
    None,

    /// <summary>A picture that is larger than the window is made smaller, in proportion.</summary>
    Fit,

    /// <summary>Each pixel becomes a rectangle, so that the picture fills the window.</summary>
    Stretch,
}

/// <summary>A window that shows one picture at a time. All calls belong on the thread that made it.</summary>
internal sealed unsafe class SdlWindow : IDisposable
{
    private const SDL_WindowFlags FullScreenFlags =
        SDL_WindowFlags.SDL_WINDOW_BORDERLESS | SDL_WindowFlags.SDL_WINDOW_HIGH_PIXEL_DENSITY;

    private SDL_Window* window;
    private SDL_Renderer* renderer;
    private SDL_Texture* texture;
    private Size textureSize;

    public SdlWindow()
    {
        if (!Initialise(SDL_InitFlags.SDL_INIT_VIDEO))
            throw NoScreen(SDL_GetError());

        // Without a screen, SDL may fall back on a driver that shows nothing.
        if (SDL_GetCurrentVideoDriver() is "offscreen" or "dummy")
        {
            Dispose();
            throw NoScreen("there is no screen");
        }

        static FscException NoScreen(string? reason) =>
            new(
                $"Cannot open a window ({reason}). -o plays to another device, and 'fsc-gpu simulate' draws to a file."
            );
    }

    /// <summary>Whether the driver of a full-screen window has agreed to present at each refresh.</summary>
    public bool WaitsForRefresh { get; private set; }

    /// <summary>Each monitor's place in pixels, and its refresh rate, or 0 where that is unknown.</summary>
    public static (Rectangle Bounds, double Refresh)[] Monitors()
    {
        using SDLArray<SDL_DisplayID> displays = SDL_GetDisplays() ?? throw Failure();
        var all = new (Rectangle, double)[displays.Count];
        for (int i = 0; i < all.Length; i++)
        {
            SDL_Rect bounds;
            SDL_DisplayMode* mode = SDL_GetCurrentDisplayMode(displays[i]);
            if (!SDL_GetDisplayBounds(displays[i], &bounds) || mode is null)
                throw Failure();

            // SDL gives the size in points, and a point of a dense monitor is several pixels.
            int width = (int)(mode->w * mode->pixel_density);
            int height = (int)(mode->h * mode->pixel_density);
            all[i] = (new(bounds.x, bounds.y, width, height), mode->refresh_rate);
        }

        return all;
    }

    /// <summary>A size, made smaller in proportion where a window of it would not fit on the main screen.</summary>
    public static Size OnScreen(Size wanted)
    {
        // Room for a title bar and a frame, whose size is not known before the window is.
        const int Decoration = 48;
        SDL_Rect usable;
        if (!SDL_GetDisplayUsableBounds(SDL_GetPrimaryDisplay(), &usable))
            return wanted;
        double scale = Math.Min(
            (double)(usable.w - Decoration) / wanted.Width,
            (double)(usable.h - Decoration) / wanted.Height
        );
        return scale is > 0 and < 1
            ? new(Math.Max(1, (int)(scale * wanted.Width)), Math.Max(1, (int)(scale * wanted.Height)))
            : wanted;
    }

    /// <summary>Starts a part of SDL. False where that fails.</summary>
    public static bool Initialise(SDL_InitFlags part)
    {
        // Ctrl+C must reach the program, so that it can stop its devices.
        SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
        return SDL_InitSubSystem(part);
    }

    /// <summary>
    /// The next key that was pressed, as <see cref="TransportKeys"/> takes it, with Escape for closing the window; or
    /// null.
    /// </summary>
    public static char? NextKey()
    {
        SDL_Event next;
        while (SDL_PollEvent(&next))
        {
            if (next.Type == SDL_EventType.SDL_EVENT_QUIT)
                return TransportKeys.Escape;
            if (next.Type == SDL_EventType.SDL_EVENT_KEY_DOWN && SymbolOf(next.key.key) is char key)
                return key;
        }

        return null;
    }

    public void Open(Rectangle place, bool fullScreen)
    {
        Create(place.Size, fullScreen ? FullScreenFlags : SDL_WindowFlags.SDL_WINDOW_RESIZABLE);
        if ((renderer = SDL_CreateRenderer(window, (byte*)null)) is null)
            throw Failure();
        if (!fullScreen)
            return;
        FillScreen(place);

        // SDL falls back on a timer and still reports success. Only the driver's own error is left to tell of it.
        SDL_ClearError();
        if (!SDL_SetRenderVSync(renderer, 1))
            throw Failure();
        WaitsForRefresh = string.IsNullOrEmpty(SDL_GetError()) && SDL_GetRendererName(renderer) != "software";
    }

    /// <summary>Opens it full-screen for the caller to draw in, and returns SDL's window.</summary>
    public nint OpenForOpenGL(Rectangle place)
    {
        Create(place.Size, FullScreenFlags | SDL_WindowFlags.SDL_WINDOW_OPENGL);
        FillScreen(place);
        return (nint)window;
    }

    public void SetTitle(string title) => SDL_SetWindowTitle(window, title);

    /// <summary>Takes a picture from planes of red, green and blue, or one of grey, in rows from the top.</summary>
    public void Load(Size size, ReadOnlySpan<byte> planes)
    {
        if (size != textureSize)
        {
            SDL_DestroyTexture(texture);
            texture = SDL_CreateTexture(
                renderer,
                SDL_PixelFormat.SDL_PIXELFORMAT_XRGB8888,
                SDL_TextureAccess.SDL_TEXTUREACCESS_STREAMING,
                size.Width,
                size.Height
            );
            textureSize = size;
        }

        nint pixels = 0;
        int pitch = 0;
        if (texture is null || !SDL_LockTexture(texture, null, &pixels, &pitch))
            throw Failure();
        int planeStep = planes.Length == size.Width * size.Height ? 0 : size.Width * size.Height;
        for (int y = 0; y < size.Height; y++)
        {
            ReadOnlySpan<byte> red = planes[(y * size.Width)..];
            var row = new Span<byte>((byte*)pixels + (long)y * pitch, sizeof(uint) * size.Width);
            PixelRows.Pack(red[(2 * planeStep)..], red[planeStep..], red, row);
        }

        SDL_UnlockTexture(texture);
    }

    /// <summary>Shows the picture from the top left corner.</summary>
    public void Present(Scaling scaling)
    {
        int width;
        int height;
        SDL_GetRenderOutputSize(renderer, &width, &height);
        float scale =
            scaling == Scaling.Fit
                ? Math.Min(1, Math.Min((float)width / textureSize.Width, (float)height / textureSize.Height))
                : 1;
        SDL_FRect place =
            scaling == Scaling.Stretch
                ? new() { w = width, h = height }
                : new() { w = scale * textureSize.Width, h = scale * textureSize.Height };
        SDL_SetTextureScaleMode(
            texture,
            scale == 1 ? SDL_ScaleMode.SDL_SCALEMODE_NEAREST : SDL_ScaleMode.SDL_SCALEMODE_LINEAR
        );
        bool drawn = SDL_RenderClear(renderer) && SDL_RenderTexture(renderer, texture, null, &place);
        if (!drawn || !SDL_RenderPresent(renderer))
            throw Failure();
    }

    public void Dispose()
    {
        SDL_DestroyRenderer(renderer);
        SDL_DestroyWindow(window);
        SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_VIDEO);
        renderer = null;
        window = null;
    }

    private void Create(Size size, SDL_WindowFlags flags)
    {
        window = SDL_CreateWindow("fsc-gpu", size.Width, size.Height, flags);
        if (window is null)
            throw Failure();
    }

    private void FillScreen(Rectangle place)
    {
        SDL_SetWindowPosition(window, place.X, place.Y);
        SDL_HideCursor();
        if (!SDL_SetWindowFullscreen(window, true))
            throw Failure();

        // The change takes a while on macOS and Wayland. Where no window manager answers, this times out harmlessly.
        SDL_SyncWindow(window);
    }

    private static char? SymbolOf(SDL_Keycode key) =>
        key switch
        {
            SDL_Keycode.SDLK_LEFT => TransportKeys.Left,
            SDL_Keycode.SDLK_RIGHT => TransportKeys.Right,
            SDL_Keycode.SDLK_UP => TransportKeys.Up,
            SDL_Keycode.SDLK_DOWN => TransportKeys.Down,
            SDL_Keycode.SDLK_PAGEUP => TransportKeys.PageUp,
            SDL_Keycode.SDLK_PAGEDOWN => TransportKeys.PageDown,
            SDL_Keycode.SDLK_HOME => TransportKeys.Home,
            SDL_Keycode.SDLK_KP_PLUS => '+',
            SDL_Keycode.SDLK_KP_MINUS => '-',

            // The code of a key that types something is that character.
            _ => (uint)key is > 0 and <= char.MaxValue ? (char)key : null,
        };

    private static FscException Failure() => new($"Cannot show a window: {SDL_GetError()}");
}
