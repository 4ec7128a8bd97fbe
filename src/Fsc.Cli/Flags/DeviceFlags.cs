namespace Fsc.Cli;

/// <summary>The flags that choose what computes.</summary>
internal sealed class DeviceFlags
{
    private readonly Option<DeviceKind?> device = Choices.Of<DeviceKind>("--device", "What computes; 'fsc-gpu devices' lists them. [default: auto]", Spell);

    public DeviceFlags(Command command) => command.Add(device);

    public static string Spell(DeviceKind kind) => kind.ToString().ToLowerInvariant();

    public Engine Open(ParseResult parsed) => Engine.Create(parsed.GetValue(device) ?? DeviceKind.Auto, Messages.Warn);
}
