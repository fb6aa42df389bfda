// SPDX-License-Identifier: GPL-2.0-only

// Networks for the probe. With --monitor, FlowMonitor's counts and the delay of each packet that a
// sink received are written out with all their digits, for the probe to be held against.

#include "wifi-chain.h"

#include "ns3/aodv-helper.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/csma-helper.h"
#include "ns3/error-model.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-flow-classifier.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/ipv6-flow-classifier.h"
#include "ns3/ipv6-static-routing-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/seq-ts-header.h"
#include "ns3/string.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/virtual-net-device.h"

#include <fstream>

using namespace ns3;

namespace
{

const std::string UDP = "ns3::UdpSocketFactory";
const std::string TCP = "ns3::TcpSocketFactory";
constexpr uint16_t PORT = 9;

struct Options
{
    std::string network = "wired";
    std::string traffic = "udp";
    bool six = false;
    bool monitor = false;
    uint32_t size = 500;
    double rate = 1e6;
    double loss = 0;
    double seconds = 2;
    double stop = 0;
    uint32_t simulations = 1;
} g_options;

/// The two ends of the traffic.
struct Ends
{
    Ptr<Node> source;
    Ptr<Node> sink;
    Address address;
    Ptr<Object> keptAlive;
};

/// Three nodes in a row. The second link is slower, has a short queue, and may corrupt packets.
template <typename Helper>
Ends
BuildRow(Helper link, void (*setRate)(Helper&, const char*))
{
    NodeContainer nodes(3);
    link.SetChannelAttribute("Delay", StringValue("2ms"));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("20p"));
    if (g_options.network == "bare") // without a queue disc, the device's own queue drops
    {
        link.DisableFlowControl();
    }
    setRate(link, "10Mbps");
    const auto first = link.Install(NodeContainer(nodes.Get(0), nodes.Get(1)));
    setRate(link, "2Mbps");
    const auto second = link.Install(NodeContainer(nodes.Get(1), nodes.Get(2)));
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    errors->SetRate(g_options.loss);
    second.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    InternetStackHelper().Install(nodes);
    if (g_options.six)
    {
        auto near = Ipv6AddressHelper("2001:1::", Ipv6Prefix(64)).Assign(first);
        auto far = Ipv6AddressHelper("2001:2::", Ipv6Prefix(64)).Assign(second);
        near.SetForwarding(1, true);
        near.SetDefaultRouteInAllNodes(1);
        far.SetForwarding(0, true);
        far.SetDefaultRouteInAllNodes(0);
        return {nodes.Get(0), nodes.Get(2), far.GetAddress(1, 1), nullptr};
    }
    Ipv4AddressHelper("10.0.1.0", "255.255.255.0").Assign(first);
    const auto far = Ipv4AddressHelper("10.0.2.0", "255.255.255.0").Assign(second);
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    return {nodes.Get(0), nodes.Get(2), far.GetAddress(1), nullptr};
}

Ends
BuildWired()
{
    return BuildRow<PointToPointHelper>({}, [](PointToPointHelper& link, const char* rate) {
        link.SetDeviceAttribute("DataRate", StringValue(rate));
    });
}

Ends
BuildEthernet()
{
    return BuildRow<CsmaHelper>({}, [](CsmaHelper& link, const char* rate) {
        link.SetChannelAttribute("DataRate", StringValue(rate));
    });
}

/// Gives a node a device whose packets travel inside datagrams to a @p peer.
Ptr<NetDevice>
OpenTunnel(Ptr<Node> node, const char* peer)
{
    const auto device = CreateObject<VirtualNetDevice>();
    device->SetAddress(Mac48Address::Allocate());
    device->SetNeedsArp(false);
    node->AddDevice(device);
    const auto socket = Socket::CreateSocket(node, TypeId::LookupByName(UDP));
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), 667));
    socket->SetRecvCallback(Callback<void, Ptr<Socket>>([device](Ptr<Socket> from) {
        const Address own = device->GetAddress();
        device->Receive(from->Recv(), 0x0800, own, own, NetDevice::PACKET_HOST);
    }));
    device->SetSendCallback(VirtualNetDevice::SendCallback(
        [socket, peer](Ptr<Packet> packet, const Address&, const Address&, uint16_t) {
            return socket->SendTo(packet, 0, InetSocketAddress(peer, 667)) >= 0;
        }));
    return device;
}

Ends
BuildTunnel()
{
    Ends ends = BuildWired();
    NetDeviceContainer devices(OpenTunnel(ends.source, "10.0.2.2"));
    devices.Add(OpenTunnel(ends.sink, "10.0.1.1"));
    ends.address = Ipv4AddressHelper("11.0.0.0", "255.255.255.0").Assign(devices).GetAddress(1);
    return ends;
}

Ends
BuildChain(const Ipv4RoutingHelper& routing)
{
    NodeContainer nodes(3);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    return {nodes.Get(0), nodes.Get(2), InstallWifiChain(nodes, wifi, routing), nullptr};
}

Ends
BuildCell()
{
    const auto lte = CreateObject<LteHelper>();
    const auto core = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(core);
    lte->SetEnbDeviceAttribute("DlBandwidth", UintegerValue(6));
    NodeContainer station(1);
    NodeContainer phone(1);
    MobilityHelper().Install(NodeContainer(station, phone));
    const auto stationDevices = lte->InstallEnbDevice(station);
    const auto phoneDevices = lte->InstallUeDevice(phone);
    InternetStackHelper().Install(phone);
    const Address address = g_options.six
                                ? Address(core->AssignUeIpv6Address(phoneDevices).GetAddress(0, 1))
                                : Address(core->AssignUeIpv4Address(phoneDevices).GetAddress(0));
    lte->Attach(phoneDevices, stationDevices.Get(0));
    return {core->GetPgwNode(), phone.Get(0), address, lte};
}

Ends
BuildNetwork()
{
    const std::string& network = g_options.network;
    return network == "ethernet" ? BuildEthernet()
           : network == "tunnel" ? BuildTunnel()
           : network == "aodv"   ? BuildChain(AodvHelper())
           : network == "olsr"   ? BuildChain(OlsrHelper())
           : network == "lte"    ? BuildCell()
                                 : BuildWired();
}

Address
AddPort(const Address& address)
{
    return g_options.six ? Address(Inet6SocketAddress(Ipv6Address::ConvertFrom(address), PORT))
                         : Address(InetSocketAddress(Ipv4Address::ConvertFrom(address), PORT));
}

/// Sends by SendTo, from a socket that is not connected.
void
ScheduleAddressed(const Ends& ends)
{
    const auto socket = Socket::CreateSocket(ends.source, TypeId::LookupByName(UDP));
    const Time gap = Seconds(8 * g_options.size / g_options.rate);
    for (Time since; since < Seconds(g_options.seconds); since += gap)
    {
        Simulator::Schedule(Seconds(1) + since, [socket, peer = AddPort(ends.address)] {
            socket->SendTo(Create<Packet>(g_options.size), 0, peer);
        });
    }
}

/// The source starts at 1 s. "numbered" is a UdpClient, whose packets say when they were sent.
ApplicationContainer
StartSource(const Ends& ends)
{
    if (g_options.traffic == "addressed")
    {
        ScheduleAddressed(ends);
        return {};
    }
    if (g_options.traffic == "tcp")
    {
        BulkSendHelper source(TCP, AddPort(ends.address));
        source.SetAttribute("SendSize", UintegerValue(g_options.size));
        return source.Install(ends.source);
    }
    if (g_options.traffic == "numbered")
    {
        UdpClientHelper source(ends.address, PORT);
        source.SetAttribute("MaxPackets", UintegerValue(UINT32_MAX));
        source.SetAttribute("PacketSize", UintegerValue(g_options.size));
        source.SetAttribute("Interval", TimeValue(Seconds(8 * g_options.size / g_options.rate)));
        return source.Install(ends.source);
    }
    OnOffHelper source(UDP, AddPort(ends.address));
    source.SetConstantRate(DataRate(static_cast<uint64_t>(g_options.rate)), g_options.size);
    source.SetAttribute("OnTime", StringValue("ns3::ExponentialRandomVariable[Mean=0.2]"));
    source.SetAttribute("OffTime", StringValue("ns3::ExponentialRandomVariable[Mean=0.02]"));
    return source.Install(ends.source);
}

void
WriteMonitor(FlowMonitorHelper& helper)
{
    helper.SerializeToXmlFile("flows.xml", false, false);
    std::ofstream file("monitor.txt");
    for (const auto& [id, flow] : helper.GetMonitor()->GetFlowStats())
    {
        file << flow.txPackets << ' ' << flow.rxPackets << ' ' << flow.lostPackets << ' '
             << flow.rxBytes << ' ' << flow.timeFirstTxPacket.GetTimeStep() << ' '
             << std::max(flow.timeLastTxPacket, flow.timeLastRxPacket).GetTimeStep() << ' '
             << flow.delaySum.GetTimeStep() << ' ' << flow.jitterSum.GetTimeStep() << '\n';
    }
}

void
Simulate()
{
    const Ends ends = BuildNetwork();
    const Address any = g_options.six ? Address(Ipv6Address::GetAny()) : Ipv4Address::GetAny();
    const auto sink =
        PacketSinkHelper(g_options.traffic == "tcp" ? TCP : UDP, AddPort(any)).Install(ends.sink);
    auto source = StartSource(ends);
    source.Start(Seconds(1));
    source.Stop(Seconds(1 + g_options.seconds));
    FlowMonitorHelper monitor;
    std::ofstream arrivals;
    if (g_options.monitor)
    {
        monitor.InstallAll();
    }
    if (g_options.monitor && g_options.traffic == "numbered")
    {
        arrivals.open("arrivals.txt");
        sink.Get(0)->TraceConnectWithoutContext("Rx",
                                                Callback<void, Ptr<const Packet>, const Address&>(
                                                    [&](Ptr<const Packet> packet, const Address&) {
                                                        SeqTsHeader header;
                                                        packet->PeekHeader(header);
                                                        arrivals << header.GetTs().GetTimeStep()
                                                                 << ' '
                                                                 << Simulator::Now().GetTimeStep()
                                                                 << '\n';
                                                    }));
    }
    if (g_options.stop > 0)
    {
        Simulator::Stop(Seconds(g_options.stop));
    }
    Simulator::Run();
    if (g_options.monitor)
    {
        WriteMonitor(monitor);
    }
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine line;
    line.AddValue("network", "wired, bare, ethernet, tunnel, aodv, olsr or lte", g_options.network);
    line.AddValue("traffic", "udp, numbered, addressed or tcp", g_options.traffic);
    line.AddValue("six", "uses IPv6", g_options.six);
    line.AddValue("monitor", "installs FlowMonitor, and needs --stop", g_options.monitor);
    line.AddValue("size", "bytes in each packet", g_options.size);
    line.AddValue("rate", "bit/s, for UDP", g_options.rate);
    line.AddValue("loss", "the share that a wire corrupts", g_options.loss);
    line.AddValue("seconds", "for which the source sends", g_options.seconds);
    line.AddValue("stop", "seconds; 0 runs until no event is left", g_options.stop);
    line.AddValue("simulations", "each at half the rate of the last", g_options.simulations);
    line.Parse(argc, argv);
    for (uint32_t i = 0; i < g_options.simulations; ++i, g_options.rate /= 2)
    {
        Simulate();
    }
}
