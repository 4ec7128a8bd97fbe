namespace Fsc.Kernels;

/// <summary>The layout of the optimiser's buffers, which is that of <see cref="PsfLattice"/>.</summary>
/// <remarks>
/// A cell is a rectangular part of a zone, which is <see cref="Phases"/> cells wide and high. A plane of zones is
/// <see cref="Pitch"/> long, and a plane of cells <see cref="Size"/>. Kernels take the zone as x, and the number of a
/// cell within it as y.
/// </remarks>
internal readonly struct CellGrid(PsfLattice lattice, ZoneGrid zones, int fields, int colours)
{
    public readonly ZoneGrid Zones = zones;
    public readonly int Fields = fields;

    /// <summary>A zone's drives in one field: three, or one for white LEDs.</summary>
    public readonly int Colours = colours;

    /// <summary>A zone's drives in all fields, in the order (field, colour).</summary>
    public readonly int Planes = fields * colours;

    /// <summary>The field that carries most of a pixel's light.</summary>
    public readonly int Dominant = Math.Min(1, fields - 1);

    public readonly int Origin = lattice.Origin;
    public readonly int Pitch = lattice.Pitch;
    public readonly int Phases = lattice.Phases;
    public readonly int CellsInZone = lattice.Samples;
    public readonly int Size = lattice.Samples * lattice.Pitch;

    /// <summary>The cells of all zones, in the picture's order.</summary>
    public ZoneGrid Cells => new(Zones.Columns * Phases, Zones.Rows * Phases);

    /// <summary>
    /// The index of a zone's cell in a plane of cells; or of a zone in one of several planes of zones.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public int IndexOf(int zone, int cellOrPlane) => Origin + cellOrPlane * Pitch + zone;

    /// <summary>
    /// The cell of an index, whose zone may lie a row beyond the panel, in the gap between two planes.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public int CellOf(int index) => (index - Origin / 2) / Pitch;

    /// <summary>How far the index moves from a cell to one of the eight around it.</summary>
    [MethodImpl(AggressiveInlining)]
    public int StepTo(int cell, int right, int down) =>
        Step(cell % Phases, right, Pitch, 1) + Step(cell / Phases, down, Phases * Pitch, Zones.Columns);

    /// <summary>Along one axis: to the next cell of the zone, or else to the far side of the next zone.</summary>
    [MethodImpl(AggressiveInlining)]
    private int Step(int place, int direction, int toNextCell, int toNextZone) =>
        direction
        * (place + direction >= 0 && place + direction < Phases ? toNextCell : toNextZone - (Phases - 1) * toNextCell);
}
