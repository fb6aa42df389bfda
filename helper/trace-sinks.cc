// SPDX-License-Identifier: GPL-2.0-only

// ns-3's probes are not used here: their output is a TracedValue, which swallows a value equal to
// the one before, and they abort on a source of another type. A probe can be the source, though.

#include "trace-sinks.h"

#include "ns3/address.h"
#include "ns3/config.h"
#include "ns3/data-rate.h"
#include "ns3/packet.h"
#include "ns3/queue-item.h"
#include "ns3/stochastic-delay-sampler.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/traced-callback.h"
#include "ns3/traced-value.h"

#include <algorithm>
#include <cstdlib>
#include <cxxabi.h>
#include <memory>
#include <set>

namespace ns3::stochastic
{
namespace
{

/// @return the name of a type without spaces, which differ between demanglers
std::string
NameType(const std::type_info& type)
{
    const std::unique_ptr<char, void (*)(void*)> demangled(
        abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr),
        std::free);
    std::string name = demangled ? demangled.get() : type.name();
    name.erase(std::remove(name.begin(), name.end(), ' '), name.end());
    return name;
}

/// Turns the arguments of a trace into the numbers of a TraceSink.
class Adapter : public SimpleRefCount<Adapter>
{
  public:
    explicit Adapter(TraceSink sink)
        : m_sink(std::move(sink))
    {
    }

    template <typename T>
    void TakeChange(T before, T after)
    {
        m_sink(ToNumber(before), ToNumber(after));
    }

    template <typename T, typename... Rest>
    void TakeFirst(T value, Rest... /* rest */)
    {
        m_sink(0, ToNumber(value));
    }

  private:
    template <typename T>
    double ToNumber(const T& value)
    {
        if constexpr (std::is_arithmetic_v<T>)
        {
            return static_cast<double>(value);
        }
        else if constexpr (std::is_same_v<T, Time>)
        {
            // Read late, since the resolution may still change after the connection.
            m_stepsPerSecond = m_stepsPerSecond > 0 ? m_stepsPerSecond : GetStepsPerSecond();
            return static_cast<double>(value.GetTimeStep()) / m_stepsPerSecond;
        }
        else if constexpr (std::is_same_v<T, DataRate>)
        {
            return static_cast<double>(value.GetBitRate());
        }
        else
        {
            return value->GetSize();
        }
    }

    TraceSink m_sink;
    double m_stepsPerSecond{0};
};

/// What a trace source passes.
enum class Shape
{
    NUMBER,
    CHANGE,
    PAIR, //!< two values of one type, which only the declaration can show to be old and new
    PACKET
};

/// A type of trace source that can be measured.
struct Signature
{
    std::string type;
    Shape shape;
    const char* unit;
    CallbackBase (*makeCallback)(Ptr<Adapter>);
};

template <typename... Arguments>
Signature
DescribeFirst(Shape shape, const char* unit)
{
    return {NameType(typeid(TracedCallback<Arguments...>)),
            shape,
            unit,
            [](Ptr<Adapter> adapter) -> CallbackBase {
                void (Adapter::*take)(Arguments...) = &Adapter::TakeFirst<Arguments...>;
                return MakeCallback(take, adapter);
            }};
}

template <typename T>
void
AddNumber(std::vector<Signature>& signatures, const char* unit = "")
{
    const auto makeCallback = [](Ptr<Adapter> adapter) -> CallbackBase {
        return MakeCallback(&Adapter::TakeChange<T>, adapter);
    };
    signatures.push_back(DescribeFirst<T>(Shape::NUMBER, unit));
    signatures.push_back({NameType(typeid(TracedValue<T>)), Shape::CHANGE, unit, makeCallback});
    signatures.push_back({NameType(typeid(TracedCallback<T, T>)), Shape::PAIR, unit, makeCallback});
}

template <typename... Types>
void
AddPlainNumbers(std::vector<Signature>& signatures)
{
    (AddNumber<Types>(signatures), ...);
}

std::vector<Signature>
ListSignatures()
{
    using Bytes = Ptr<const Packet>;
    std::vector<Signature> signatures{
        DescribeFirst<const Time&, const Address&>(Shape::NUMBER, "s"),
        DescribeFirst<Bytes>(Shape::PACKET, "bytes"),
        DescribeFirst<Bytes, double>(Shape::PACKET, "bytes"),
        DescribeFirst<Bytes, const Address&>(Shape::PACKET, "bytes"),
        DescribeFirst<Bytes, const Address&, const Address&>(Shape::PACKET, "bytes"),
        DescribeFirst<Ptr<const QueueDiscItem>>(Shape::PACKET, "bytes"),
        DescribeFirst<Ptr<const QueueDiscItem>, const char*>(Shape::PACKET, "bytes")};
    AddPlainNumbers<bool, double, int8_t, int16_t, int32_t, int64_t>(signatures);
    AddPlainNumbers<uint8_t, uint16_t, uint32_t, uint64_t>(signatures);
    AddNumber<Time>(signatures, "s");
    AddNumber<DataRate>(signatures, "bit/s");
    return signatures;
}

/**
 * The signature that a TypeId declares is free text, and ns-3 aborts on a sink of the wrong type.
 * The true type is a template argument in the name of the accessor's class.
 * @return null if the source cannot be measured
 */
const Signature*
FindSignature(const TraceSourceAccessor& accessor)
{
    static const std::vector<Signature> signatures = ListSignatures();
    const std::string name = NameType(typeid(accessor));
    const auto found = std::find_if(signatures.begin(), signatures.end(), [&](const auto& known) {
        return name.find("," + known.type + ">") != std::string::npos;
    });
    return found == signatures.end() ? nullptr : &*found;
}

/// @param declared the name of the signature in the TypeId
bool
Suits(Shape shape, const std::string& declared, TraceUse use)
{
    if (shape == Shape::PAIR && declared == "ns3::Packet::SizeTracedCallback")
    {
        return use != TraceUse::CHANGES; // a packet probe: the last size and the present one
    }
    if (shape == Shape::PAIR || shape == Shape::CHANGE)
    {
        return use != TraceUse::AMOUNTS &&
               (shape == Shape::CHANGE || declared.find("TracedValue") != std::string::npos);
    }
    return use != TraceUse::CHANGES;
}

std::string
ListTraceSources(TypeId type)
{
    std::vector<std::string> names;
    for (; type != type.GetParent(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetTraceSourceN(); ++i)
        {
            names.push_back(type.GetTraceSource(i).name);
        }
    }
    return names.empty() ? "none" : JoinWords(names);
}

} // namespace

std::string
ConnectTraceSink(const Ptr<Object>& object,
                 const std::string& source,
                 TraceUse use,
                 const TraceSink& sink)
{
    if (!object)
    {
        ReportBadInput("the trace source " + source + " cannot be measured on a null object");
    }
    const TypeId type = object->GetInstanceTypeId();
    TypeId::TraceSourceInformation information;
    const auto accessor = type.LookupTraceSourceByName(source, &information);
    if (!accessor)
    {
        ReportBadInput(type.GetName() + " has no trace source " + source + "; it has " +
                       ListTraceSources(type));
    }
    const Signature* signature = FindSignature(*PeekPointer(accessor));
    if (!signature || !Suits(signature->shape, information.callback, use) ||
        !accessor->ConnectWithoutContext(PeekPointer(object),
                                         signature->makeCallback(Create<Adapter>(sink))))
    {
        ReportBadInput(type.GetName() + "::" + source + " is of the type " + information.callback +
                       (use == TraceUse::VALUES    ? ", and observations need a number or a time"
                        : use == TraceUse::CHANGES ? ", and a time average needs a TracedValue"
                                                   : ", and a rate needs a packet or an amount") +
                       "; call Add() from a sink of your own");
    }
    return signature->unit;
}

std::pair<std::vector<Ptr<Object>>, std::string>
FindTraceSources(const std::string& path)
{
    const size_t slash = path.rfind('/');
    if (slash == std::string::npos || path.front() != '/')
    {
        ReportBadInput(path + ": must be a Config path, such as /NodeList/0/DeviceList/*/MacTx");
    }
    const std::string source = path.substr(slash + 1);
    const Config::MatchContainer matches = Config::LookupMatches(path.substr(0, slash));
    std::vector<Ptr<Object>> objects;
    std::set<Ptr<Object>> seen;
    std::copy_if(matches.Begin(), matches.End(), std::back_inserter(objects), [&](auto object) {
        return object->GetInstanceTypeId().LookupTraceSourceByName(source) &&
               seen.insert(object).second;
    });
    if (matches.GetN() == 0)
    {
        ReportBadInput(path + " matches no object. One that is made later, as a socket is, must be "
                              "connected then");
    }
    if (objects.empty())
    {
        const TypeId type = matches.Get(0)->GetInstanceTypeId();
        ReportBadInput(path + " matches no trace source; " + type.GetName() + " has " +
                       ListTraceSources(type));
    }
    return {objects, source};
}

} // namespace ns3::stochastic
