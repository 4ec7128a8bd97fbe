using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Sockets;

namespace Fsc.Video;

/// <summary>A link of UDP packets to one receiver, and to nobody else.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Close ends the socket, and the link may then be opened again.")]
internal abstract class UdpLink(string protocol, string host, int port, double capacity)
    : LedLink($"The {protocol} receiver at {(host.Contains(':') ? $"[{host}]" : host)}:{port}", capacity)
{
    /// <summary>The bytes of Ethernet, IP and UDP around a packet.</summary>
    protected const int Overhead = 66;

    /// <summary>A packet may be lost, so the last ones go out this often.</summary>
    protected const int LastRepeats = 3;

    private const int FirstMulticastByte = 224;

    private Socket? socket;

    public override void Open()
    {
        IPAddress address = Resolve();
        bool isVersion4 = address.AddressFamily == AddressFamily.InterNetwork;
        if (isVersion4 ? address.GetAddressBytes()[0] >= FirstMulticastByte : address.IsIPv6Multicast)
            throw new SettingsException($"'{host}' is a multicast or broadcast address. Give the controller's own.");

        // A connected socket hears when nothing listens, and the system refuses it a broadcast address.
        socket = new(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp)
        {
            SendTimeout = (int)PortFailure.Timeout.TotalMilliseconds,
        };
        try
        {
            socket.Connect(address, port);
        }
        catch (SocketException error)
        {
            Close();
            throw Failure(error);
        }
    }

    public override void SendLast(ReadOnlySpan<byte> colours)
    {
        for (int time = 0; time < LastRepeats; time++)
            Send(colours);
    }

    public override void Close() => socket?.Dispose();

    protected void SendPacket(ReadOnlySpan<byte> packet)
    {
        try
        {
            socket!.Send(packet);
        }
        catch (SocketException error)
        {
            throw Failure(error);
        }
    }

    private IPAddress Resolve()
    {
        if (IPAddress.TryParse(host, out IPAddress? literal))
            return literal.IsIPv4MappedToIPv6 ? literal.MapToIPv4() : literal;
        if (Uri.CheckHostName(host) != UriHostNameType.Dns)
            throw new SettingsException($"'{host}' is no host name or IP address.");
        try
        {
            // LED controllers seldom speak IPv6.
            return Dns.GetHostAddresses(host).MinBy(found => found.AddressFamily != AddressFamily.InterNetwork)
                ?? throw new SocketException((int)SocketError.HostNotFound);
        }
        catch (SocketException error)
        {
            throw Failure(error);
        }
    }

    private FscException Failure(SocketException error) =>
        new(
            error.SocketErrorCode is SocketError.ConnectionRefused or SocketError.ConnectionReset
                ? $"{Name} is absent: nothing listens on that port."
                : $"{Name} cannot be reached: {error.Message.TrimEnd('.')}.",
            error
        );
}
