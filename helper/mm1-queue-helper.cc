// SPDX-License-Identifier: GPL-2.0-only

#include "mm1-queue-helper.h"

#include "ns3/log.h"
#include "ns3/node.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("Mm1QueueHelper");

void
Mm1QueueHelper::SetStationAttribute(const std::string& name, const AttributeValue& value)
{
    m_stationFactory.Set(name, value);
}

void
Mm1QueueHelper::SetSourceAttribute(const std::string& name, const AttributeValue& value)
{
    m_sourceFactory.Set(name, value);
}

ApplicationContainer
Mm1QueueHelper::Install(const Ptr<Node>& station, const NodeContainer& sources) const
{
    NS_LOG_FUNCTION(this << station << sources.GetN());
    const auto queue = m_stationFactory.Create<Mm1QueueApplication>();
    station->AddApplication(queue);
    ApplicationContainer applications;
    for (auto node = sources.Begin(); node != sources.End(); ++node)
    {
        const auto source = m_sourceFactory.Create<JobSourceApplication>();
        source->SetStation(queue);
        (*node)->AddApplication(source);
        applications.Add(source);
    }
    applications.Add(queue);
    return applications;
}

ApplicationContainer
Mm1QueueHelper::Install(const Ptr<Node>& node, uint32_t sources) const
{
    NodeContainer nodes;
    for (uint32_t i = 0; i < sources; ++i)
    {
        nodes.Add(node);
    }
    return Install(node, nodes);
}

Ptr<Mm1QueueApplication>
Mm1QueueHelper::GetStation(const ApplicationContainer& applications)
{
    for (uint32_t i = applications.GetN(); i-- > 0;)
    {
        if (auto station = DynamicCast<Mm1QueueApplication>(applications.Get(i)))
        {
            return station;
        }
    }
    return nullptr;
}

int64_t
Mm1QueueHelper::AssignStreams(const ApplicationContainer& applications, int64_t stream)
{
    int64_t next = stream;
    for (auto application = applications.Begin(); application != applications.End(); ++application)
    {
        if (const auto source = DynamicCast<JobSourceApplication>(*application))
        {
            next += source->AssignStreams(next);
        }
        else if (const auto station = DynamicCast<Mm1QueueApplication>(*application))
        {
            next += station->AssignStreams(next);
        }
    }
    return next - stream;
}

int64_t
Mm1QueueHelper::AssignStreams(const NodeContainer& nodes, int64_t stream)
{
    ApplicationContainer applications;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            applications.Add((*node)->GetApplication(i));
        }
    }
    return AssignStreams(applications, stream);
}

} // namespace ns3
