using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Fsc.Tests;

/// <summary>Stands in for an LED controller: it keeps every UDP packet that comes to its port on loopback.</summary>
public sealed class Receiver : IDisposable
{
    private readonly UdpClient socket = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly ConcurrentQueue<(byte[] Packet, long Time)> packets = new();

    public Receiver()
    {
        socket.Client.ReceiveBufferSize = 1 << 22;
        Port = ((IPEndPoint)socket.Client.LocalEndPoint!).Port;
        new Thread(Listen) { IsBackground = true }.Start();
    }

    public int Port { get; }

    public string Address => $"127.0.0.1:{Port}";

    /// <summary>The <see cref="Stopwatch"/> time of each packet.</summary>
    public long[] Times => [.. packets.Select(one => one.Time)];

    /// <summary>All that has been sent so far. A packet of its own marks the end.</summary>
    public byte[][] Packets()
    {
        int marks = packets.Count(one => one.Packet.Length == 0);
        socket.Send([], new IPEndPoint(IPAddress.Loopback, Port));
        Assert.True(
            SpinWait.SpinUntil(() => packets.Count(one => one.Packet.Length == 0) > marks, TimeSpan.FromSeconds(30))
        );
        return [.. packets.Select(one => one.Packet).Where(packet => packet.Length > 0)];
    }

    /// <summary>The colours of each update, put together as a DDP controller does.</summary>
    public List<byte[]> DdpUpdates()
    {
        List<byte[]> updates = [];
        List<byte> colours = [];
        foreach ((int index, byte[] packet) in Packets().Index())
        {
            Assert.Equal([0x40, (byte)(index % 15 + 1), 0x0B, 1], (byte[])[(byte)(packet[0] & 0xFE), .. packet[1..4]]);
            Assert.Equal(colours.Count, packet[4] << 24 | packet[5] << 16 | packet[6] << 8 | packet[7]);
            Assert.Equal(packet.Length - 10, packet[8] << 8 | packet[9]);
            Assert.InRange(packet.Length - 10, 3, 1440);
            colours.AddRange(packet[10..]);
            if ((packet[0] & 1) == 0)
                continue;
            updates.Add([.. colours]);
            colours.Clear();
        }

        return updates;
    }

    public void Dispose() => socket.Dispose();

    private void Listen()
    {
        try
        {
            for (IPEndPoint? from = null; ; )
                packets.Enqueue((socket.Receive(ref from), Stopwatch.GetTimestamp()));
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // It has been closed.
        }
    }
}
