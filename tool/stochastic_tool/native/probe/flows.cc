// SPDX-License-Identifier: GPL-2.0-only

// The part for --measure flows. It listens to the trace sources that FlowMonitor listens to.

#include "flow-table.h"
#include "watch.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ipv6-queue-disc-item.h"
#include "ns3/node.h"
#include "ns3/socket.h"

namespace ns3::probe
{
namespace
{

constexpr size_t UDP_HEADER = 8;
constexpr size_t TUNNEL_DEPTH = 64; //!< within which a tunnel's own headers end
constexpr size_t FRAME_DEPTH = 128; //!< the same for those of a link and a tunnel

/// Null outside a simulation. Trace sources still fire while ns-3 takes one apart.
FlowTable* g_table;

/// The connection of the last datagram, until the gate tells of its sending.
Connection* g_lastDatagram;

template <typename IpAddress>
std::string
ToText(const IpAddress& address)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << address;
    return text.str();
}

bool
IsUnicast(const Ipv4L3Protocol& stack, const Ipv4Address& destination)
{
    return stack.IsUnicast(destination);
}

bool
IsUnicast(const Ipv6L3Protocol& /* stack */, const Ipv6Address& destination)
{
    return !destination.IsMulticast();
}

bool
IsWhole(const Ipv4Header& header)
{
    return header.IsLastFragment() && header.GetFragmentOffset() == 0;
}

bool
IsWhole(const Ipv6Header& header)
{
    return header.GetNextHeader() != IPV6_FRAGMENT;
}

template <typename Stack, typename Header>
Connection&
GetConnection(const Stack& stack, const Envelope<Header>& ip, uint32_t ports)
{
    const auto& [header, addresses, protocol] = ip;
    const auto [connection, isNew] =
        g_table->GetConnection(addresses + (uint64_t{ports} << 8U | protocol));
    if (isNew)
    {
        connection.protocol = protocol;
        connection.isUnicast = IsUnicast(stack, header.GetDestination());
        connection.sharesMarks = std::is_same_v<Header, Ipv6Header> && protocol == UDP;
        connection.showsRefusals = protocol == TCP;
        connection.ports = ports;
        connection.source = ToText(header.GetSource());
        connection.destination = ToText(header.GetDestination());
    }
    return connection;
}

/// @return the connection of a packet that leaves its source, or null unless it is one that counts
template <typename Stack, typename Header>
Connection*
Classify(const Stack& stack, const Envelope<Header>& ip, const Packet& payload)
{
    const uint8_t protocol = ip.protocol;
    const Outside<TUNNEL_DEPTH> start(payload);
    if ((protocol != UDP && protocol != TCP) || start.size < 4)
    {
        return nullptr;
    }
    Connection& connection = GetConnection(stack, ip, start.Read(0, 4));
    const auto isUnderWay = [&](Mark mark) { return g_table->Holds(mark, payload.GetUid()); };
    const bool isTunnel =
        protocol == UDP &&
        FindInnerPacket<TUNNEL_DEPTH>(start, payload.GetSize(), UDP_HEADER, isUnderWay);
    return connection.isUnicast && !isTunnel ? &connection : nullptr;
}

/// @return whether the @p frame held a packet that was under way
bool
DropInner(const Packet& frame)
{
    const Outside<FRAME_DEPTH> start(frame);
    return FindInnerPacket<FRAME_DEPTH>(start, frame.GetSize(), 0, [&](Mark mark) {
        return g_table->Drop(mark, frame.GetUid());
    });
}

template <typename Header>
bool
DropPacket(const Header& header, const Packet& payload)
{
    return g_table->Drop(MarkPacket(Envelope(header), payload, false), payload.GetUid()) ||
           DropInner(payload);
}

void
TakeQueueDrop(Ptr<const Packet> frame)
{
    if (g_table)
    {
        DropInner(*frame);
    }
}

void
TakeQueueDiscDrop(Ptr<const QueueDiscItem> item)
{
    if (const auto* four = dynamic_cast<const Ipv4QueueDiscItem*>(PeekPointer(item));
        four && g_table)
    {
        DropPacket(four->GetHeader(), *item->GetPacket());
    }
    if (const auto* six = dynamic_cast<const Ipv6QueueDiscItem*>(PeekPointer(item)); six && g_table)
    {
        DropPacket(six->GetHeader(), *item->GetPacket());
    }
}

/// Listens to the IPv4 or the IPv6 of one node, which owns it through its trace sources.
template <typename Stack, typename Interface, typename Header>
class Listener : public SimpleRefCount<Listener<Stack, Interface, Header>>
{
  public:
    explicit Listener(const Stack& stack)
        : m_stack(stack)
    {
    }

    static void Connect(Object& stack, const Origin& /* origin */)
    {
        const auto self = Create<Listener>(dynamic_cast<Stack&>(stack));
        stack.TraceConnectWithoutContext("SendOutgoing", MakeCallback(&Listener::Send, self));
        stack.TraceConnectWithoutContext("UnicastForward", MakeCallback(&Listener::Forward, self));
        stack.TraceConnectWithoutContext("LocalDeliver", MakeCallback(&Listener::Receive, self));
        stack.TraceConnectWithoutContext("Drop", MakeCallback(&Listener::Drop, self));
    }

  private:
    static uint32_t GetSize(const Packet& payload)
    {
        return (std::is_same_v<Header, Ipv4Header> ? IPV4_HEADER : IPV6_HEADER) + payload.GetSize();
    }

    void Send(const Header& header, Ptr<const Packet> payload, uint32_t /* interface */)
    {
        const Envelope ip(header);
        if (Connection* connection = g_table ? Classify(m_stack, ip, *payload) : nullptr)
        {
            g_lastDatagram = connection->protocol == UDP ? connection : g_lastDatagram;
            const Mark mark = MarkPacket(ip, *payload, true);
            g_table->Send(*connection, mark, payload->GetUid(), GetSize(*payload));
        }
    }

    void Forward(const Header& header, Ptr<const Packet> payload, uint32_t /* interface */)
    {
        if (g_table)
        {
            g_table->Forward(MarkPacket(Envelope(header), *payload, false), payload->GetUid());
        }
    }

    void Receive(const Header& header, Ptr<const Packet> payload, uint32_t /* interface */)
    {
        if (g_table)
        {
            const Mark mark = MarkPacket(Envelope(header), *payload, true);
            g_table->Receive(mark, payload->GetUid(), GetSize(*payload));
        }
    }

    void Drop(const Header& header,
              Ptr<const Packet> payload,
              typename Stack::DropReason reason,
              Ptr<Interface> /* stack */,
              uint32_t /* interface */)
    {
        if (g_table && !DropPacket(header, *payload) && reason == Stack::DROP_NO_ROUTE &&
            IsWhole(header) && m_stack.GetInterfaceForAddress(header.GetSource()) >= 0)
        {
            if (Connection* connection = Classify(m_stack, Envelope(header), *payload))
            {
                g_table->Refuse(*connection);
            }
        }
    }

    const Stack& m_stack;
};

/// @return the first address of a node that others can reach
Ipv4Address
GuessSource(const Ipv4L3Protocol& stack)
{
    const bool hasOne = stack.GetNInterfaces() > 1 && stack.GetNAddresses(1) > 0;
    return hasOne ? stack.GetAddress(1, 0).GetLocal() : Ipv4Address::GetAny();
}

Ipv6Address
GuessSource(const Ipv6L3Protocol& stack)
{
    // The first of an interface is link-local.
    const bool hasOne = stack.GetNInterfaces() > 1 && stack.GetNAddresses(1) > 1;
    return hasOne ? stack.GetAddress(1, 1).GetAddress() : Ipv6Address::GetAny();
}

/// Counts a datagram that a socket on this @p node refused, before it had a source address.
template <typename Stack, typename Header, typename IpAddress>
void
RefuseDatagram(const Node& node, Header header, const IpAddress& destination, uint32_t ports)
{
    for (auto aggregates = node.GetAggregateIterator(); aggregates.HasNext();)
    {
        if (const auto* stack = dynamic_cast<const Stack*>(PeekPointer(aggregates.Next())))
        {
            header.SetSource(GuessSource(*stack));
            header.SetDestination(destination);
            if (Connection& connection = GetConnection(*stack, Envelope(header), ports);
                connection.isUnicast)
            {
                g_table->Refuse(connection);
            }
        }
    }
}

uint32_t
GetPort(const Address& address)
{
    if (InetSocketAddress::IsMatchingType(address))
    {
        return InetSocketAddress::ConvertFrom(address).GetPort();
    }
    const bool isSix = Inet6SocketAddress::IsMatchingType(address);
    return isSix ? Inet6SocketAddress::ConvertFrom(address).GetPort() : 0;
}

class Flows final : public WatchingPart
{
  public:
    void Begin() override
    {
        g_table = new FlowTable(BeginMeasuring("flows"));
        g_lastDatagram = nullptr;
        Add("$ns3::Ipv4L3Protocol",
            "ns3::Ipv4L3Protocol",
            Listener<Ipv4L3Protocol, Ipv4, Ipv4Header>::Connect);
        Add("$ns3::Ipv6L3Protocol",
            "ns3::Ipv6L3Protocol",
            Listener<Ipv6L3Protocol, Ipv6, Ipv6Header>::Connect);
        Add("$ns3::TrafficControlLayer/RootQueueDiscList/*",
            "ns3::QueueDisc",
            [](Object& disc, const Origin& /* origin */) {
                disc.TraceConnectWithoutContext("Drop", MakeCallback(TakeQueueDiscDrop));
            });
        Add("DeviceList/*/TxQueue",
            "ns3::Queue<Packet>",
            [](Object& queue, const Origin& /* origin */) {
                queue.TraceConnectWithoutContext("Drop", MakeCallback(TakeQueueDrop));
            });
    }

    void End() override
    {
        g_table->Finish();
        delete std::exchange(g_table, nullptr);
        if (std::any_of(m_watches.begin(), m_watches.end(), std::mem_fn(&Watch::HasMissed)))
        {
            Record("missed").Add("name", "flows").Write();
        }
        m_watches.clear();
        EndMeasuring("flows");
    }

    void NoteSend(const Socket& socket, bool wasSent) override
    {
        if (Connection* connection = std::exchange(g_lastDatagram, nullptr); connection && wasSent)
        {
            connection->showsRefusals = connection->showsRefusals || IsDatagramSocket(socket);
        }
        else if (!wasSent && socket.GetErrno() == Socket::ERROR_NOROUTETOHOST &&
                 IsDatagramSocket(socket))
        {
            Refuse(socket);
        }
    }

  private:
    static bool IsDatagramSocket(const Socket& socket)
    {
        return socket.GetSocketType() == Socket::NS3_SOCK_DGRAM;
    }

    static void Refuse(const Socket& socket)
    {
        Address own;
        Address peer;
        socket.GetPeerName(peer);
        socket.GetSockName(own);
        const uint32_t ports = GetPort(own) << 16U | GetPort(peer);
        if (InetSocketAddress::IsMatchingType(peer))
        {
            Ipv4Header header;
            header.SetProtocol(UDP);
            const Ipv4Address destination = InetSocketAddress::ConvertFrom(peer).GetIpv4();
            RefuseDatagram<Ipv4L3Protocol>(*socket.GetNode(), header, destination, ports);
        }
        else if (Inet6SocketAddress::IsMatchingType(peer))
        {
            Ipv6Header header;
            header.SetNextHeader(UDP);
            const Ipv6Address destination = Inet6SocketAddress::ConvertFrom(peer).GetIpv6();
            RefuseDatagram<Ipv6L3Protocol>(*socket.GetNode(), header, destination, ports);
        }
    }

    /// Greets the objects of a type that lie at a @p path from any node.
    void Add(const std::string& path, const std::string& typeName, Watch::Greeter greet)
    {
        if (TypeId base; TypeId::LookupByNameFailSafe(typeName, &base))
        {
            const auto suits = [base](TypeId type) { return IsA(type, base); };
            m_watches.emplace_back("/NodeList/*/" + path, suits, std::move(greet));
        }
    }
};

} // namespace
} // namespace ns3::probe

ns3::probe::Part*
StochasticProbePart()
{
    return new ns3::probe::Flows;
}
