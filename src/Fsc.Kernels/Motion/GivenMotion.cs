namespace Fsc.Kernels;

/// <summary>Keeps the motion that a caller gives for one frame, on the device.</summary>
internal sealed class GivenMotion(Workspace memory)
{
    private View<float> vectors;
    private float[] staged = [];
    private (int Columns, int Rows)? grid;

    /// <summary>Takes a frame's own motion. Null leaves whatever has been set.</summary>
    public void Set(MotionField? field)
    {
        if (field is null)
            return;
        Array.Resize(ref staged, 2 * field.Columns * field.Rows);
        field.CopyTo(staged);
        memory.Engine.Write<float>(staged, Room(field.Columns, field.Rows));
    }

    public unsafe void Set(ReadOnlyOperand<float> motion, int columns, int rows)
    {
        Limits.RequireSize("The grid of motion vectors", columns, rows);
        fixed (float* pin = motion)
        {
            using Lease<float> given = motion.Lease(memory.Engine, pin, 2L * columns * rows, nameof(motion));
            memory.Engine.Launch(new CopyFloats(given.View, Room(columns, rows)), given.View.Length);
        }
    }

    /// <summary>
    /// The motion that has been set since the last call, laid over the current frame; or null.
    /// </summary>
    public MotionGrid? Take(IFramePictures pictures)
    {
        (FrameFormat format, DecodedArea area) = pictures.Placement;
        MotionGrid? taken = grid is var (columns, rows)
            ? new(vectors, columns, rows, (format.Width, format.Height), area)
            : null;
        grid = null;
        return taken;
    }

    private View<float> Room(int columns, int rows)
    {
        // Doubling keeps the buffers that are left behind small beside the last one.
        int length = 2 * columns * rows;
        if (length > vectors.Length)
            vectors = memory.Allocate<float>(Math.Max(length, Math.Min(2L * vectors.Length, int.MaxValue)));
        grid = (columns, rows);
        return vectors;
    }
}
