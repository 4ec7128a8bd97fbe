using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fsc.Core;

/// <summary>Streams the three files of a recording into a folder, holding nothing back in memory.</summary>
internal sealed class RecordingWriter : IDisposable
{
    private readonly List<FileStream> files = [];
    private readonly PlaneLayout layout;
    private readonly FileStream lc;
    private readonly FileStream bl;
    private readonly Utf8JsonWriter manifest;

    public RecordingWriter(string folder, RunInfo run)
    {
        layout = run.Layout;
        try
        {
            lc = Create(RecordingManifest.LcFileName);
            bl = Create(RecordingManifest.BlFileName);
            manifest = new Utf8JsonWriter(
                Create(RecordingManifest.FileName),
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JsonSection.Readable.Encoder,
                }
            );
            WriteArrayHeaders();
            manifest.WriteStartObject();
            foreach ((string key, JsonNode? value) in RecordingManifest.Header(run))
            {
                manifest.WritePropertyName(key);
                value!.WriteTo(manifest);
            }

            manifest.WriteStartArray("times");
        }
        catch
        {
            Dispose();
            throw;
        }

        FileStream Create(string name)
        {
            string path = Path.Combine(folder, name);
            var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
            files.Add(file);
            return file;
        }
    }

    public long Frames { get; private set; }

    public void Write(FieldPlanes planes)
    {
        planes.RequireLayout(layout);
        lc.Write(planes.Lc);
        bl.Write(MemoryMarshal.AsBytes(planes.Bl));
        manifest.WriteNumberValue(planes.Time);
        manifest.Flush();
        Frames++;
    }

    /// <summary>Ends the files. They must be flushed to the disk before an older recording is deleted.</summary>
    public void Finish(bool complete, bool flushToDisk)
    {
        WriteArrayHeaders();
        manifest.WriteEndArray();
        manifest.WriteNumber("frames", Frames);
        manifest.WriteBoolean("complete", complete);
        manifest.WriteEndObject();
        manifest.Flush();
        files.ForEach(file => file.Flush(flushToDisk));
    }

    // The JSON writer is left alone: disposing it would write again to a disk that may be full.
    public void Dispose() => files.ForEach(file => file.Dispose());

    private void WriteArrayHeaders()
    {
        PlaneArrays.Lc(layout).Write(lc, Frames);
        PlaneArrays.Bl(layout).Write(bl, Frames);
    }
}
