namespace Fsc.Kernels;

/// <summary>
/// A solver that closes every cell of a black pixel. A CPU need not run it where the picture is black.
/// </summary>
internal interface IPlainSolver : IPixelSolver;
