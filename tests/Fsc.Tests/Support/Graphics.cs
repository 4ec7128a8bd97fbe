using Fsc.Benchmarks;
using Fsc.Cli;
using Silk.NET.OpenGL;
using static SDL.SDL3;

namespace Fsc.Tests;

/// <summary>
/// A turn at the one context of OpenGL, or of OpenGL ES, that all tests share with its compiled shaders.
/// </summary>
internal sealed class Graphics : IDisposable
{
    private static readonly Lock Turn = new();
    private static readonly Dictionary<bool, GlContext> Contexts = [];

    private readonly GlContext context;

    public Graphics(bool embedded = false)
    {
        Turn.Enter();
        try
        {
            context = Contexts[embedded] = Contexts.GetValueOrDefault(embedded) ?? GlContext.Open(embedded);
        }
        catch (FscException error)
        {
            Turn.Exit();
            Needs.That(false, error.Message);
            throw;
        }

        Device = new(context.Device);
        Engine = Engine.CreateShaded(Device, Warnings.Add);
    }

    public WatchedDevice Device { get; }

    public Engine Engine { get; }

    public List<string> Warnings { get; } = [];

    public static nint Function(string name) => SDL_GL_GetProcAddress(name);

    /// <summary>Makes the context current, as an application's is.</summary>
    public GL AsApplication()
    {
        context.MakeCurrent();
        return GL.GetApi(Function);
    }

    public void Dispose()
    {
        Engine.Dispose();
        context.Release();
        Turn.Exit();
    }
}
