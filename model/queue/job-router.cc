// SPDX-License-Identifier: GPL-2.0-only

#include "job-router.h"

#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/pluggable-uniform-random-variable.h"
#include "ns3/stochastic-input-error.h"

#include <algorithm>

namespace ns3::stochastic
{

void
JobRouter::Add(const Ptr<Mm1QueueApplication>& next, double probability)
{
    const double before = m_routes.empty() ? 0 : m_routes.back().end;
    const double end = before + probability;
    const bool allowed = probability >= 0 && end <= 1 + ROUTING_TOLERANCE;
    if (!allowed)
    {
        ReportBadValue("probability",
                       probability,
                       "from 0 to " + FormatNumber(1 - before) +
                           ", which is what the station's other routes leave");
    }
    if (!next)
    {
        ReportBadInput("a route must lead to a station, and not to null");
    }
    m_routes.push_back({end >= 1 - ROUTING_TOLERANCE ? 1 : end, next});
}

void
JobRouter::SetVariable(const Ptr<RandomVariableStream>& uniform)
{
    if (!uniform)
    {
        ReportBadInput("the routing variable must be uniform between 0 and 1, and not null");
    }
    m_uniform = uniform;
}

const Ptr<RandomVariableStream>&
JobRouter::GetVariable()
{
    if (!m_uniform)
    {
        // The range is set, since a model may have changed its default.
        m_uniform = CreateObjectWithAttributes<PluggableUniformRandomVariable>("Min",
                                                                               DoubleValue(0),
                                                                               "Max",
                                                                               DoubleValue(1));
    }
    return m_uniform;
}

Mm1QueueApplication*
JobRouter::Choose()
{
    const double u = (m_uniform ? m_uniform : GetVariable())->GetValue();
    const bool allowed = u >= 0 && u <= 1;
    if (!allowed)
    {
        ReportBadValue("the routing variable", u, "between 0 and 1 at every draw");
    }
    // An antithetic variable can give 1, which must not leak from a closed network.
    const auto route = std::partition_point(m_routes.begin(), m_routes.end(), [u](const Route& r) {
        return r.end <= u && r.end < 1;
    });
    return route == m_routes.end() ? nullptr : PeekPointer(route->next);
}

} // namespace ns3::stochastic
