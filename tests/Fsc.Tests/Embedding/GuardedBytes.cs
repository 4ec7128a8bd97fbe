using System.Runtime.InteropServices;

namespace Fsc.Tests;

/// <summary>
/// Bytes next to a page that cannot be touched, so that on Linux a read outside them ends the process.
/// </summary>
internal sealed unsafe partial class GuardedBytes : IDisposable
{
    private const int NoAccess = 0;
    private const int ReadAndWrite = 3;

    private static readonly int Page = Environment.SystemPageSize;

    private readonly byte* block;
    private readonly int inner;

    public GuardedBytes(ReadOnlySpan<byte> bytes, bool guardsEnd)
    {
        inner = (bytes.Length + Page - 1) / Page * Page;
        block = (byte*)NativeMemory.AlignedAlloc((nuint)(inner + 2 * Page), (nuint)Page);
        Start = (nint)(block + Page + (guardsEnd ? inner - bytes.Length : 0));
        Length = bytes.Length;
        bytes.CopyTo(new((void*)Start, Length));
        Guard(NoAccess);
    }

    public nint Start { get; }

    public int Length { get; }

    public void Dispose()
    {
        Guard(ReadAndWrite);
        NativeMemory.AlignedFree(block);
    }

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(void* address, nuint length, int access);

    private void Guard(int access)
    {
        if (OperatingSystem.IsLinux())
        {
            Assert.Equal(
                (0, 0),
                (Protect(block, (nuint)Page, access), Protect(block + Page + inner, (nuint)Page, access))
            );
        }
    }
}
