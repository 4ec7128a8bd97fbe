using System.Linq.Expressions;
using System.Reflection;
using Fsc.Window;

namespace Fsc.Tests;

/// <summary>Makes a sound value of any type in the public API, and calls any member with such values.</summary>
public sealed class Specimens : IDisposable
{
    private const string Pattern = "scene,size=32x16,frames=1";

    private static DisplayModel Display =>
        new()
        {
            Panel = new() { Width = 32, Height = 16 },
        };

    private readonly Scratch folder = new();
    private readonly Stack<IDisposable> made = [];
    private readonly Engine engine = BackEnds.Cpu();
    private readonly Dictionary<Type, Func<object>> makers;
    private int files;

    public Specimens()
    {
        FrameFormat format = TestPattern.Parse(Pattern).Format;
        makers = new()
        {
            [typeof(int)] = () => 1,
            [typeof(long)] = () => 1L,
            [typeof(double)] = () => 1.0,
            [typeof(string)] = () => folder[$"file{files++}.png"],
            [typeof(Enum)] = () => Metric.Uv,
            [typeof(Stream)] = () => new MemoryStream(),
            [typeof(Engine)] = () => Engine.CreateCpu(threads: 1),
            [typeof(ZoneGrid)] = () => new ZoneGrid(1, 1),
            [typeof(DisplayModel)] = () => Display,
            [typeof(Primaries)] = () => Primaries.Bt709 with { },
            [typeof(ColourEncoding)] = () => ColourEncoding.Srgb with { },
            [typeof(FrameFormat)] = () => format with { },
            [typeof(Subtitles)] = () => Subtitles.FromStream(0),
            [typeof(Method)] = () => new SequentialRgb(),
            [typeof(RunInfo)] = () => Of<FrameEncoder>().Run,
            [typeof(PanelPictures)] = () => new PanelPictures(Of<RunInfo>(), PanelForm.Channels),
            [typeof(LedChain)] = () => new LedChain(new() { Backlight = new() { Bits = 8 } }),
            [typeof(PlaneLayout)] = () => Of<RunInfo>().Layout,
            [typeof(FrameSlot)] = () => Of<FrameEncoder>().CreateFrameSlot(),
            [typeof(PlanesSlot)] = () => Of<FrameEncoder>().CreatePlanesSlot(),
            [typeof(MeasuredTable)] = () =>
                new MeasuredTable([
                    [1, 1],
                ]),
            [typeof(IReadOnlyDictionary<string, string>)] = () => new Dictionary<string, string>(),
            [typeof(IOutputDevice)] = () => new NullOutput(),
            [typeof(IFrameSource)] = () => TestPattern.Parse(Pattern),
            [typeof(FrameSource)] = () => TestPattern.Parse(Pattern),
            [typeof(TestPattern)] = () => TestPattern.Parse(Pattern),
            [typeof(VideoSource)] = OpenVideo,
            [typeof(Func<Task<FrameSource>>)] = () => () => Task.FromResult(Of<FrameSource>()),
            [typeof(Func<Task<IFrameSource>>)] = () => () => Task.FromResult(Of<IFrameSource>()),
            [typeof(Func<double, CancellationToken, Task<IFrameSource>>)] = () =>
                (double _, CancellationToken _) => Task.FromResult(Of<IFrameSource>()),
            [typeof(Playlist)] = () => Playlist.OpenAsync([Of<PlaylistItem>()]).GetAwaiter().GetResult(),
            [typeof(Action<Frame>)] = () => new Action<Frame>(_ => { }),
            [typeof(Recording)] = OpenRecording,
            [typeof(Canvas)] = () => Of<Comparison>().Draw(Of<IFrameSource>()).Sheet,
            [typeof(MatroskaOutput)] = () => new MatroskaOutput(Path.ChangeExtension(Of<string>(), "mkv")),
            [typeof(LedOutput)] = () => LedOutput.Adalight(new MemoryStream(), 1_000_000),
            [typeof(ShaderDevice)] = () => new Benchmarks.WatchedDevice(),
            [typeof(ShaderPass)] = () => new ShaderPass("empty", [], [], 0, ""),
            [typeof(Func<string, string>)] = () => (string path) => path,
            [typeof(Func<MetricContext, MetricMap>)] = () => (MetricContext _) => Of<MetricMap>(),
            [typeof(MetricMap)] = () => new MetricMap((_, _, _) => { }),
            [typeof(Study)] = () => new Study { Inputs = ["pattern:" + Pattern] },
        };
    }

    /// <summary>Every public type of the packages that need no OpenGL context.</summary>
    public static IEnumerable<Type> PublicTypes =>
        ((Type[])[typeof(Frame), typeof(Engine), typeof(Simulation), typeof(Preview)]).SelectMany(type =>
            type.Assembly.GetExportedTypes()
        );

    /// <summary>
    /// Calls a member, and waits for what it starts. Null arguments of value types are their defaults.
    /// </summary>
    public static void Call(MethodBase member, object? target, object?[] arguments)
    {
        // Reflection cannot pass spans, and an expression can.
        IEnumerable<Expression> values = member
            .GetParameters()
            .Zip(arguments, (parameter, value) => AsExpression(value, TypeOf(parameter)));
        Expression call = member is MethodInfo method
            ? Expression.Call(method.IsStatic ? null : AsExpression(target, method.DeclaringType!), method, values)
            : Expression.New((ConstructorInfo)member, values);
        if (typeof(Task).IsAssignableFrom(call.Type))
            Expression.Lambda<Func<Task>>(call).Compile()().GetAwaiter().GetResult();
        else
            Expression.Lambda<Action>(call).Compile()();

        static Expression AsExpression(object? value, Type type) =>
            value is null ? Expression.Default(type) : Expression.Constant(value, type);
    }

    public T Of<T>() => (T)Of(typeof(T));

    public object Of(Type type)
    {
        object value = makers.TryGetValue(type, out Func<object>? make) ? make() : Construct(type);
        if (value is IDisposable disposable)
            made.Push(disposable);
        return value;
    }

    /// <summary>Sound arguments for a member. Optional ones take their defaults.</summary>
    public object?[] ArgumentsFor(MethodBase member, ParameterInfo? except = null) =>
        [.. member.GetParameters().Select(parameter => parameter == except ? null : ArgumentFor(parameter))];

    public void Dispose()
    {
        while (made.TryPop(out IDisposable? disposable))
            disposable.Dispose();
        engine.Dispose();
        folder.Dispose();
    }

    private static Type TypeOf(ParameterInfo parameter) =>
        parameter.ParameterType.IsByRef ? parameter.ParameterType.GetElementType()! : parameter.ParameterType;

    private object? ArgumentFor(ParameterInfo parameter)
    {
        Type type = TypeOf(parameter);
        if (parameter.HasDefaultValue)
            return parameter.DefaultValue;
        if (type == typeof(Engine))
            return engine;
        return type.IsValueType && !makers.ContainsKey(type) ? null : Of(type);
    }

    private object Construct(Type type)
    {
        if (type.IsValueType)
            return Activator.CreateInstance(type)!;
        if (type.IsInterface && type.GenericTypeArguments is [Type element])
        {
            var list = Array.CreateInstance(element, 1);
            list.SetValue(Of(element), 0);
            return list;
        }

        if (type.IsAbstract)
            return Of(PublicTypes.First(other => !other.IsAbstract && type.IsAssignableFrom(other)));
        ConstructorInfo constructor = type.GetConstructors().MinBy(one => one.GetParameters().Length)
            ?? throw new NotSupportedException($"Add a way to make a {type.Name} to {nameof(Specimens)}.");
        return constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, ArgumentsFor(constructor), null);
    }

    private Recording OpenRecording()
    {
        string path = folder[$"recording{files++}"];
        using (var output = new RecordingOutput(path))
            Of<FramePipeline>().RunAsync(Of<IFrameSource>(), output).GetAwaiter().GetResult();
        return Recording.Open(path);
    }

    private VideoSource OpenVideo()
    {
        string path = Of<string>();
        Tool.RunProgram("ffmpeg", ["-v", "error", "-f", "lavfi", "-i", "color=size=32x16", "-frames:v", "1", path]);
        return VideoSource.OpenAsync(path).GetAwaiter().GetResult();
    }
}
