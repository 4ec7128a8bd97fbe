using Fsc.OpenGL;
using Silk.NET.OpenGL;

namespace Fsc.Tests;

/// <summary>The way in for an application that has its own context, textures and framebuffers.</summary>
[Outside]
public class TextureEncoderTests
{
    private const int Width = 64;
    private const int Height = 36;

    private static readonly DisplayModel Display = Frames.Zoned(4, 3);

    public static MatrixTheoryData<PanelForm, bool> Forms => new(Enum.GetValues<PanelForm>(), [false, true]);

    [Theory, MemberData(nameof(Forms))]
    public void Each_form_is_drawn_as_the_cpu_makes_it_from_the_same_planes(PanelForm form, bool embedded)
    {
        using var graphics = new Graphics(embedded);
        Frame frame = Frames.Noise(Frames.Srgb(Width, Height));
        using var ofFrames = new FrameEncoder(graphics.Engine, Display, new RgbDimmed(), frame.Format);
        FieldPlanes planes = ofFrames.Encode(frame);
        var pictures = new PanelPictures(ofFrames.Run, form, allowFlashing: true);
        using var app = new GlApplication(graphics);
        using var encoder = new TextureEncoder(app.Device, Display, new RgbDimmed()) { AllowFlashing = true };

        ReadOnlySpan<ushort> leds = encoder.Encode(app.Upload(frame));

        Assert.Equal(planes.Bl, leds);
        byte[] expected = new byte[3 * pictures.Width * pictures.Height];
        for (int index = 0; index < pictures.Count; index++)
        {
            ShaderImage target = app.NewFramebuffer(left: 5, bottom: 3, pictures.Width, pictures.Height);
            pictures.Write(planes, index, expected, PixelLayout.PlanarRgb);
            encoder.Draw(form, index, target);
            Assert.Equal(expected, app.Planes(target));
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_hostile_state_neither_changes_the_fields_nor_is_changed(bool embedded)
    {
        using var graphics = new Graphics(embedded);
        using var app = new GlApplication(graphics);
        GL gl = app.Gl;
        ShaderImage texture = app.Upload(Frames.Noise(Frames.Srgb(Width, Height)));
        (ShaderImage calm, ShaderImage hostile) = (
            app.NewFramebuffer(0, 0, Width, Height),
            app.NewFramebuffer(0, 0, Width, Height)
        );
        EncodeTo(calm);
        GLEnum[] switches =
        [
            GLEnum.Blend,
            GLEnum.CullFace,
            GLEnum.ScissorTest,
            GLEnum.RasterizerDiscard,
            GLEnum.DepthTest,
        ];
        (GLEnum Setting, int Value)[] packing =
        [
            (GLEnum.PackRowLength, 7),
            (GLEnum.UnpackRowLength, 9),
            (GLEnum.UnpackSkipRows, 1),
        ];
        Set(isHostile: true);
        int[] before = State();

        EncodeTo(hostile);

        int[] after = State();
        Set(isHostile: false);
        Assert.Equal(before, after);
        Assert.Equal(app.Planes(calm), app.Planes(hostile));
        Assert.Equal(GLEnum.NoError, gl.GetError());

        void EncodeTo(ShaderImage target)
        {
            using var encoder = new TextureEncoder(app.Device, Display, new Stencil());
            encoder.Encode(texture);
            encoder.DrawField(1, target);
        }

        void Set(bool isHostile)
        {
            Array.ForEach(switches, isHostile ? gl.Enable : gl.Disable);
            Array.ForEach(packing, one => gl.PixelStore(one.Setting, isHostile ? one.Value : 0));
            gl.BlendFunc(GLEnum.Zero, GLEnum.One);
            gl.CullFace(GLEnum.FrontAndBack);
            gl.Scissor(0, 0, 1, 1);
            gl.ColorMask(true, !isHostile, true, true);
            gl.Viewport(1, 2, 3, 4);
            gl.BindBuffer(GLEnum.PixelPackBuffer, isHostile ? gl.GenBuffer() : 0);
            gl.BindBuffer(GLEnum.PixelUnpackBuffer, isHostile ? gl.GenBuffer() : 0);
            gl.BindVertexArray(isHostile ? gl.GenVertexArray() : 0);
            gl.BindSampler(1, isHostile ? gl.GenSampler() : 0);
            gl.ActiveTexture(isHostile ? GLEnum.Texture1 : GLEnum.Texture0);
            gl.BindTexture(GLEnum.Texture2D, (uint)texture.Handle);
        }

        int[] State()
        {
            GLEnum[] asked =
            [
                .. switches,
                .. packing.Select(one => one.Setting),
                GLEnum.Dither,
                GLEnum.Viewport,
                GLEnum.ColorWritemask,
                GLEnum.CurrentProgram,
                GLEnum.VertexArrayBinding,
                GLEnum.DrawFramebufferBinding,
                GLEnum.ReadFramebufferBinding,
                GLEnum.PixelPackBufferBinding,
                GLEnum.PixelUnpackBufferBinding,
                GLEnum.ActiveTexture,
                GLEnum.TextureBinding2D,
                GLEnum.SamplerBinding,
                GLEnum.PackAlignment,
                GLEnum.UnpackAlignment,
            ];
            int[] values = new int[4 * asked.Length];
            for (int i = 0; i < asked.Length; i++)
                gl.GetInteger(asked[i], values.AsSpan(4 * i));
            return values;
        }
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_texture_of_a_new_size_is_fitted_to_the_panel_or_becomes_its_size(bool hasSize)
    {
        using var graphics = new Graphics();
        DisplayModel display = hasSize
            ? new()
            {
                Panel = new() { Width = Width, Height = Height },
            }
            : new();
        Frame[] frames =
        [
            Frames.Noise(Frames.Srgb(Width, Height)),
            Frames.Noise(Frames.Srgb(50, 90)),
            Frames.Noise(Frames.Srgb(Width, Height), 2),
        ];
        using var app = new GlApplication(graphics);
        var watched = new Benchmarks.WatchedDevice(app.Device);
        using (var encoder = new TextureEncoder(watched, display, new SequentialRgb()))
        {
            foreach (Frame frame in frames)
            {
                FieldPlanes expected = frame.Encode(new SequentialRgb(), display);
                encoder.Encode(app.Upload(frame));
                ShaderImage target = app.NewFramebuffer(0, 0, expected.Layout.Width, expected.Layout.Height);
                encoder.Draw(PanelForm.Channels, 0, target);
                Assert.InRange(app.Planes(target).Zip(expected.LcCodes(), (a, b) => Math.Abs(a - b)).Max(), 0, 1);
            }
        }

        Assert.Equal(0, watched.Textures);
    }

    [Fact]
    public void Misuse_is_refused_with_its_cause()
    {
        using var graphics = new Graphics();
        Assert.Contains(
            "No OpenGL context",
            Assert.Throws<FscException>(() => new GlDevice(Graphics.Function)).Message,
            StringComparison.Ordinal
        );
        using var app = new GlApplication(graphics);
        using var encoder = new TextureEncoder(app.Device, Display, new SequentialRgb());
        ShaderImage target = app.NewFramebuffer(0, 0, Width, Height);

        Assert.Throws<InvalidOperationException>(() => encoder.DrawField(0, target));
        Assert.Throws<ArgumentException>(() => encoder.Encode(target));
        Assert.Throws<ArgumentException>(() => encoder.Encode(GlImage.Texture(123_456, Width, Height)));
        encoder.Encode(app.Upload(Frames.Noise(Frames.Srgb(Width, Height))));
        Assert.Contains(
            "seizures",
            Assert.Throws<SettingsException>(() => encoder.Draw(PanelForm.Plain, 0, target)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>(() => encoder.Draw(PanelForm.Channels, 0, target with { Width = 10 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => encoder.DrawField(3, target));
    }

    [Fact]
    public void What_libmpv_renders_into_a_texture_is_encoded_as_well_as_on_the_cpu()
    {
        Assert.SkipUnless(Mpv.IsPresent, "libmpv is not installed");
        const int ClipWidth = 704;
        const int ClipHeight = 396;
        using var scratch = new Scratch();
        string clip = scratch.FFmpeg(
            $"-f lavfi -i testsrc2=size={ClipWidth}x{ClipHeight}:rate=5 -frames:v 4 -pix_fmt yuv420p -c:v ffv1",
            "clip.mkv"
        );
        using var graphics = new Graphics();
        using var app = new GlApplication(graphics);
        ShaderImage video = app.NewFramebuffer(0, 0, ClipWidth, ClipHeight, out ShaderImage texture);
        ShaderImage panel = app.NewFramebuffer(0, 0, ClipWidth, ClipHeight);
        FrameFormat format = new(ClipWidth, ClipHeight, new(PixelLayout.PlanarRgb), ColourEncoding.Srgb);
        using Engine cpu = BackEnds.Cpu();
        using var onCpu = new FrameEncoder(cpu, Frames.StudyFsc, new Optimal3(), format);
        using var encoder = new TextureEncoder(app.Device, Frames.StudyFsc, new Optimal3());
        using Evaluator ours = new(cpu, onCpu.Run, format),
            theirs = new(cpu, onCpu.Run, format);
        using var player = new Mpv(clip);
        HashSet<string> pictures = [];

        for (int index = 0; index < 3; index++)
        {
            player.RenderNext(video, isNew: () => pictures.Add(Convert.ToBase64String(app.Planes(video))));
            var planes = new FieldPlanes(onCpu.Run.Layout);
            encoder.Encode(texture).CopyTo(planes.Bl);
            encoder.Draw(PanelForm.Channels, 0, panel);

            var frame = new Frame(format);
            app.Planes(video).CopyTo(frame.Data);
            app.Planes(panel).CopyTo(planes.Lc);
            ours.Show(frame, planes);
            theirs.Show(frame, onCpu.Encode(frame));
            (Figures found, Figures expected) = (ours.Measure(), theirs.Measure());
            Assert.InRange(expected.Power, 0.3, 2);
            Assert.InRange(found.Error, 0, 1.2 * expected.Error);
            Close.Relative(expected.Breakup, found.Breakup, 0.1);
            Close.Relative(expected.Power, found.Power, 0.1);
        }

        Assert.Equal(3, pictures.Count);
    }
}
