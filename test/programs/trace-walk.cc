// SPDX-License-Identifier: GPL-2.0-only

// Tries every trace source of every module that is linked, and reads those of a small network
// beside sinks of the right types. It needs only model/support of this module.

#include "../../model/support/trace-source.h"

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/wifi-module.h"

#include <iostream>
#include <map>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

/// Gives a source's accessor a sink, on an object that need not be its owner.
std::string
Try(TypeId type, const std::string& name)
{
    try
    {
        const TraceSource source(type, name);
        source.Connect(CreateObject<Object>(), source.GetNaturalUse(), [](double, double) {});
        return "connected to a stranger";
    }
    catch (const std::invalid_argument& error)
    {
        const std::string message = error.what();
        return message.find("not of the class") != std::string::npos ? "taken" : message;
    }
}

/// Prints for each source its name, its arguments, and what came of it with no choice and with
/// each.
void
Walk()
{
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (size_t j = 0; j < type.GetTraceSourceN(); ++j)
        {
            const auto source = type.GetTraceSource(j);
            if (source.supportLevel == TypeId::SupportLevel::OBSOLETE)
            {
                continue;
            }
            std::cout << type.GetName() << "::" << source.name << '\t' << Try(type, source.name);
            const auto arguments = FindTraceSignature(*source.accessor).value().arguments;
            for (size_t k = 0; k < arguments.size(); ++k)
            {
                std::cout << '\t' << arguments[k] << '\t'
                          << Try(type, source.name + ":" + std::to_string(k + 1));
            }
            std::cout << '\n';
        }
    }
}

/// The sums that were read, each with the sum of an ordinary sink.
std::map<std::string, std::pair<double, double>> g_sums;

template <typename... Arguments>
void
Compare(const std::string& path, const char* choice, TraceUse use, double (*read)(Arguments...))
{
    auto& sums = g_sums[path + choice + (use == TraceUse::PACKETS ? " packets" : "")];
    const auto [objects, name] = FindTraceSources(path + choice);
    for (const auto& object : objects)
    {
        TraceSource(object->GetInstanceTypeId(), name)
            .Connect(object, use, [&sums](double, double value) { sums.first += value; });
    }
    const auto add = +[](double* sum, double (*reader)(Arguments...), Arguments... arguments) {
        *sum += reader(arguments...);
    };
    const auto sink = MakeBoundCallback(add, &sums.second, read);
    Config::ConnectWithoutContext(path, sink);
    // Disconnecting compares a sink with all that are connected.
    Config::DisconnectWithoutContext(path, sink);
    Config::ConnectWithoutContext(path, sink);
}

void
ConnectSockets()
{
    const std::string socket = "/NodeList/*/$ns3::TcpL4Protocol/SocketList/*/";
    Compare(
        socket + "Tx",
        "",
        TraceUse::AMOUNTS,
        +[](Ptr<const Packet> packet, const TcpHeader&, Ptr<const TcpSocketBase>) -> double {
            return packet->GetSize();
        });
    Compare(
        socket + "NextTxSequence",
        "",
        TraceUse::CHANGES,
        +[](SequenceNumber32, SequenceNumber32 next) -> double { return next.GetValue(); });
}

void
ConnectDevices()
{
    using Bytes = Ptr<const Packet>;
    const std::string ip = "/NodeList/*/$ns3::Ipv4L3Protocol/";
    const std::string wifi = "/NodeList/*/DeviceList/*/$ns3::WifiNetDevice/";
    Compare(
        ip + "Tx",
        "",
        TraceUse::AMOUNTS,
        +[](Bytes packet, Ptr<Ipv4>, uint32_t) -> double { return packet->GetSize(); });
    Compare(
        ip + "Tx",
        "",
        TraceUse::PACKETS,
        +[](Bytes, Ptr<Ipv4>, uint32_t) { return 1.0; });
    Compare(
        ip + "LocalDeliver",
        "",
        TraceUse::VALUES,
        +[](const Ipv4Header&, Bytes packet, uint32_t) -> double { return packet->GetSize(); });
    Compare(
        wifi + "Phy/MonitorSnifferRx",
        ":6",
        TraceUse::VALUES,
        +[](Bytes, uint16_t, WifiTxVector, MpduInfo, SignalNoiseDbm, uint16_t id) -> double {
            return id;
        });
    Compare(
        wifi + "Phy/State/RxOk",
        ":2",
        TraceUse::VALUES,
        +[](Bytes, double snr, WifiMode, WifiPreamble) { return snr; });
    Compare(
        wifi + "Phy/State/State",
        ":2",
        TraceUse::VALUES,
        +[](Time, Time duration, WifiPhyState) { return duration.GetSeconds(); });
    Compare(
        wifi + "Mac/AckedMpdu",
        "",
        TraceUse::AMOUNTS,
        +[](Ptr<const WifiMpdu> mpdu) -> double { return mpdu->GetSize(); });
}

void
Simulate()
{
    NodeContainer nodes(2);
    MobilityHelper().Install(nodes);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    const NetDeviceContainer devices = wifi.Install(phy, WifiMacHelper(), nodes);
    InternetStackHelper().Install(nodes);
    const auto addresses = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    const InetSocketAddress receiver(addresses.GetAddress(1), 9);
    PacketSinkHelper("ns3::TcpSocketFactory", receiver).Install(nodes.Get(1));
    BulkSendHelper("ns3::TcpSocketFactory", receiver).Install(nodes.Get(0));
    ConnectDevices();
    Simulator::Schedule(MicroSeconds(1), ConnectSockets);
    Simulator::Stop(Seconds(0.2));
    Simulator::Run();
    Simulator::Destroy();
    std::cout.precision(15);
    for (const auto& [name, sums] : g_sums)
    {
        std::cout << name << '\t' << sums.first << '\t' << sums.second << '\n';
    }
}

} // namespace

int
main(int argc, char* /* argv */[])
{
    argc > 1 ? Simulate() : Walk();
    return 0;
}
