namespace Fsc.Kernels;

/// <summary>When each of a method's fields is shown, packed into one integer for kernels.</summary>
internal readonly struct FieldOrder
{
    /// <summary>Each field's time slot takes one hexadecimal digit, with field 0's lowest.</summary>
    private const int BitsPerField = 4;
    private const int SlotMask = (1 << BitsPerField) - 1;

    private readonly int slots;

    /// <param name="shown">The method's field numbers, in the order shown.</param>
    public FieldOrder(ReadOnlySpan<int> shown)
    {
        for (int slot = 0; slot < shown.Length; slot++)
            slots |= slot << (BitsPerField * shown[slot]);
    }

    /// <summary>The field that has a position in the order shown.</summary>
    public int FieldIn(int slot)
    {
        int field = 0;
        while (SlotOf(field) != slot)
            field++;
        return field;
    }

    /// <summary>A field's position in the order shown, from 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public int SlotOf(int field) => (slots >> (BitsPerField * field)) & SlotMask;
}
