// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_NETWORK_H
#define STOCHASTIC_QUEUE_NETWORK_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * Stations with exponential service, and the routes between them. Each list has an entry for each
 * station. QueueNetworkHelper builds it, and NetworkTheory solves it.
 */
struct QueueNetwork
{
    static constexpr size_t MAX_STATIONS = 1000;      //!< the theory takes their cube in time
    static constexpr uint32_t MAX_POPULATION = 10000; //!< and up to the square of this

    std::vector<double> service{};   //!< the mean service times, in seconds
    std::vector<uint32_t> servers{}; //!< or empty for one each
    std::vector<double> arrivals{};  //!< Poisson jobs a second from outside; or empty for none
    /// routing[i][j] is the chance that a job goes from i to j. The rest of a row leaves.
    std::vector<std::vector<double>> routing{};
    uint32_t population{0}; //!< the jobs of a closed network, which start at station 0; 0 if open

    /// What is wrong with a network.
    struct Fault
    {
        std::string field;  //!< such as "routing"
        std::string reason; //!< a sentence to follow that name
    };

    /// @return the first fault, if there is one
    std::optional<Fault> FindFault() const;

    /// Reports that fault as bad input.
    void Check() const;

    /// @return the servers of a @p station
    uint32_t GetServers(size_t station) const;

    /// @return the jobs a second that come to a @p station from outside
    double GetArrivals(size_t station) const;
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_NETWORK_H
