namespace Fsc.Kernels;

/// <summary>
/// A solver that reads only its pixel's target and light, holds no buffer that changes, and closes every cell of a
/// black pixel. A CPU need not run it where the picture is black, or where nothing has changed.
/// </summary>
internal interface IPlainSolver : IPixelSolver;
