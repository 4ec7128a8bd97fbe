namespace Fsc.OpenGL;

/// <summary>Compiles passes, and keeps the programs by their text, so that encoders of one kind share them.</summary>
internal sealed class GlPrograms(GL gl, ShaderLanguage language, string device) : IDisposable
{
    public const int Vertices = 3;

    /// <summary>
    /// Each size of picture has programs of its own, so a window that is dragged would fill the memory.
    /// </summary>
    private const int MostPrograms = 128;

    /// <summary>One triangle that covers the target.</summary>
    private const string VertexShader =
        "void main() { gl_Position = vec4(float(gl_VertexID & 1) * 4.0 - 1.0, float(gl_VertexID & 2) * 2.0 - 1.0, 0.0, 1.0); }";

    private readonly Dictionary<string, Program> programs = [];
    private long uses;

    /// <exception cref="FscException">The driver refuses the shader.</exception>
    public void Use(ShaderPass pass, ReadOnlySpan<float> uniforms)
    {
        string source = pass.Source(language);
        if (!programs.TryGetValue(source, out Program? program))
        {
            if (
                programs.Count == MostPrograms
                && programs.Remove(programs.MinBy(one => one.Value.LastUse).Key, out Program? oldest)
            )
            {
                gl.DeleteProgram(oldest.Name);
            }
            program = programs[source] = Compile(pass, source);
        }

        program.LastUse = ++uses;
        gl.UseProgram(program.Name);
        if (!uniforms.IsEmpty)
            gl.Uniform4(program.Numbers, (uint)pass.UniformVectors, uniforms);
    }

    public void Dispose()
    {
        foreach (Program program in programs.Values)
            gl.DeleteProgram(program.Name);
    }

    private Program Compile(ShaderPass pass, string source)
    {
        uint program = gl.CreateProgram();
        string? log = Attach(program, GLEnum.FragmentShader, source)
            ?? Attach(
                program,
                GLEnum.VertexShader,
                $"{source[..source.IndexOf('\n', StringComparison.Ordinal)]}\n{VertexShader}"
            );
        if (log is null)
        {
            gl.LinkProgram(program);
            log = gl.GetProgram(program, GLEnum.LinkStatus) == 0 ? gl.GetProgramInfoLog(program) : null;
        }

        if (log is not null)
        {
            gl.DeleteProgram(program);
            string[] lines = log.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            string cause = Array.Find(lines, line => line.Contains("error", StringComparison.OrdinalIgnoreCase))
                ?? lines.FirstOrDefault("it gives no reason");
            throw new FscException(
                $"The device {device} cannot compile the shader '{pass.Name}': {cause.TrimEnd('.')}."
            );
        }

        gl.UseProgram(program);
        foreach ((int unit, string input) in pass.Inputs.Index())
            gl.Uniform1(gl.GetUniformLocation(program, input), unit);
        return new(program, gl.GetUniformLocation(program, "numbers"));
    }

    /// <returns>The compiler's log if it has failed; otherwise null.</returns>
    private string? Attach(uint program, GLEnum kind, string source)
    {
        uint shader = gl.CreateShader(kind);
        gl.ShaderSource(shader, source);
        gl.CompileShader(shader);
        string? log = gl.GetShader(shader, GLEnum.CompileStatus) == 0 ? gl.GetShaderInfoLog(shader) : null;
        gl.AttachShader(program, shader);
        gl.DeleteShader(shader);
        return log;
    }

    private sealed record Program(uint Name, int Numbers)
    {
        public long LastUse { get; set; }
    }
}
