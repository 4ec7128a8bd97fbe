using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Fsc.Cli;

internal sealed class DevicesCommand : Command
{
    private const int HdPixels = 1920 * 1080;

    public DevicesCommand()
        : base("devices", "List what can run the kernels, check it, or time it.")
    {
        Option<bool> json = JsonOutput.NewOption();
        var check = new Option<bool>("--check")
        {
            Description =
                "Run every kernel on a device and on the plain CPU path, and print a verdict for a bug report.",
        };
        var report = new Option<bool>("--report")
        {
            Description = "As --check, and then time each device beside the CPU, in a table to paste into a report.",
        };
        Option<(int, int)?> size = Choices.Size(
            "--size",
            "The size of the frames that --report times. [default: 1920x1080]"
        );
        var device = new DeviceFlags();
        this.AddAll([json, check, report, size, .. device.All]);
        SetAction(parsed =>
        {
            if (parsed.GetValue(check) || parsed.GetValue(report))
            {
                Frame[]? timed = parsed.GetValue(report)
                    ? DeviceTimings.Draw(parsed.GetValue(size) ?? (1920, 1080))
                    : null;
                Check(device.Kind(parsed), parsed.GetValue(json), timed);
                return;
            }

            IReadOnlyList<DeviceInfo> devices = DeviceFlags.List();
            if (parsed.GetValue(json))
                JsonOutput.Print(devices.ToJsonArray(ToJson));
            else
                Print(devices);
        });
    }

    // Here auto means every kind that is present, since one that auto would pass over is just what a report is about.
    private static void Check(DeviceKind wanted, bool asJson, Frame[]? timed)
    {
        DeviceKind[] kinds = wanted == DeviceKind.Auto ? UsableKinds() : [wanted];
        TextWriter log = asJson ? Console.Error : Console.Out;
        log.WriteLine(
            $"Fsc.Gpu {Product.Version}; {RuntimeInformation.FrameworkDescription}; "
                + $"{RuntimeInformation.OSDescription}; {RuntimeInformation.ProcessArchitecture}"
        );
        List<(string Name, DeviceCheck Check)> all = [];
        foreach (DeviceKind kind in kinds)
        {
            using Engine engine = DeviceFlags.Create(kind);
            DeviceCheck[] checks = [.. DeviceCheck.Run(engine)];
            PrintVerdict(log, engine.Description, checks);
            all.AddRange(checks.Select(one => (engine.Description, one)));
        }

        if (timed is not null)
            DeviceTimings.Print(log, kinds, timed);
        if (asJson)
        {
            JsonOutput.Print(
                all.ToJsonArray(one => new JsonObject
                {
                    ["name"] = one.Name,
                    ["job"] = one.Check.Name,
                    ["identical"] = one.Check.Identical,
                    ["problem"] = one.Check.Problem,
                })
            );
        }
        if (all.Exists(one => one.Check.Problem is not null))
        {
            throw new FscException(
                "A device disagrees with the CPU path. Please report the lines above; --device cpu avoids it."
            );
        }
    }

    private static DeviceKind[] UsableKinds() =>
        [.. DeviceFlags.List().Where(device => device.Problem is null).Select(device => device.Kind).Distinct()];

    private static void PrintVerdict(TextWriter log, string device, DeviceCheck[] checks)
    {
        DeviceCheck[] failed = [.. checks.Where(check => check.Problem is not null)];
        string verdict = failed.Length == 0 ? "PASS" : "FAIL";
        int agreeing = checks.Length - failed.Length;
        int identical = checks.Count(check => check.Identical);
        log.WriteLine($"{verdict} {device}: {agreeing} of {checks.Length} jobs agree, {identical} to the bit");
        foreach (DeviceCheck check in failed)
            log.WriteLine(Messages.OneLine($"  {check.Name}: {check.Problem}"));
    }

    private static void Print(IReadOnlyList<DeviceInfo> devices)
    {
        foreach (DeviceKind kind in (DeviceKind[])[DeviceKind.Cpu, DeviceKind.Cuda, DeviceKind.OpenCL, DeviceKind.Gl])
        {
            IEnumerable<string> found = devices
                .Where(device => device.Kind == kind)
                .Select(device =>
                    device.Problem is null ? device.Name : $"{device.Name} cannot be used: {device.Problem}"
                );
            foreach (string line in found.DefaultIfEmpty("none found"))
                Console.WriteLine($"{DeviceFlags.Spell(kind), -7} {line}");
        }

        using Engine chosen = Engine.Create(DeviceKind.Auto, Messages.Warn);
        string shortJobs = chosen.Description.StartsWith("cpu", StringComparison.Ordinal)
            ? ""
            : $", but the CPU for under {Engine.ShortJobPixels / HdPixels:F0} frames of 1080p";
        Console.WriteLine($"{"auto", -7} picks {chosen.Description}{shortJobs}");
    }

    private static JsonObject ToJson(DeviceInfo device) =>
        new()
        {
            ["device"] = DeviceFlags.Spell(device.Kind),
            ["name"] = device.Name,
            ["usable"] = device.Problem is null,
            ["problem"] = device.Problem,
        };
}
