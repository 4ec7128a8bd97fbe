using SDL;
using static SDL.SDL3;

namespace Fsc.Cli;

/// <summary>An OpenGL context of the tool's own, with a device on it that any thread may use in its turn.</summary>
internal sealed unsafe class GlContext : IRoamingContext, IDisposable
{
    private const int HiddenSide = 16;

    /// <summary>SDL's video functions and its attributes for the next context belong to the whole process.</summary>
    private static readonly Lock Making = new();

    private static readonly Profile Desktop = new(SDL_GLProfile.SDL_GL_CONTEXT_PROFILE_CORE, 3, 3);
    private static readonly Profile Embedded = new(SDL_GLProfile.SDL_GL_CONTEXT_PROFILE_ES, 3, 0);

    private readonly Profile profile;
    private readonly bool ownsWindow;
    private SDL_Window* window;
    private SDL_GLContextState* context;

    private GlContext(Profile profile, SDL_Window* window, SDL_GLContextState* context, bool ownsWindow)
    {
        this.profile = profile;
        this.window = window;
        this.context = context;
        this.ownsWindow = ownsWindow;
        Device = new(name => SDL_GL_GetProcAddress(name)) { Context = this };
        Release();
    }

    public GlDevice Device { get; }

    /// <summary>
    /// A context on a hidden window, or without a screen on none at all. It is of ES if there is no other.
    /// </summary>
    /// <exception cref="FscException">There is no such context to be had.</exception>
    public static GlContext Open(bool onlyEmbedded = false)
    {
        lock (Making)
        {
            if (!StartVideo())
                throw NoContext(SDL_GetError());
            string? reason = null;
            foreach (Profile profile in (Profile[])(onlyEmbedded ? [Embedded] : [Desktop, Embedded]))
            {
                profile.Choose(isShared: false);
                SDL_Window* window = SDL_CreateWindow(
                    "hidden",
                    HiddenSide,
                    HiddenSide,
                    SDL_WindowFlags.SDL_WINDOW_OPENGL | SDL_WindowFlags.SDL_WINDOW_HIDDEN
                );
                SDL_GLContextState* context = window is null ? null : SDL_GL_CreateContext(window);
                if (context is not null)
                    return new(profile, window, context, ownsWindow: true);
                reason ??= SDL_GetError();
                SDL_DestroyWindow(window);
            }

            SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_VIDEO);
            throw NoContext(reason);
        }
    }

    /// <summary>An engine that owns this context.</summary>
    public Engine ToEngine(Action<string>? warn) => Engine.CreateCpu().With(Device, warn, owned: this);

    /// <summary>Opens a window with a context that shares this one's textures. Nothing may be using this one.</summary>
    public GlContext Share(Func<nint> openWindow)
    {
        lock (Making)
        {
            profile.Choose(isShared: true);
            var other = (SDL_Window*)openWindow();
            MakeCurrent();
            SDL_GLContextState* shared = SDL_GL_CreateContext(other);
            if (shared is null)
            {
                string? reason = SDL_GetError();
                Release();
                throw NoContext(reason);
            }

            var result = new GlContext(profile, other, shared, ownsWindow: false);
            result.Device.Fence = Device.Fence ??= new();
            return result;
        }
    }

    public void MakeCurrent()
    {
        if (!SDL_GL_MakeCurrent(window, context))
            throw new FscException($"The OpenGL context has been lost: {SDL_GetError()}");
    }

    public void Release() => SDL_GL_MakeCurrent(window, null);

    /// <summary>Asks that pictures wait for the monitor's refresh, and tells whether the driver agrees.</summary>
    public bool WaitForRefresh()
    {
        MakeCurrent();
        bool agrees = SDL_GL_SetSwapInterval(1);
        Release();
        return agrees;
    }

    public void Present()
    {
        MakeCurrent();
        bool isShown = SDL_GL_SwapWindow(window);
        string? reason = SDL_GetError();
        Release();
        if (!isShown)
            throw new FscException($"Cannot show a window: {reason}");
    }

    public void Dispose()
    {
        lock (Making)
        {
            if (context is null)
                return;
            Device.Dispose();
            SDL_GL_DestroyContext(context);
            if (ownsWindow)
            {
                SDL_DestroyWindow(window);
                SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_VIDEO);
            }

            context = null;
            window = null;
        }
    }

    /// <summary>
    /// SDL does not try its driver for no screen unless it is asked to. The user's own choice comes first.
    /// </summary>
    private static bool StartVideo()
    {
        if (OperatingSystem.IsLinux() && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("WAYLAND_DISPLAY")))
            SDL_SetHint(SDL_HINT_VIDEO_DRIVER, "x11,kmsdrm,offscreen");
        return SdlWindow.Initialise(SDL_InitFlags.SDL_INIT_VIDEO);
    }

    private static FscException NoContext(string? reason) =>
        new(
            $"Cannot get a context of OpenGL 3.3 or ES 3.0 ({reason?.TrimEnd('.')}). Check the graphics driver, or use the CPU."
        );

    private sealed record Profile(SDL_GLProfile Kind, int Major, int Minor)
    {
        /// <summary>Makes it that of the next window and context.</summary>
        public void Choose(bool isShared)
        {
            SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_PROFILE_MASK, (int)Kind);
            SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MAJOR_VERSION, Major);
            SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MINOR_VERSION, Minor);
            SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_SHARE_WITH_CURRENT_CONTEXT, isShared ? 1 : 0);
            SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_DEPTH_SIZE, 0);
        }
    }
}
