using System.Diagnostics;

namespace Fsc.Kernels;

/// <summary>Runs a solver over a band of rows, tile by tile.</summary>
/// <remarks>
/// Light, solver and quantiser are three short loops that meet in the first-level cache. As one loop they would run
/// out of registers, and pass the size at which the JIT stops inlining.
/// </remarks>
internal readonly unsafe struct SolveJob<T, TSolver>(
    TSolver solver,
    PixelInputs inputs,
    LcPlanes planes,
    IPendingRows? pending
) : IJob
    where T : struct, IHostLanes<T>
    where TSolver : struct, IPixelSolver
{
    /// <summary>The rows of one part: a whole number of the spans over which the light is a parabola.</summary>
    private const int BandRows = 32;

    /// <summary>The rows of scratch memory that are set aside for transmittances, one for each LC plane.</summary>
    private const int TransmittanceRows = 6 * FilterSet.MostSubpixels;

    private const int CodesPerFloat = sizeof(float) / sizeof(ushort);

    /// <summary>Scratch memory holds the tile's light, the transmittances, and from here on the decoded band.</summary>
    private const int BandOffset = TileLight.Floats + TransmittanceRows * TileLight.Pitch;

    private static readonly bool IsPlain = typeof(TSolver).IsAssignableTo(typeof(IPlainSolver));

    public static int Parts(in PixelInputs inputs) => (inputs.Picture.Height + BandRows - 1) / BandRows;

    [MethodImpl(AggressiveOptimization)]
    public void Run(int part, float* scratch, bool isFirstOnThread)
    {
        int top = part * BandRows;
        int bottom = Math.Min(top + BandRows, inputs.Picture.Height);

        // Nothing reads the picture after this pass, so a band that is decoded here need never leave the cache.
        bool decodesToScratch =
            pending is { FillsPicture: true }
            && 3 * BandRows * inputs.Picture.Stride <= CodesPerFloat * (Workers.ScratchFloats - BandOffset);
        PixelInputs band = decodesToScratch
            ? inputs.With(inputs.Picture.Band((ushort*)(scratch + BandOffset), top, BandRows))
            : inputs;
        var light = new TileLight(scratch, isFirstOnThread ? inputs.DarkPlanes : 0);
        float* transmittance = scratch + TileLight.Floats;

        // A plane that the solver does not show stays closed.
        if (isFirstOnThread)
            new Span<float>(transmittance, planes.Count * TileLight.Pitch).Clear();
        pending?.Decode<T>(band.Picture, top, bottom);
        SolveTiles(band, ref light, transmittance, top, bottom);
    }

    private static bool IsBlack(in Picture picture, int left, int count, int top, int bottom)
    {
        for (int y = top; y < bottom; y++)
        {
            for (int channel = 0; channel < 3; channel++)
            {
                ushort* row = picture.Codes.Host + channel * picture.PlaneSize + y * picture.Stride + left;
                if (new ReadOnlySpan<ushort>(row, count).ContainsAnyExcept((ushort)0))
                    return false;
            }
        }

        return true;
    }

    private void Close(int left, int count, int top, int bottom)
    {
        int bytes = planes.Codes.CodeBytes;
        for (int plane = 0; plane < planes.Count; plane++)
        {
            for (int y = top; y < bottom; y++)
                new Span<byte>(planes.Codes.Bytes.Host + planes.IndexOf(plane, left, y) * bytes, count * bytes).Clear();
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void SolveTiles(in PixelInputs band, ref TileLight light, float* transmittance, int top, int bottom)
    {
        for (int left = 0; left < band.Picture.Width; left += TileLight.Width)
        {
            int count = Math.Min(TileLight.Width, band.Picture.Width - left);

            // A measured curve need not be darkest at code 0.
            if (IsPlain && !planes.Codes.IsMeasured && IsBlack(band.Picture, left, count, top, bottom))
            {
                Close(left, count, top, bottom);
                continue;
            }

            int tail = count - count % T.Count;
            light.StartTile();
            for (int y = top; y < bottom; y++)
            {
                if (inputs.Shifts.Exist)
                    light.MoveToShifted<T>(inputs, left, count, y);
                else
                    light.MoveTo<T>(inputs, left, count, y);
                if (tail > 0)
                {
                    Solve<T>(band, light, transmittance, left, y, 0, tail);
                    TileCodes.Store<T>(planes, transmittance, left, y, 0, tail);
                }

                if (tail < count)
                {
                    Solve<HostLane>(band, light, transmittance, left, y, tail, count);
                    TileCodes.Store<HostLane>(planes, transmittance, left, y, tail, count);
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Solve<TLanes>(
        in PixelInputs band,
        in TileLight light,
        float* transmittance,
        int left,
        int y,
        nint start,
        nint end
    )
        where TLanes : struct, IHostLanes<TLanes>
    {
        // The JIT's inlining budget is proportional to this method's own length. Without this check, the method is too
        // short for the longest solvers to be inlined.
        if (start > end || (end - start) % TLanes.Count != 0)
        {
            throw new UnreachableException(
                $"Pixels {left + start} to {left + end} of row {y} are not whole vectors of {TLanes.Count}."
            );
        }

        TSolver local = solver;
        var pixel = new TilePixel<TLanes>(band, light, transmittance, default, left, y);
        for (nint i = start; i < end; i += TLanes.Count)
        {
            pixel.MoveTo(i);
            local.Solve<TLanes, TilePixel<TLanes>>(ref pixel);
        }
    }
}
