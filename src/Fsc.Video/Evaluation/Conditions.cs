using static System.FormattableString;

namespace Fsc.Video;

/// <summary>The one line that says under what conditions a result holds.</summary>
public static class Conditions
{
    /// <summary>The release, display, method, eye and device.</summary>
    public static string Of(Evaluator evaluator, Engine engine)
    {
        ArgumentNullException.ThrowIfNull(evaluator);
        ArgumentNullException.ThrowIfNull(engine);
        return Of(evaluator, engine, withMethod: true);
    }

    internal static string Of(Evaluator evaluator, Engine engine, bool withMethod)
    {
        (RunInfo run, EvaluationOptions options) = (evaluator.Run, evaluator.Options);
        EyeMotion eye = options.Eye;
        double pixelsPerDegree = EyeMotion.SpeedOf(1, evaluator.Display);
        string movement =
            eye.Kind == EyeMovement.Following
                ? $"following the {(evaluator.FollowsEstimate ? "estimated" : "true")} motion "
                    + Invariant($"up to {eye.TopSpeed * pixelsPerDegree:0.#} px/frame ({eye.TopSpeed:0.#}°/s)")
                : Invariant(
                    $"{Names.Spell(eye.Kind)} at {eye.Speed:0.##} px/frame ({eye.Speed / pixelsPerDegree:0.#}°/s)"
                ) + (eye.Direction == 0 ? "" : Invariant($", towards {eye.Direction:0.#}°"));
        double flipResolution = evaluator.Display.PixelsPerDegreeForFlip();
        string?[] parts =
        [
            $"Fsc.Gpu {Product.Version}",
            Invariant($"{run.Display.Name} at {run.Layout.Width}×{run.Layout.Height}")
                + (options.ShownOn is null ? "" : $", shown on {evaluator.Display.Name}"),
            withMethod
                ? $"{run.Method} ({string.Join(", ", run.Options.Select(option => $"{option.Key}={option.Value}"))})"
                : null,
            movement
                + (
                    eye.FlashFromTiming ? ", flash as timed"
                    : eye.Flash == 0 ? ""
                    : Invariant($", flash {eye.Flash:0.##}")
                )
                + (eye.Frames == 1 ? "" : Invariant($", over {eye.Frames} frames")),
            evaluator.IsTimed ? Invariant($"timed at {run.Display.FrameRate:0.###} Hz") : null,
            options.RetinalSpeed is double speed ? Invariant($"CSF at {speed:0.##}°/s") : null,
            options.Metrics.Contains(Metric.Flip) ? Invariant($"FLIP at {flipResolution:0.#} px/°") : null,
            options.Ambient > 0 ? Invariant($"in {options.Ambient:0.#} lux") : null,
            engine.Description,
        ];
        return string.Join("; ", parts.OfType<string>());
    }
}
