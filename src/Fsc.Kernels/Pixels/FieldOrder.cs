namespace Fsc.Kernels;

/// <summary>When each of a method's fields is shown, packed into one integer for kernels.</summary>
internal readonly struct FieldOrder
{
    private readonly int slots;

    /// <param name="shown">The method's field numbers, in the order shown.</param>
    public FieldOrder(ReadOnlySpan<int> shown)
    {
        for (int slot = 0; slot < shown.Length; slot++)
            slots |= slot << (4 * shown[slot]);
    }

    [MethodImpl(AggressiveInlining)]
    public int SlotOf(int field) => (slots >> (4 * field)) & 15;
}
