// SPDX-License-Identifier: GPL-2.0-only

// ns-3's probes are not used here: their output is a TracedValue, which swallows a value equal to
// the one before, and they abort on a source of another type. A probe can be the source, though.

#include "trace-source.h"

#include "ns3-internals/untyped-sink.h"
#include "stochastic-words.h"
#include "typed-sinks.h"

#include "ns3/config.h"

#include <algorithm>
#include <cstdlib>
#include <set>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

using Kind = TraceArgument::Kind;

std::string
WithoutChoice(const std::string& name)
{
    return name.substr(0, name.find(':'));
}

/// ns-3's own lookup would abort on an obsolete source.
std::vector<TypeId::TraceSourceInformation>
ListUsableSources(TypeId type)
{
    std::vector<TypeId::TraceSourceInformation> sources;
    for (; type != type.GetParent(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetTraceSourceN(); ++i)
        {
            if (const auto source = type.GetTraceSource(i);
                source.accessor && source.supportLevel != TypeId::SupportLevel::OBSOLETE)
            {
                sources.push_back(source);
            }
        }
    }
    return sources;
}

std::string
NameTraceSources(TypeId type)
{
    const std::vector<std::string> names = ListTraceSources(type);
    return names.empty() ? "none" : JoinWords(names);
}

/// @return the places of the @p arguments that are of one of the @p kinds
std::vector<size_t>
FindPlaces(const std::vector<std::string>& arguments, const std::set<Kind>& kinds)
{
    std::vector<size_t> places;
    for (size_t i = 0; i < arguments.size(); ++i)
    {
        if (kinds.count(TraceArgument::Describe(arguments[i]).kind) > 0)
        {
            places.push_back(i);
        }
    }
    return places;
}

} // namespace

TraceSource::TraceSource(TypeId type, const std::string& name)
    : m_typeName(type.GetName())
{
    if (!HasTraceSource(type, name))
    {
        throw std::invalid_argument(m_typeName + " has no trace source " + WithoutChoice(name) +
                                    "; it has " + NameTraceSources(type));
    }
    type.LookupTraceSourceByName(WithoutChoice(name), &m_source);
    const auto signature = FindTraceSignature(*PeekPointer(m_source.accessor));
    if (!signature)
    {
        throw std::invalid_argument(m_typeName + "::" + m_source.name + " is of the type " +
                                    m_source.callback + ", and is no plain TracedCallback or " +
                                    "TracedValue; call Add() from a sink of your own");
    }
    m_signature = *signature;
    // Only the declaration can show that two values of one type are an old and a new one.
    const auto& arguments = m_signature.arguments;
    const bool isPair = arguments.size() == 2 && arguments[0] == arguments[1];
    const bool isChange = isPair && (m_signature.isTracedValue ||
                                     m_source.callback.find("TracedValue") != std::string::npos);
    const bool isSize = isPair && m_source.callback == "ns3::Packet::SizeTracedCallback";
    if (name == m_source.name)
    {
        m_place = isChange || isSize ? 1 : ChooseArgument();
    }
    else
    {
        const std::string choice = name.substr(m_source.name.size() + 1);
        m_place = std::strtoul(choice.c_str(), nullptr, 10) - 1;
        if (m_place >= arguments.size() || std::to_string(m_place + 1) != choice)
        {
            Refuse("has no argument '" + choice + "', counting from 1");
        }
    }
    m_isChange = isChange && m_place == 1;
    m_isSize = isSize && m_place == 1;
    m_argument = TraceArgument::Describe(arguments[m_place]);
    if (m_argument.kind == Kind::OTHER)
    {
        Refuse("argument " + std::to_string(m_place + 1) + " is no number, time or packet");
    }
}

size_t
TraceSource::ChooseArgument() const
{
    const auto& arguments = m_signature.arguments;
    for (const Kind kind : {Kind::PACKET, Kind::REAL, Kind::INTEGER})
    {
        const std::vector<size_t> places = FindPlaces(arguments, {kind});
        if (places.size() == 1)
        {
            return places.front();
        }
        if (places.size() > 1)
        {
            std::vector<std::string> choices;
            for (const size_t place :
                 FindPlaces(arguments, {Kind::PACKET, Kind::REAL, Kind::INTEGER}))
            {
                choices.push_back(m_source.name + ":" + std::to_string(place + 1));
            }
            throw std::invalid_argument(m_typeName + "::" + m_source.name + " passes (" +
                                        JoinWords(arguments) + "); choose the argument by its " +
                                        "place, as one of " + JoinWords(choices));
        }
    }
    Refuse("measurements need a number or a time, or a packet");
}

void
TraceSource::Refuse(const std::string& reason) const
{
    throw std::invalid_argument(m_typeName + "::" + m_source.name + " passes (" +
                                JoinWords(m_signature.arguments) + "), and " + reason +
                                "; call Add() from a sink of your own");
}

TraceUse
TraceSource::GetNaturalUse() const
{
    if (m_isChange)
    {
        return TraceUse::CHANGES;
    }
    return m_isSize || m_argument.kind == Kind::PACKET ? TraceUse::AMOUNTS : TraceUse::VALUES;
}

std::string
TraceSource::GetUnit(TraceUse use) const
{
    return use == TraceUse::PACKETS ? "packets" : m_argument.unit;
}

void
TraceSource::RequireUse(TraceUse use) const
{
    if (use == TraceUse::CHANGES && !m_isChange)
    {
        Refuse("a time average needs a TracedValue");
    }
    if (use == TraceUse::AMOUNTS && m_isChange)
    {
        Refuse("is a TracedValue, while a rate needs a packet or an amount");
    }
    if (use == TraceUse::PACKETS && GetNaturalUse() != TraceUse::AMOUNTS)
    {
        Refuse("a packet rate needs a packet");
    }
}

bool
TraceSource::IsWithinReach() const
{
    const ArgumentPassing passing = GetArgumentPassing();
    const auto comesByAddress = [passing](const std::string& type) {
        return passing == ArgumentPassing::BY_ADDRESS ||
               (passing == ArgumentPassing::AS_GIVEN &&
                (type.back() == '&' || type == "ns3::Time" || type.rfind("ns3::Ptr<", 0) == 0));
    };
    const auto first = m_signature.arguments.begin();
    return m_place < MAX_UNTYPED_ARGUMENTS &&
           std::all_of(first, first + static_cast<ptrdiff_t>(m_place) + 1, comesByAddress);
}

void
TraceSource::Connect(const Ptr<Object>& object, TraceUse use, const TraceSink& sink) const
{
    RequireUse(use);
    const bool isChange = use == TraceUse::CHANGES;
    const bool counts = use == TraceUse::PACKETS;
    const TraceSink countOne = [sink](double, double) { sink(0, 1); };
    bool connected = false;
    if (const auto callback =
            MakeTypedSink(m_signature.arguments, m_place, isChange, counts ? countOne : sink))
    {
        connected = m_source.accessor->ConnectWithoutContext(PeekPointer(object), *callback);
    }
    else if (IsWithinReach())
    {
        const auto read = counts ? m_argument.countPackets : m_argument.read;
        const auto take = [sink, read, isChange, place = m_place](const void* const* addresses) {
            sink(isChange ? read(addresses[0]) : 0, read(addresses[place]));
        };
        connected = ConnectUntypedSink(*m_source.accessor, PeekPointer(object), m_place + 1, take);
    }
    else
    {
        Refuse("such a source can only be read with ns-3.37 or later, and GCC's C++ library");
    }
    if (!connected)
    {
        Refuse("this object is not of the class that declares it");
    }
}

bool
HasTraceSource(TypeId type, const std::string& name)
{
    const std::vector<std::string> names = ListTraceSources(type);
    return std::find(names.begin(), names.end(), WithoutChoice(name)) != names.end();
}

std::vector<std::string>
ListTraceSources(TypeId type)
{
    std::vector<std::string> names;
    for (const auto& source : ListUsableSources(type))
    {
        names.push_back(source.name);
    }
    return names;
}

std::pair<std::vector<Ptr<Object>>, std::string>
FindTraceSources(const std::string& path)
{
    const size_t slash = path.rfind('/');
    if (slash == std::string::npos || path.front() != '/')
    {
        throw std::invalid_argument(
            path + ": must be a Config path, such as /NodeList/0/DeviceList/*/MacTx");
    }
    const std::string source = path.substr(slash + 1);
    const Config::MatchContainer matches = Config::LookupMatches(path.substr(0, slash));
    if (matches.GetN() == 0)
    {
        throw std::invalid_argument(path + " matches no object. One that is made later, as a " +
                                    "socket is, must be connected then");
    }
    std::vector<Ptr<Object>> objects;
    std::set<Ptr<Object>> seen;
    std::copy_if(matches.Begin(), matches.End(), std::back_inserter(objects), [&](auto object) {
        return HasTraceSource(object->GetInstanceTypeId(), source) && seen.insert(object).second;
    });
    if (objects.empty())
    {
        const TypeId type = matches.Get(0)->GetInstanceTypeId();
        throw std::invalid_argument(path + " matches no trace source; " + type.GetName() + " has " +
                                    NameTraceSources(type));
    }
    return {objects, source};
}

} // namespace ns3::stochastic
