// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PRODUCT_FORM_H
#define STOCHASTIC_PRODUCT_FORM_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include <cstddef>
#include <cstdint>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * The steady state of a closed network of exponential stations (Gordon and Newell).
 *
 * It gives the values of exact mean value analysis, but by Buzen's convolution. With several
 * servers, the recursion of mean value analysis takes a probability as 1 less all others, and loses
 * every digit at large populations. Here all terms are positive, and are kept as logarithms.
 */
class ProductForm
{
  public:
    /// What the solution needs of a station.
    struct Station
    {
        double demand;    //!< the seconds of service that it gives in one cycle of a job
        uint32_t servers; //!< at least 1
    };

    /// Some of the @p stations must have a demand.
    ProductForm(std::vector<Station> stations, uint32_t population);

    /// @return the cycles per second
    double GetThroughput() const;

    /// @return the mean number of jobs that wait at a @p station
    double GetWaiting(size_t station) const;

    /// @return the probabilities of 0 to all jobs at a @p station
    std::vector<double> GetDistribution(size_t station) const;

  private:
    std::vector<Station> m_stations; //!< with the demands in units of m_unit
    uint32_t m_population;           //!< see the constructor
    double m_unit{0};                //!< the greatest demand on one server; keeps logarithms small
    double m_logTotal{0};            //!< of the weights of all states
    double m_throughput{0};          //!< see GetThroughput()
    std::vector<double> m_waiting;   //!< see GetWaiting()
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_PRODUCT_FORM_H
