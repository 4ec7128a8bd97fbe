// Renders a turning cube into a texture, and shows it beside its three fields. Nothing flashes.
// With a number as its argument, it stops after so many frames.
using System.Globalization;
using Fsc.Core;
using Fsc.Kernels;
using Fsc.OpenGL;
using SDL;
using Silk.NET.OpenGL;
using static SDL.SDL3;

const int Width = 640;
const int Height = 360;
const float TurnPerFrame = 0.02f;

const string Triangle = """
    #version 330 core
    out vec2 place;
    void main()
    {
        place = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
        gl_Position = vec4(place, 0.0, 1.0);
    }
    """;

const string Cube = """
    #version 330 core
    uniform float angle;
    in vec2 place;
    out vec4 colour;
    void main()
    {
        float c = cos(angle), s = sin(angle);
        mat3 turn = mat3(c, 0, s, 0, 1, 0, -s, 0, c) * mat3(1, 0, 0, 0, 0.8, -0.6, 0, 0.6, 0.8);
        vec3 eye = turn * vec3(0, 0, 5), ray = turn * vec3(place * vec2(16.0 / 9.0, 1), -2.2);
        vec3 enters = (-sign(ray) - eye) / ray, leaves = (sign(ray) - eye) / ray;
        float near = max(enters.x, max(enters.y, enters.z));
        vec3 face = mat3(0.9, 0.3, 0.2, 0.95, 0.95, 0.9, 0.2, 0.5, 0.9) * step(near, enters);
        vec3 sky = mix(vec3(0.3, 0.25, 0.2), vec3(0.1, 0.15, 0.3), place.y * 0.5 + 0.5);
        colour = vec4(near < min(leaves.x, min(leaves.y, leaves.z)) ? face : sky, 1);
    }
    """;

long frames = args is [string count] ? long.Parse(count, CultureInfo.InvariantCulture) : long.MaxValue;
unsafe
{
    SDL_Init(SDL_InitFlags.SDL_INIT_VIDEO);
    SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_PROFILE_MASK, (int)SDL_GLProfile.SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_Window* window = SDL_CreateWindow(
        "A scene and its fields",
        2 * Width,
        2 * Height,
        SDL_WindowFlags.SDL_WINDOW_OPENGL
    );
    if (window is null || SDL_GL_CreateContext(window) is null)
    {
        Console.Error.WriteLine($"No window with OpenGL 3.3: {SDL_GetError()}");
        return 1;
    }

    // The application's own rendering.
    SDL_GL_SetSwapInterval(1);
    using var gl = GL.GetApi(name => SDL_GL_GetProcAddress(name));
    uint program = gl.CreateProgram();
    foreach ((GLEnum kind, string source) in new[] { (GLEnum.VertexShader, Triangle), (GLEnum.FragmentShader, Cube) })
    {
        uint shader = gl.CreateShader(kind);
        gl.ShaderSource(shader, source);
        gl.CompileShader(shader);
        gl.AttachShader(program, shader);
    }

    gl.LinkProgram(program);
    gl.UseProgram(program);
    gl.BindVertexArray(gl.GenVertexArray());
    gl.Viewport(0, 0, Width, Height);
    uint scene = gl.GenTexture();
    gl.BindTexture(GLEnum.Texture2D, scene);
    gl.TexImage2D(GLEnum.Texture2D, 0, (int)GLEnum.Rgba8, Width, Height, 0, GLEnum.Rgba, GLEnum.UnsignedByte, null);
    uint framebuffer = gl.GenFramebuffer();
    gl.BindFramebuffer(GLEnum.Framebuffer, framebuffer);
    gl.FramebufferTexture2D(GLEnum.Framebuffer, GLEnum.ColorAttachment0, GLEnum.Texture2D, scene, 0);

    using var device = new GlDevice(name => SDL_GL_GetProcAddress(name));
    using var encoder = new TextureEncoder(device, DisplayModel.Load("study-fsc"), new Optimal3());
    for (long frame = 0; frame < frames && !IsClosed(); frame++)
    {
        // The encoder leaves the state as it found it, so the program and the viewport are still ours.
        gl.BindFramebuffer(GLEnum.DrawFramebuffer, framebuffer);
        gl.Uniform1(gl.GetUniformLocation(program, "angle"), 0.6f + frame * TurnPerFrame);
        gl.DrawArrays(GLEnum.Triangles, 0, 3);

        // A real panel would get these codes for its LEDs, and one call of encoder.Draw for its picture.
        ReadOnlySpan<ushort> leds = encoder.Encode(GlImage.Texture(scene, Width, Height));
        for (int field = 0; field < encoder.Run.Layout.Fields; field++)
        {
            (int row, int column) = Math.DivRem(field + 1, 2);
            encoder.DrawField(field, GlImage.Framebuffer(0, column * Width, (1 - row) * Height, Width, Height));
        }

        gl.BindFramebuffer(GLEnum.DrawFramebuffer, 0);
        gl.BlitFramebuffer(
            0,
            0,
            Width,
            Height,
            0,
            Height,
            Width,
            2 * Height,
            ClearBufferMask.ColorBufferBit,
            GLEnum.Nearest
        );
        SDL_GL_SwapWindow(window);
        if (frame == 0)
            Console.WriteLine($"Each frame gives {leds.Length} LED codes, on {device.Description}.");
    }

    return 0;
}

static unsafe bool IsClosed()
{
    SDL_Event next;
    while (SDL_PollEvent(&next))
    {
        if (next.Type == SDL_EventType.SDL_EVENT_QUIT)
            return true;
    }

    return false;
}
