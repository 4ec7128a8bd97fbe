using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Fsc.Video;

/// <summary>What a Linux camera says of its colours. FFmpeg does not pass that on.</summary>
internal static partial class V4l2Colour
{
    // VIDIOC_G_FMT and its struct v4l2_format, on a 64-bit system. Places are in 32-bit words.
    private const uint GetFormat = 0xC0D05604;
    private const int Words = 52;
    private const int VideoCapture = 1;
    private const int ColourSpaceAt = 8;
    private const int EncodingAt = 11;
    private const int QuantisationAt = 12;
    private const int TransferAt = 13;

    private enum Space
    {
        Unstated = 0,
        Smpte170M = 1,
        Smpte240M = 2,
        Rec709 = 3,
        Bt470Bg = 6,
        Jpeg = 7,
        Srgb = 8,
        Bt2020 = 10,
    }

    /// <summary>Asks a device for the mode that it is in. It says nothing if it cannot be asked.</summary>
    public static ColourTags Of(string path)
    {
        int[] format = new int[Words];
        format[0] = VideoCapture;
        try
        {
            using SafeFileHandle device = File.OpenHandle(path, share: FileShare.ReadWrite);
            _ = Environment.Is64BitProcess ? Control(device, GetFormat, format) : 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The rules then assume what is usual, and say so.
        }

        return From(format);
    }

    /// <summary>A value of 0 stands for the colour space's own, as videodev2.h maps it.</summary>
    public static ColourTags From(ReadOnlySpan<int> format)
    {
        var space = (Space)format[ColourSpaceAt];
        return new("device")
        {
            Matrix = (format[EncodingAt], space) switch
            {
                (0, Space.Unstated) => null,
                (2 or 4, _) or (0, Space.Rec709) => "bt709",
                (6, _) or (0, Space.Bt2020) => "bt2020nc",
                (8, _) or (0, Space.Smpte240M) => "smpte240m",
                _ => "smpte170m",
            },
            Range = (format[QuantisationAt], space) switch
            {
                (0, Space.Unstated) => null,
                (1, _) or (0, Space.Jpeg) => "pc",
                _ => "tv",
            },
            Transfer = (format[TransferAt], space) switch
            {
                (0, Space.Unstated) => null,
                (2, _) or (0, Space.Srgb or Space.Jpeg) => "iec61966-2-1",
                (7, _) => "smpte2084",
                _ => "bt709",
            },
            Primaries = space switch
            {
                Space.Smpte170M or Space.Smpte240M => "smpte170m",
                Space.Bt470Bg => "bt470bg",
                Space.Bt2020 => "bt2020",
                _ => null,
            },
        };
    }

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Control(SafeFileHandle device, nuint request, [In, Out] int[] argument);
}
