// SPDX-License-Identifier: GPL-2.0-only

#include "trace-argument.h"

#include "ns3-internals/trace-signature.h"
#include "ns3-internals/untyped-sink.h"
#include "number-reader.h"

#include "ns3/packet-burst.h"
#include "ns3/packet.h"
#include "ns3/queue-item.h"
#include "ns3/sequence-number.h"

#include <map>
#include <type_traits>

namespace ns3::stochastic
{
namespace
{

using Kind = TraceArgument::Kind;
using Types = std::map<std::string, TraceArgument>;

template <typename T>
const T&
At(const void* address)
{
    return *static_cast<const T*>(address);
}

template <typename T>
TraceArgument::Reader
MakeReader()
{
    return [read = NumberReader()](const void* at) mutable { return read(At<T>(at)); };
}

template <typename... Numbers>
void
AddNumbers(Types& types, Kind kind, const char* unit = "")
{
    (types.emplace(NameType(typeid(Numbers)), TraceArgument{kind, unit, MakeReader<Numbers>()}),
     ...);
}

template <typename T>
void
AddPacket(Types& types)
{
    const auto count = [](const void* at) -> double {
        if constexpr (std::is_same_v<const T, const PacketBurst>)
        {
            return At<Ptr<T>>(at) ? At<Ptr<T>>(at)->GetNPackets() : 0;
        }
        return At<Ptr<T>>(at) ? 1 : 0;
    };
    types[NameType(typeid(Ptr<T>))] = {Kind::PACKET, "bytes", MakeReader<Ptr<T>>(), count};
}

template <typename... Packets>
void
AddPackets(Types& types)
{
    (AddPacket<Packets>(types), ...);
    (AddPacket<const Packets>(types), ...);
}

/// Wi-Fi's frames belong to a module that this one does not link. A Ptr holds only an address.
void
AddFrame(Types& types, const std::string& name)
{
    if (const SizeFunction getSize = FindSizeFunction(name))
    {
        const TraceArgument frame{
            Kind::PACKET,
            "bytes",
            [getSize](const void* at) { return At<void*>(at) ? getSize(At<void*>(at)) : 0; },
            [](const void* at) { return At<void*>(at) ? 1 : 0; }};
        types["ns3::Ptr<ns3::" + name + ">"] = frame;
        types["ns3::Ptr<ns3::" + name + " const>"] = frame;
    }
}

Types
ListTypes()
{
    Types types;
    AddNumbers<signed char, short, int, long, long long>(types, Kind::INTEGER);
    AddNumbers<bool, unsigned char, unsigned short, unsigned, unsigned long, unsigned long long>(
        types,
        Kind::INTEGER);
    AddNumbers<SequenceNumber16, SequenceNumber32>(types, Kind::INTEGER);
    AddNumbers<float, double>(types, Kind::REAL);
    AddNumbers<Time>(types, Kind::REAL, "s");
    AddNumbers<DataRate>(types, Kind::REAL, "bit/s");
    AddPackets<Packet, PacketBurst, QueueItem, QueueDiscItem>(types);
    for (const char* name : {"WifiMacQueueItem", "WifiMpdu", "WifiPsdu"})
    {
        AddFrame(types, name);
    }
    return types;
}

std::string
WithoutEnding(const std::string& text, const std::string& ending)
{
    const size_t rest = text.size() - std::min(text.size(), ending.size());
    return text.substr(rest) == ending ? text.substr(0, rest) : text;
}

} // namespace

TraceArgument
TraceArgument::Describe(const std::string& type)
{
    static const Types types = ListTypes();
    const auto found = types.find(WithoutEnding(WithoutEnding(type, "&"), " const"));
    return found == types.end() ? TraceArgument() : found->second;
}

} // namespace ns3::stochastic
