namespace Fsc.Video;

/// <summary>All of a cell but its input.</summary>
internal sealed record Variant(Method Method, DisplayModel Display, StudiedEye Eye)
{
    public DisplayModel? ShownOn { get; init; }

    /// <summary>
    /// The value of each of the study's varied keys. Variants that have the same values share the array.
    /// </summary>
    public string[] Varied { get; init; } = [];

    public string MethodName { get; } = NameOf(Method);

    /// <summary>The method's name as the study lists it, before any search for the best order of its fields.</summary>
    public string ListedName
    {
        get => field ?? MethodName;
        init;
    }

    public string Grid => $"{Display.Backlight.Columns}x{Display.Backlight.Rows}";

    public string PsfName =>
        string.Join(
            ' ',
            SpreadJson
                .Write(Display.Backlight.Psf)
                .Where(key => key.Key != "images")
                .Select(key => key.Key == "shape" ? $"{key.Value}" : $"{key.Key}={key.Value!.ToJsonString()}")
        );

    /// <summary>The variant in each order of its fields, starting with its own.</summary>
    public IEnumerable<Variant> InEveryOrder() =>
        FieldOrders
            .Of(
                Method,
                lags: (ShownOn ?? Display).Timing is { Response: > 0 } or { Fall: > 0 } or { FieldLengths: not null }
            )
            .Select(method => new Variant(method, Display, Eye)
            {
                ShownOn = ShownOn,
                Varied = Varied,
                ListedName = ListedName,
            });

    /// <summary>A method's name, and those of its options that differ from their defaults.</summary>
    public static string NameOf(Method method)
    {
        if (MethodContents.IsBuiltIn(method))
            return Comparison.Label(method);

        // A method that cannot be made without arguments has no defaults, so all its options are named.
        var usual = (Method?)method.GetType().GetConstructor(Type.EmptyTypes)?.Invoke(null);
        IEnumerable<MethodOption> changed = method.Options.Except(usual?.Options ?? []);
        return method.Name + string.Concat(changed.Select(option => $":{option.Name}={option.Value}"));
    }
}

/// <summary>One input under one variant.</summary>
internal sealed record StudyCell(string Input, Variant Variant);
