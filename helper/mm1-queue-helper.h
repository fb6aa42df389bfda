// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MM1_QUEUE_HELPER_H
#define STOCHASTIC_MM1_QUEUE_HELPER_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "ns3/application-container.h"
#include "ns3/job-source-application.h"
#include "ns3/mm1-queue-application.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3
{

/**
 * @ingroup stochastic-helper
 * Installs a station and the sources that feed it.
 *
 * Give a variable as a StringValue: each application then gets one of its own, where a
 * PointerValue would be shared.
 */
class Mm1QueueHelper
{
  public:
    /// Sets an attribute of the stations installed from now on.
    void SetStationAttribute(const std::string& name, const AttributeValue& value);

    /// Sets an attribute of the sources installed from now on.
    void SetSourceAttribute(const std::string& name, const AttributeValue& value);

    /// @return the sources, one on each of @p sources in order, and last the station
    ApplicationContainer Install(const Ptr<Node>& station, const NodeContainer& sources) const;

    /// @return @p sources sources and last the station, all on @p node
    ApplicationContainer Install(const Ptr<Node>& node, uint32_t sources = 1) const;

    /// @return the last station among @p applications
    static Ptr<Mm1QueueApplication> GetStation(const ApplicationContainer& applications);

    /**
     * Gives the sources and stations among @p applications consecutive streams, in their order.
     * @return the number of streams taken
     */
    static int64_t AssignStreams(const ApplicationContainer& applications, int64_t stream);

    /// @return the same for the applications on @p nodes
    static int64_t AssignStreams(const NodeContainer& nodes, int64_t stream);

  private:
    ObjectFactory m_stationFactory{"ns3::Mm1QueueApplication"}; //!< makes the stations
    ObjectFactory m_sourceFactory{"ns3::JobSourceApplication"}; //!< makes the sources
};

} // namespace ns3

#endif // STOCHASTIC_MM1_QUEUE_HELPER_H
