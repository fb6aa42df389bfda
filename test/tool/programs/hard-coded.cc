// SPDX-License-Identifier: GPL-2.0-only

// A TCP transfer from 1 s to 3 s that takes no options and prints nothing. For the tests, it logs
// what three trace sources pass.

#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/names.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <fstream>

using namespace ns3;

namespace
{

std::ofstream g_log;

void
Log(const char* what, int64_t first, int64_t second = 0)
{
    g_log << what << ' ' << Simulator::Now().GetTimeStep() << ' ' << first << ' ' << second << '\n';
}

void
LogWindow(uint32_t before, uint32_t after)
{
    Log("window", before, after);
}

void
LogSojourn(Time sojourn)
{
    Log("sojourn", sojourn.GetTimeStep());
}

void
LogArrival(Ptr<const Packet> packet, const Address& /* from */)
{
    Log("arrival", packet->GetSize());
}

void
WatchSocket()
{
    Config::ConnectWithoutContext("/NodeList/0/$ns3::TcpL4Protocol/SocketList/*/CongestionWindow",
                                  MakeCallback(LogWindow));
}

} // namespace

int
main()
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1000));
    NodeContainer nodes;
    nodes.Create(2);
    Names::Add("sink", nodes.Get(1));
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("2Mbps"));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("2p"));
    const NetDeviceContainer devices = link.Install(nodes); // its delay is the default
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetRate(1e-5);
    devices.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
    InternetStackHelper().Install(nodes);
    const auto addresses = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    const InetSocketAddress to(addresses.GetAddress(1), 9);
    PacketSinkHelper("ns3::TcpSocketFactory", to).Install(nodes.Get(1));
    BulkSendHelper("ns3::TcpSocketFactory", to).Install(nodes.Get(0)).Start(Seconds(1));

    g_log.open("traces.log");
    Config::ConnectWithoutContext("/NodeList/1/ApplicationList/0/Rx", MakeCallback(LogArrival));
    Config::ConnectWithoutContext(
        "/NodeList/0/$ns3::TrafficControlLayer/RootQueueDiscList/*/SojournTime",
        MakeCallback(LogSojourn));
    Simulator::Schedule(Seconds(1) + TimeStep(1), WatchSocket);
    Simulator::Stop(Seconds(3));
    Simulator::Run();
    Simulator::Destroy();
}
