using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>Means over the Kodak photographs, as in docs/results.md#methods and #dimming.</summary>
public static class DocumentedFigures
{
    /// <summary>The breakup of <c>rgb</c>.</summary>
    public const double RgbBreakup = 9.414;

    /// <summary>On <c>study-fsc</c>. Breakup is given as a share of that of <c>rgb</c>.</summary>
    public static readonly IReadOnlyDictionary<string, Score> Sequential = new Dictionary<string, Score>
    {
        ["rgb"] = new(Error: 0.234, ErrorP99: 0.70, Breakup: 1.00, Power: 1.00),
        ["rgbrgb"] = new(Error: 0.246, ErrorP99: 0.70, Breakup: 0.88, Power: 1.00),
        ["rgbkkk"] = new(Error: 0.234, ErrorP99: 0.70, Breakup: 0.82, Power: 1.00),
        ["rygb"] = new(Error: 0.186, ErrorP99: 0.52, Breakup: 0.79, Power: 1.67),
        ["rgbcy"] = new(Error: 0.185, ErrorP99: 0.45, Breakup: 0.78, Power: 2.33),
        ["cfa3"] = new(Error: 0.234, ErrorP99: 0.70, Breakup: 1.00, Power: 1.00),
        ["cfa4"] = new(Error: 0.239, ErrorP99: 0.70, Breakup: 0.90, Power: 1.00),
        ["rgbw"] = new(Error: 0.154, ErrorP99: 0.41, Breakup: 0.65, Power: 2.00),
        ["rgbc-y"] = new(Error: 0.183, ErrorP99: 0.52, Breakup: 0.88, Power: 1.67),
        ["drgb"] = new(Error: 0.138, ErrorP99: 0.38, Breakup: 0.51, Power: 1.85),
        ["drgb-feedback"] = new(Error: 0.141, ErrorP99: 0.38, Breakup: 0.51, Power: 1.87),
        ["d-fsc"] = new(Error: 0.154, ErrorP99: 0.41, Breakup: 0.70, Power: 2.00),
        ["stencil"] = new(Error: 0.065, ErrorP99: 0.18, Breakup: 0.48, Power: 0.52),
        ["stencil-180"] = new(Error: 0.228, ErrorP99: 2.74, Breakup: 0.48, Power: 0.49),
        ["lpd"] = new(Error: 0.106, ErrorP99: 0.79, Breakup: 0.67, Power: 0.53),
        ["two-field-rg"] = new(Error: 2.364, ErrorP99: 12.89, Breakup: 0.91, Power: 0.43),
        ["two-field"] = new(Error: 1.643, ErrorP99: 9.43, Breakup: 0.65, Power: 0.51),
        ["optimal-4"] = new(Error: 0.091, ErrorP99: 0.51, Breakup: 0.33, Power: 0.48),
        ["optimal-3"] = new(Error: 0.171, ErrorP99: 1.86, Breakup: 0.37, Power: 0.49),
        ["optimal-2"] = new(Error: 1.139, ErrorP99: 6.56, Breakup: 0.42, Power: 0.57),
    };

    /// <summary>On <c>study-dimming</c>. One field cannot break up, so the table gives no breakup.</summary>
    public static readonly IReadOnlyDictionary<string, Score> Dimming = new Dictionary<string, Score>
    {
        ["optimal-dimming"] = new(Error: 0.201, ErrorP99: 0.68, Breakup: 0, Power: 0.58),
        ["full-on"] = new(Error: 0.259, ErrorP99: 0.70, Breakup: 0, Power: 1.00),
        ["max"] = new(Error: 0.233, ErrorP99: 1.44, Breakup: 0, Power: 0.60),
        ["average"] = new(Error: 3.437, ErrorP99: 24.97, Breakup: 0, Power: 0.23),
        ["root"] = new(Error: 0.705, ErrorP99: 12.13, Breakup: 0, Power: 0.45),
        ["percentile"] = new(Error: 0.475, ErrorP99: 8.90, Breakup: 0, Power: 0.41),
        ["imf"] = new(Error: 0.239, ErrorP99: 1.33, Breakup: 0, Power: 0.67),
        ["spatio-temporal"] = new(Error: 0.308, ErrorP99: 3.78, Breakup: 0, Power: 0.53),
        ["steepest-descent"] = new(Error: 0.255, ErrorP99: 2.28, Breakup: 0, Power: 0.57),
        ["lp"] = new(Error: 0.233, ErrorP99: 0.68, Breakup: 0, Power: 0.88),
        ["qp"] = new(Error: 0.212, ErrorP99: 0.91, Breakup: 0, Power: 0.60),
    };

    public static Score Of(string name) => Dimming.TryGetValue(name, out Score score) ? score : Sequential[name];
}
