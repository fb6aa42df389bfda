// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_HOLD_MODEL_H
#define STOCHASTIC_HOLD_MODEL_H

/**
 * @file
 * @ingroup stochastic-study
 * @internal Serves the module's own programs.
 */

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-study
 * The hold model: a fixed number of pending events, each of which schedules one more when it
 * runs. It goes through Simulator::Schedule and Simulator::Run, and has the simulator to itself.
 * @internal Serves the module's own programs.
 */
class HoldModel
{
  public:
    /// How many of GetSchedulers() are ns-3's own.
    static constexpr size_t STOCK_SCHEDULERS = 5;
    /// @return the names of the distributions of the increments
    static std::vector<std::string> GetDistributions();

    /// @return ns-3's five schedulers and then the module's two, without "ns3::" and "Scheduler"
    static std::vector<std::string> GetSchedulers();

    /**
     * @param scheduler one of GetSchedulers()
     * @param distribution one of GetDistributions(). Increments are drawn beforehand, so that only
     * scheduling is timed.
     */
    HoldModel(const std::string& scheduler, const std::string& distribution);
    ~HoldModel();
    HoldModel(const HoldModel&) = delete;
    HoldModel& operator=(const HoldModel&) = delete;

    /// Schedules @p count more events.
    void Add(uint64_t count);

    /// Runs @p count hold operations, at least one.
    void Run(uint64_t count);

  private:
    /// The event.
    void Hold();

    /// Schedules one event after the next increment.
    void ScheduleOne();

    std::vector<int64_t> m_increments; //!< in time steps, used round and round
    size_t m_next{0};                  //!< the next of them
    uint64_t m_left{0};                //!< operations until the simulator stops
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_HOLD_MODEL_H
