namespace Fsc.Core;

/// <summary>Lets one call at a time into an object of some type, and none once it has been disposed.</summary>
internal sealed class DisposalGate(Type owner)
{
    private readonly Lock gate = new();

    public bool IsDisposed { get; private set; }

    /// <summary>Waits for a call that is under way, and keeps others out until the scope ends.</summary>
    /// <exception cref="ObjectDisposedException">The object has been disposed.</exception>
    public Lock.Scope Enter()
    {
        Lock.Scope scope = gate.EnterScope();
        if (!IsDisposed)
            return scope;
        scope.Dispose();
        throw new ObjectDisposedException(owner.FullName);
    }

    /// <summary>As <see cref="Enter"/>, for tidying up, which is allowed at any time.</summary>
    public Lock.Scope EnterToClose() => gate.EnterScope();

    /// <summary>A run must not seem to have completed if its result was thrown away meanwhile.</summary>
    public Lock.Scope EnterToStop(bool hasCompleted) => hasCompleted ? Enter() : EnterToClose();

    /// <summary>Waits for a call that is under way, and refuses all later ones.</summary>
    public Lock.Scope EnterToDispose()
    {
        Lock.Scope scope = gate.EnterScope();
        IsDisposed = true;
        return scope;
    }
}
