using System.Net;
using System.Net.Sockets;

namespace HeadsetSample;

/// <summary>Stands in for the lamp's controller, and counts its packets.</summary>
internal sealed class LoopbackLamp : IDisposable
{
    private const int LongestPacket = 1500;

    private readonly Socket socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
    private int packets;

    public LoopbackLamp()
    {
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        new Thread(Listen) { IsBackground = true }.Start();
    }

    public int Port => ((IPEndPoint)socket.LocalEndPoint!).Port;

    public int Packets => Volatile.Read(ref packets);

    public void Dispose() => socket.Dispose();

    private void Listen()
    {
        byte[] packet = new byte[LongestPacket];
        try
        {
            while (socket.Receive(packet) > 0)
                Interlocked.Increment(ref packets);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // It has been closed.
        }
    }
}
