namespace Fsc.Kernels;

/// <summary>The planner of methods whose backlight does not depend on the picture.</summary>
internal static class EvenDrives
{
    /// <summary>Gives every LED that a field may light the same drive.</summary>
    public static void Set(MethodContext context, float drive)
    {
        float[] drives = new float[context.Drives.Values.Length];
        Array.Fill(drives, drive);
        context.Engine.Write<float>(drives, context.Drives.Values);
    }
}
