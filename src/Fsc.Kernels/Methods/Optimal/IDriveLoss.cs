namespace Fsc.Kernels;

/// <summary>Turns the light at the samples into the loss's gradient with respect to it, in place.</summary>
internal interface IDriveLoss
{
    void Differentiate(Engine engine, in SampleGrid grid, EyeStep eye);
}
