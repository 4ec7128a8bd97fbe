using System.Text.Json;

namespace Fsc.Video;

/// <summary>How a video's frames hold their picture, where that is not simply the whole frame.</summary>
internal sealed class FramePacking
{
    // A view that is taller than wide, or wider than this, has been squeezed to fit the frame of a single picture.
    private const double WidestView = 3;

    /// <param name="stream">What ffprobe says of the stream.</param>
    /// <param name="frame">The same of its first frame, if it has one.</param>
    /// <param name="track">What its container says, where that is read here.</param>
    /// <param name="size">That of a decoded frame.</param>
    /// <param name="aspect">The pixel aspect that FFmpeg gives.</param>
    /// <exception cref="InvalidDataException">The crop leaves nothing.</exception>
    public FramePacking(
        JsonElement stream,
        JsonElement frame,
        ContainerTrack? track,
        (int Width, int Height) size,
        double aspect
    )
    {
        JsonElement crop = SideData(stream, "Frame Cropping");
        Window = track?.Crop ?? new(Side("crop_left"), Side("crop_top"), Side("crop_right"), Side("crop_bottom"));
        double shown = aspect;

        // A stated shape is that of the cropped picture, unless it is plainly left over from before the crop.
        if (Window != default && track?.DisplayAspect is double stated)
            shown = Math.Abs(stated * size.Height - size.Width) < 1 ? 1 : stated / Shape();

        JsonElement stereo = SideData(stream, "Stereo 3D");
        string? packing = stereo.Text("type")
            ?? (SideData(frame, "Stereo 3D").ValueKind == JsonValueKind.Undefined ? null : "packed in its frames");
        if (packing is "side by side" or "top and bottom")
        {
            Window = Window with
            {
                IsSideBySide = packing == "side by side",
                IsTopAndBottom = packing == "top and bottom",
                TakesSecond = stereo.Number("inverted") == 1,
            };
            shown *=
                Window.IsSideBySide && shown * Shape() < 1 ? 2
                : Window.IsTopAndBottom && shown * Shape() > WidestView ? 0.5
                : 1;
            Warning = $"is 3D, with its views {packing}. The left one is read";
        }
        else if (packing is not (null or "2D" or "unspecified"))
        {
            Warning = $"is 3D ({packing}), and is read as it is, with both views";
        }

        // HEVC has no interlaced frames, so one that is marked so is a field.
        if (stream.Text("codec_name") == "hevc" && frame.Number("interlaced_frame") == 1)
        {
            Window = Window with { IsField = true };
            Warning = "has its interlaced fields coded as pictures. Each is read as a frame, at twice its height";
        }

        AspectFactor = shown / aspect;
        if (Window.SizeIn(size.Width, size.Height) is not (> 0, > 0))
            throw new InvalidDataException("its crop leaves no picture");

        int Side(string key) => (int)Math.Clamp(crop.Number(key) ?? 0, 0, Limits.Side);

        double Shape()
        {
            (int width, int height) = Window.SizeIn(size.Width, size.Height);
            return (double)width / height;
        }
    }

    public PictureWindow Window { get; }

    /// <summary>The picture's pixel aspect over the one that FFmpeg gives.</summary>
    public double AspectFactor { get; }

    /// <summary>Words that follow the file's name; or null.</summary>
    public string? Warning { get; }

    /// <summary>Whether FFmpeg would apply a container's crop of its own accord, as it does from version 7.1.</summary>
    public static bool IsCroppedByFFmpeg(JsonElement stream) =>
        SideData(stream, "Frame Cropping").ValueKind != JsonValueKind.Undefined;

    private static JsonElement SideData(JsonElement owner, string type) =>
        owner.List("side_data_list").FirstOrDefault(data => data.Text("side_data_type") == type);
}
