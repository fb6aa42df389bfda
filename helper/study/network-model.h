// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_NETWORK_MODEL_H
#define STOCHASTIC_NETWORK_MODEL_H

/**
 * @file
 * @ingroup stochastic-study
 */

#include "studied-model.h"

#include "ns3/stochastic-network-theory.h"
#include "ns3/stochastic-program.h"

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-study
 * The model of queue-network: a QueueNetwork with its theory.
 */
class NetworkModel : public StudiedModel
{
  public:
    /// Only so many stations get figures.
    static constexpr size_t DRAWN_STATIONS = 10;

    /// All stations have one @p discipline, and all streams one @p generator.
    NetworkModel(const QueueNetwork& network, std::string discipline, std::string generator);

    std::unique_ptr<ModelRun> Start(const QueuePlan& plan,
                                    std::optional<int64_t> pilot) const override;
    Warnings Warn(const QueueFindings& findings) const override;

    /// @return the report of queue-network
    Report Describe(const QueueFindings& findings) const;

  private:
    class Run;

    /// Adds the quantities of the whole network.
    void AddWhole();

    /// Adds those of the station @p index.
    void AddStation(size_t index);

    /// @return the jobs a second that the station @p index serves
    double GetThroughput(size_t index) const;

    /// @return such as "Open network of 2 stations"
    std::string GetName() const;

    QueueNetwork m_network;   //!< see the constructor
    NetworkTheory m_theory;   //!< of that
    std::string m_discipline; //!< see the constructor
    std::string m_generator;  //!< likewise
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_NETWORK_MODEL_H
