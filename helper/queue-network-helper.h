// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_NETWORK_HELPER_H
#define STOCHASTIC_QUEUE_NETWORK_HELPER_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "ns3/application-container.h"
#include "ns3/mm1-queue-application.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/stochastic-queue-network.h"

namespace ns3
{

/**
 * @ingroup stochastic-helper
 * Installs the stations of an open or a closed network, their routes and their sources.
 *
 * @code
 * QueueNetworkHelper helper({{0.25, 0.4}, {1, 1}, {1, 0}, {{0, 1}, {0.25, 0}}});
 * ApplicationContainer applications = helper.Install(NodeContainer(2));
 * helper.AssignStreams(applications, 0);
 * @endcode
 */
class QueueNetworkHelper
{
  public:
    /// @param network a fault in it is bad input
    explicit QueueNetworkHelper(stochastic::QueueNetwork network);

    /// Sets an attribute that the network leaves open, such as Discipline, for all stations.
    void SetStationAttribute(const std::string& name, const AttributeValue& value);

    /// @param spec the generator of all service times, arrivals and routes; without a seed
    void SetGenerator(const std::string& spec);

    /**
     * @param nodes one for each station and its source, or one for all
     * @return the stations in their order, and then the sources of those that have arrivals
     */
    ApplicationContainer Install(const NodeContainer& nodes) const;

    /// @return the station @p index among the @p applications from Install()
    static Ptr<Mm1QueueApplication> GetStation(const ApplicationContainer& applications,
                                               uint32_t index);

    /**
     * Gives each station a stream for its service and one for its routes, and then each a stream
     * for its source. One that a station does not need stays unused, so that networks with the same
     * stations have common random numbers.
     * @param applications from Install()
     * @param stream the first
     * @return the number of streams taken
     */
    int64_t AssignStreams(const ApplicationContainer& applications, int64_t stream) const;

  private:
    /// @return a variable of @p type on the chosen generator, with the given attributes
    template <typename... Attributes>
    Ptr<RandomVariableStream> MakeVariable(const char* type, const Attributes&... attributes) const;

    /// @return an exponential variable
    Ptr<RandomVariableStream> MakeDelay(double mean) const;

    /// @return the station @p index, without its routes
    Ptr<Mm1QueueApplication> MakeStation(uint32_t index) const;

    stochastic::QueueNetwork m_network;                         //!< see the constructor
    ObjectFactory m_stationFactory{"ns3::Mm1QueueApplication"}; //!< makes the stations
    std::optional<std::string> m_generator;                     //!< see SetGenerator()
};

} // namespace ns3

#endif // STOCHASTIC_QUEUE_NETWORK_HELPER_H
