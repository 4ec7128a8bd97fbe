using System.Text.Json.Nodes;

namespace Fsc.Cli;

internal sealed class DevicesCommand : Command
{
    public DevicesCommand()
        : base("devices", "List what can run the kernels.")
    {
        Option<bool> json = JsonOutput.NewOption();
        Add(json);
        SetAction(parsed =>
        {
            IReadOnlyList<DeviceInfo> devices = Engine.ListDevices();
            if (parsed.GetValue(json))
                JsonOutput.Print(devices.ToJsonArray(ToJson));
            else
                Print(devices);
        });
    }

    private static void Print(IReadOnlyList<DeviceInfo> devices)
    {
        foreach (DeviceKind kind in (DeviceKind[])[DeviceKind.Cpu, DeviceKind.Cuda, DeviceKind.OpenCL])
        {
            IEnumerable<string> found = devices.Where(device => device.Kind == kind)
                .Select(device => device.Problem is null ? device.Name : $"{device.Name} cannot be used: {device.Problem}");
            foreach (string line in found.DefaultIfEmpty("none found"))
                Console.WriteLine($"{DeviceFlags.Spell(kind),-7} {line}");
        }

        using Engine chosen = Engine.Create(DeviceKind.Auto, Messages.Warn);
        Console.WriteLine($"{"auto",-7} picks {chosen.Description}");
    }

    private static JsonObject ToJson(DeviceInfo device) =>
        new() { ["device"] = DeviceFlags.Spell(device.Kind), ["name"] = device.Name, ["usable"] = device.Problem is null, ["problem"] = device.Problem };
}
