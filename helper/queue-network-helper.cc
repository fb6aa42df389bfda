// SPDX-License-Identifier: GPL-2.0-only

#include "queue-network-helper.h"

#include "ns3/double.h"
#include "ns3/job-source-application.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/stochastic-generator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("QueueNetworkHelper");

QueueNetworkHelper::QueueNetworkHelper(QueueNetwork network)
    : m_network(std::move(network))
{
    m_network.Check();
}

void
QueueNetworkHelper::SetStationAttribute(const std::string& name, const AttributeValue& value)
{
    if (name == "Service" || name == "Servers" || name == "InitialJobs")
    {
        ReportBadInput(name + " comes from the QueueNetwork; to change it, set it on a station "
                              "after Install()");
    }
    m_stationFactory.Set(name, value);
}

void
QueueNetworkHelper::SetGenerator(const std::string& spec)
{
    if (ReportingBadInput([&] { return ParseGenerator(spec, "Generator"); }).seed)
    {
        ReportBadInput("Generator=" + spec + ": one seed would make all streams the same");
    }
    m_generator = spec;
}

template <typename... Attributes>
Ptr<RandomVariableStream>
QueueNetworkHelper::MakeVariable(const char* type, const Attributes&... attributes) const
{
    ObjectFactory factory(type);
    factory.Set(attributes...);
    if (m_generator)
    {
        factory.Set("Generator", StringValue(*m_generator));
    }
    return factory.Create<RandomVariableStream>();
}

Ptr<RandomVariableStream>
QueueNetworkHelper::MakeDelay(double mean) const
{
    return MakeVariable("ns3::InverseExponentialRandomVariable",
                        "Mean",
                        DoubleValue(mean),
                        "Bound",
                        DoubleValue(0));
}

Ptr<Mm1QueueApplication>
QueueNetworkHelper::MakeStation(uint32_t index) const
{
    const auto station = m_stationFactory.Create<Mm1QueueApplication>();
    station->SetAttribute("Service", PointerValue(MakeDelay(m_network.service[index])));
    station->SetAttribute("Servers", UintegerValue(m_network.GetServers(index)));
    station->SetAttribute("InitialJobs", UintegerValue(index == 0 ? m_network.population : 0));
    station->SetRoutingVariable(MakeVariable("ns3::PluggableUniformRandomVariable",
                                             "Min",
                                             DoubleValue(0),
                                             "Max",
                                             DoubleValue(1)));
    if (index == 0 && m_network.population > 0)
    {
        station->MarkStartOfCycle();
    }
    UintegerValue capacity;
    station->GetAttribute("Capacity", capacity);
    if (capacity.Get() != 0 && capacity.Get() < m_network.population)
    {
        ReportBadValue("Capacity",
                       static_cast<double>(capacity.Get()),
                       "0 or at least the population, or jobs would leak from the closed network");
    }
    return station;
}

ApplicationContainer
QueueNetworkHelper::Install(const NodeContainer& nodes) const
{
    NS_LOG_FUNCTION(this << nodes.GetN());
    const auto count = static_cast<uint32_t>(m_network.service.size());
    if (nodes.GetN() != 1 && nodes.GetN() != count)
    {
        ReportBadValue("nodes", nodes.GetN(), "1, or one for each station: " + FormatNumber(count));
    }
    ApplicationContainer applications;
    const auto install = [&](const Ptr<Application>& application, uint32_t station) {
        nodes.Get(station % nodes.GetN())->AddApplication(application);
        applications.Add(application);
    };
    for (uint32_t i = 0; i < count; ++i)
    {
        install(MakeStation(i), i);
    }
    for (uint32_t i = 0; i < count; ++i)
    {
        const auto station = GetStation(applications, i);
        for (uint32_t j = 0; j < count; ++j)
        {
            if (m_network.routing[i][j] > 0)
            {
                station->AddRoute(GetStation(applications, j), m_network.routing[i][j]);
            }
        }
        if (const double rate = m_network.GetArrivals(i); rate > 0)
        {
            const auto source = CreateObject<JobSourceApplication>();
            source->SetAttribute("Interarrival", PointerValue(MakeDelay(1 / rate)));
            source->SetStation(station);
            install(source, i);
        }
    }
    return applications;
}

Ptr<Mm1QueueApplication>
QueueNetworkHelper::GetStation(const ApplicationContainer& applications, uint32_t index)
{
    const auto station = index < applications.GetN()
                             ? DynamicCast<Mm1QueueApplication>(applications.Get(index))
                             : nullptr;
    if (!station)
    {
        ReportBadValue("station", index, "the number of an installed station, from 0");
    }
    return station;
}

int64_t
QueueNetworkHelper::AssignStreams(const ApplicationContainer& applications, int64_t stream) const
{
    const auto count = static_cast<uint32_t>(m_network.service.size());
    int64_t next = stream;
    for (uint32_t i = 0; i < count; ++i)
    {
        next += GetStation(applications, i)->AssignStreams(next);
    }
    for (uint32_t i = 0, place = count; i < count; ++i)
    {
        if (m_network.GetArrivals(i) == 0)
        {
            ++next;
            continue;
        }
        const auto source = place < applications.GetN()
                                ? DynamicCast<JobSourceApplication>(applications.Get(place++))
                                : nullptr;
        if (!source)
        {
            ReportBadInput("AssignStreams() needs all the applications that Install() returned");
        }
        next += source->AssignStreams(next);
    }
    return next - stream;
}

} // namespace ns3
