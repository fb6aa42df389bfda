// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_WIFI_CHAIN_H
#define STOCHASTIC_WIFI_CHAIN_H

#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/wifi-mac-helper.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3
{

/// Puts the @p nodes in a row, in which each hears only its neighbours. @return the last's address
inline Ipv4Address
InstallWifiChain(const NodeContainer& nodes,
                 const WifiHelper& wifi,
                 const Ipv4RoutingHelper& routing)
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(60));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    const auto devices = wifi.Install(phy, mac, nodes);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(50));
    mobility.Install(nodes);
    InternetStackHelper stack;
    stack.SetRoutingHelper(routing);
    stack.Install(nodes);
    const auto addresses = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    return addresses.GetAddress(nodes.GetN() - 1);
}

} // namespace ns3

#endif // STOCHASTIC_WIFI_CHAIN_H
