using System.Drawing;

namespace Fsc.Video;

/// <summary>A view of a simulated display as numbers: every frame in a .npy file, or one in a .exr.</summary>
internal sealed class LightFile : IDisposable
{
    private readonly Evaluator evaluator;
    private readonly SceneView[] views;
    private readonly bool isEveryField;
    private readonly Rectangle crop;
    private readonly DraftFile draft;
    private readonly NpyFrames? array;

    /// <summary>Writes a view of the evaluator's frames: for every field, or for its own alone.</summary>
    public LightFile(string path, bool overwrite, Evaluator evaluator, SceneView view, bool isEveryField)
    {
        PlaneLayout layout = evaluator.Run.Layout;
        this.evaluator = evaluator;
        this.isEveryField = isEveryField;
        views = isEveryField
            ? [.. Enumerable.Range(0, layout.Fields).Select(field => view with { Field = field })]
            : [view];
        crop = view.CropWithin(layout);
        draft = new(path, overwrite);
        if (!HoldsOneFrame(path))
            array = new(draft.Draft, isEveryField ? layout.Fields : null, crop.Width, crop.Height, Colours.Length);
    }

    private string Colours => views[0].IsMap ? "Y" : "RGB";

    public static bool Suits(string path) =>
        HoldsOneFrame(path) || path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);

    public static bool HoldsOneFrame(string path) => path.EndsWith(".exr", StringComparison.OrdinalIgnoreCase);

    /// <summary>Writes the frame on show.</summary>
    public void Add()
    {
        if (array is null)
            Exr.Write(draft.Draft, views.SelectMany(ChannelsOf), crop.Width, views[0].IsMap ? null : evaluator.Display);
        else
            array.Add(views.Select(Read));
    }

    public void Finish()
    {
        array?.Finish();
        draft.Publish();
    }

    public void Dispose()
    {
        try
        {
            array?.Dispose();
        }
        finally
        {
            draft.Dispose();
        }
    }

    private IEnumerable<(string, ReadOnlyMemory<float>)> ChannelsOf(SceneView view)
    {
        ReadOnlyMemory<float> planes = Read(view);
        int pixels = crop.Width * crop.Height;
        string layer = isEveryField ? $"{Names.Spell(view.Sight)}-{view.Field + 1}." : "";
        return Colours.Select((letter, colour) => (layer + letter, planes.Slice(colour * pixels, pixels)));
    }

    private float[] Read(SceneView view)
    {
        PlaneLayout layout = evaluator.Run.Layout;
        float[] whole = new float[Colours.Length * layout.Width * layout.Height];
        evaluator.Read(view, whole);
        float[] part = new float[Colours.Length * crop.Width * crop.Height];
        for (int line = 0; line < Colours.Length * crop.Height; line++)
        {
            int row = line / crop.Height * layout.Height + crop.Y + line % crop.Height;
            whole.AsSpan(row * layout.Width + crop.X, crop.Width).CopyTo(part.AsSpan(line * crop.Width));
        }

        return part;
    }
}
