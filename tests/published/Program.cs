// Prints what every method makes of one frame. scripts/check-packages.sh compares that between the JIT, a trimmed
// program and a native one.
using System.Security.Cryptography;
using Fsc.Core;
using Fsc.Kernels;
using OwnMethod;

var format = new FrameFormat(64, 36, new PixelFormat(PixelLayout.Nv12), ColourEncoding.Bt709);
var frame = new Frame(format);
new Random(1).NextBytes(frame.Data.Span);
bool isPublished = args is ["--published"];
using var engine = Engine.Create(isPublished ? DeviceKind.Auto : DeviceKind.Cpu);

Method[] methods =
[
    .. MethodList.All.Select(method => method is Blink blink ? blink with { AllowFlashing = true } : method),
    MethodList.Parse("optimal-3:first-steps=20:motion=estimate"),
    new LocalWhite().With("strength", "0.5"),
];
foreach (Method method in methods)
{
    DisplayModel display = DisplayModel.Load(MethodList.UsualDisplay(method));
    display = display with { Panel = display.Panel with { Width = 96, Height = 54 } };
    using var encoder = new FrameEncoder(engine, display, method, format);
    using var evaluator = new Evaluator(engine, encoder.Run, format);
    FieldPlanes planes = encoder.Encode(frame);
    evaluator.Show(frame, planes);
    Console.WriteLine($"{method} {Convert.ToHexString(SHA256.HashData(planes.Lc))} {evaluator.Measure().Breakup:F3}");
}

try
{
    if (isPublished)
        Console.WriteLine($"{Engine.Create(DeviceKind.OpenCL).Description} should have been refused.");
}
catch (FscException refusal) when (refusal.Message.Contains("Native AOT", StringComparison.Ordinal))
{
    // That is the clear error that is wanted.
}
