namespace Fsc.Video;

/// <summary>Follows an input whose colours, layout, shape or scan change from frame to frame.</summary>
/// <remarks>
/// FFmpeg writes every frame in one size and layout, but leaves its samples' meaning alone. So most changes need only
/// another <see cref="FrameFormat"/>. The others need another command. For a video each such command does all that the
/// last one did, so however often the video changes, it is started again only a few times.
/// </remarks>
internal sealed class FormatFollower
{
    private readonly MediaInput whole;
    private readonly VideoStream stream;
    private readonly InputOptions options;
    private readonly StillHeader? onlyHeader;
    private IReadOnlyList<double> peaks;
    private (DecodedFrame Frame, InputRules Rules)? last;
    private int firstFile;

    public FormatFollower(MediaInput input, VideoStream stream, InputRules rules, InputOptions options)
    {
        whole = Input = input;
        this.stream = stream;
        this.options = options;
        peaks = stream.Tags.Peaks;
        onlyHeader = stream.Tags.IsStill && !input.IsSequence ? StillHeader.Read(input.Files[0]) : null;
        Stored = rules.Format;
        Command = new(rules.PixelFormatName, DecoderCommand.SuitsY4m(Stored))
        {
            Stream = stream.Place,
            Decoder = stream.Decoder,
            Hardware = options.HardwareDecoder,
            Start = input.IsSequence ? 0 : options.Start,
            Sound = options.Start > 0 && stream.MayForgetStart ? stream.AllStreams?.FirstSound : null,
            Orientation = rules.Orientation,
            Window = stream.Tags.Window,
            WouldCrop = stream.IsCroppedByFFmpeg,
            HasOldOptions = stream.HasOldOptions,
            HiddenAspectsFrom = stream.HidesAspects && options.PixelAspect is null ? stream.StartTime : null,
            Deinterlacing =
                !rules.Interlaced ? Deinterlacing.None
                : options.Interlaced is null && stream.FramesSayInterlaced ? Deinterlacing.Marked
                : Deinterlacing.All,
        };
    }

    /// <summary>What is to be decoded. For a sequence, that is what is left of it.</summary>
    public MediaInput Input { get; private set; }

    public DecoderCommand Command { get; private set; }

    /// <summary>The size and layout in which that command writes frames.</summary>
    public FrameFormat Stored { get; private set; }

    /// <summary>The time in the whole sequence at which <see cref="Input"/> starts.</summary>
    public double TimeOfFirstFile => firstFile / whole.Sequence?.Rate ?? 0;

    /// <summary>Reads a still's header, passes on its warnings, and throws if it would be misread.</summary>
    public static StillHeader? HeaderOf(string file, string name, InputOptions options)
    {
        StillHeader? header = StillHeader.Read(file);
        if (header?.Refusal is string refusal)
            throw new FscException($"'{file}' {refusal}.");
        IEnumerable<string> warnings =
            header is null ? []
            : options.Curve is null ? [.. header.ColourWarnings, .. header.Warnings]
            : header.Warnings;
        foreach (string warning in warnings)
            options.GiveWarning($"'{name}' {warning}.");
        return header;
    }

    public void GiveUpHardware() => Command = Command with { Hardware = null };

    /// <summary>Gives a frame that has just been read its own format.</summary>
    /// <returns>False where it must be read again, by the new <see cref="Command"/>.</returns>
    public bool TryFollow(DecodedFrame decoded, Frame frame)
    {
        int file =
            whole.Sequence is var (_, rate) && double.IsFinite(decoded.Time)
                ? firstFile + (int)Math.Round(decoded.Time * rate)
                : 0;
        InputRules rules = RulesFor(decoded, Math.Min(file, whole.Files.Length - 1));
        DecoderCommand needed = CommandFor(decoded, rules, frame.MayChangeFormat, out FrameFormat stored);
        bool isResized = (stored.Width, stored.Height) != (Stored.Width, Stored.Height);
        if (needed != Command || isResized)
        {
            (Command, Stored) = (needed, stored);
            if (whole.IsSequence)
                (firstFile, Input) = (file, whole.Skip(file));
            return false;
        }

        FrameFormat format = AsStored(rules.Format);
        if (frame.MayChangeFormat)
        {
            frame.ChangeFormat(format);
        }
        else if (
            format.Colour != frame.Format.Colour
            || PixelStorage.Holding(Stored.Pixels, rules.Format.Pixels) != Stored.Pixels
        )
        {
            options.GiveWarning(
                $"'{whole.Name}' changes its colours or its layout on the way. "
                    + "Only a frame that may change its format follows that."
            );
        }
        return true;
    }

    private InputRules RulesFor(DecodedFrame decoded, int file)
    {
        // HDR metadata comes only with key frames.
        if ((decoded.ContentPeak ?? decoded.MasteringPeak) is not null)
            peaks = [.. ((double?[])[decoded.ContentPeak, decoded.MasteringPeak]).OfType<double>()];
        DecodedFrame timeless = decoded with
        {
            Time = 0,
            IsKey = false,
            ContentPeak = peaks is [double first, ..] ? first : null,
            MasteringPeak = null,
        };
        if (whole.IsSequence || last?.Frame != timeless)
        {
            StillHeader? header = whole.IsSequence ? HeaderOf(whole.Files[file], whole.Name, options) : onlyHeader;
            last = (timeless, new(stream.TagsOf(decoded, header, peaks), options));
        }

        return last!.Value.Rules;
    }

    private DecoderCommand CommandFor(DecodedFrame decoded, InputRules rules, bool mayChange, out FrameFormat stored)
    {
        FrameFormat own = rules.Format;
        stored = Stored;
        DecoderCommand command = Command;
        if (
            decoded.Interlaced
            && stream.Packing is { Window.IsField: false }
            && options.Interlaced is null
            && command.Deinterlacing == Deinterlacing.None
        )
        {
            command = command with { Deinterlacing = Deinterlacing.Marked };
        }
        if (!mayChange)
        {
            // FFmpeg pads only to whole chroma samples, and no floats.
            bool canPad = stored.Pixels.Bits <= 16 && stored.Width % 2 + stored.Height % 2 == 0;
            bool hasOtherShape = (long)own.Width * stored.Height != (long)own.Height * stored.Width;
            return canPad && hasOtherShape ? command with { Letterbox = (stored.Width, stored.Height) } : command;
        }

        // Each picture of a sequence is read just as it would be alone.
        if (whole.IsSequence)
        {
            stored = own;
            return command with
            {
                PixelFormat = rules.PixelFormatName,
                WritesY4m = DecoderCommand.SuitsY4m(own),
                Orientation = rules.Orientation,
            };
        }

        PixelFormat wider = PixelStorage.Holding(stored.Pixels, own.Pixels);
        if (wider == stored.Pixels)
            return command;
        bool shifts =
            wider.Bits > Math.Min(stored.Pixels.Bits, own.Pixels.Bits) && stored.Colour.Range == SignalRange.Limited;
        stored = stored with { Pixels = wider };
        return command with
        {
            PixelFormat = PixelStorage.NameOf(wider),
            WritesY4m = DecoderCommand.SuitsY4m(stored),
            ShiftsSamples = shifts,
        };
    }

    /// <summary>
    /// A picture's format once FFmpeg has stretched it to the stored size, and put it in the stored layout.
    /// </summary>
    private FrameFormat AsStored(FrameFormat own)
    {
        bool becameRgb = own.Pixels.IsYuv && !Stored.Pixels.IsYuv;
        bool isSameSize = (own.Width, own.Height) == (Stored.Width, Stored.Height);
        double stretch =
            isSameSize || Command.Letterbox is not null
                ? 1
                : (double)own.Width * Stored.Height / ((double)own.Height * Stored.Width);
        return Stored with
        {
            Colour = becameRgb ? own.Colour with { Range = SignalRange.Full } : own.Colour,
            PixelAspect = Math.Clamp(own.PixelAspect * stretch, 1 / 16.0, 16),
        };
    }
}
