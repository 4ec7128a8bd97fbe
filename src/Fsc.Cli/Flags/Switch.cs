namespace Fsc.Cli;

/// <summary>The value of a flag that has a default of its own.</summary>
internal enum Switch
{
    On,
    Off,
}
