// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_NETWORK_THEORY_H
#define STOCHASTIC_NETWORK_THEORY_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "stochastic-queue-network.h"
#include "stochastic-queue-theory.h"

#include <memory>

namespace ns3::stochastic
{

class ProductForm;

/**
 * @ingroup stochastic-queue
 * The steady state of a QueueNetwork: Jackson's solution if it is open, and the values of exact
 * mean value analysis if it is closed. They hold for every discipline, over all classes together.
 *
 * An unstable station hands on only what it can serve, and the others are solved with that flow
 * (Goodman and Massey).
 */
class NetworkTheory
{
  public:
    /// The solution for one station.
    struct Station
    {
        double arrivalRate{0}; //!< from outside and from all stations
        double load{0};        //!< that times the service time, over the servers
        bool stable{true};     //!< whether it has a steady state
        /// Empty if it is unstable. A station that no job reaches has no times and no loss.
        PerMetric<std::optional<double>> metrics{};
    };

    /// @param network a fault in it is bad input
    explicit NetworkTheory(QueueNetwork network);

    /// @return the stations, in their order
    const std::vector<Station>& GetStations() const;

    /// @return whether all of them are stable; otherwise the next three give nothing
    bool IsStable() const;

    /// @return the jobs a second that leave; in a closed network, that pass station 0
    std::optional<double> GetThroughput() const;

    /// @return the mean jobs in all stations
    std::optional<double> GetJobsInSystem() const;

    /// @return the seconds from entry to exit; in a closed network, from station 0 to station 0
    std::optional<double> GetSojournTime() const;

    /// @return the probabilities of 0 to @p count - 1 jobs at a @p station; none if it is unstable
    std::vector<double> GetDistribution(size_t station, size_t count) const;

    /// @return a rough guide to how long the stable stations remember, in seconds
    double GetCorrelationTime() const;

  private:
    /// Fills in an open network.
    void SolveOpen();

    /// Fills in a closed one.
    void SolveClosed();

    /// @return a station that jobs reach, taken alone with Poisson arrivals
    MmckTheory Isolate(size_t station) const;

    QueueNetwork m_network;                      //!< see the constructor
    std::vector<Station> m_stations;             //!< see GetStations()
    std::shared_ptr<const ProductForm> m_closed; //!< null if the network is open
    double m_throughput{0};                      //!< see GetThroughput()
    double m_correlationTime{0};                 //!< of the slowest station
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_NETWORK_THEORY_H
