// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_SIMULATION_H
#define STOCHASTIC_QUEUE_SIMULATION_H

/**
 * @file
 * @ingroup stochastic-study
 * @internal Serves the module's own programs.
 */

#include "ns3/stochastic-queue-monitor.h"
#include "ns3/stochastic-queue-theory.h"

#include <string>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-study
 * A station, its sources and the generators that drive it. Times are in seconds.
 * @internal Serves the module's own programs.
 */
struct QueueScenario
{
    double interarrival{1};  //!< the mean, for each source
    double service{0.5};     //!< the mean
    uint32_t sources{1};     //!< how many
    uint32_t servers{1};     //!< how many
    uint32_t capacity{0};    //!< counting jobs in service; 0 is unlimited
    uint32_t initialJobs{0}; //!< at time 0
    /// One spec for all streams; or one for each source, and last the station's.
    std::vector<std::string> generators{"lcg128"};
    std::string discipline{"fcfs"};     //!< the station's; source i gives its jobs the class i
    std::string serviceVariable{};      //!< any variable, in place of the exponential `service`
    std::string interarrivalVariable{}; //!< likewise

    /// @return the M/M/1/1001 queue of Hechenleitner and Entacher's study, where L is 40
    static QueueScenario MakeParallelStreamsModel();

    /// @return the jobs offered per second
    double GetArrivalRate() const;

    /// @return the spec of a stream: a source's number from 0, or `sources` for the station
    const std::string& GetGenerator(size_t stream) const;

    /// @return the closed forms of M/M/c/K with the two means
    MmckTheory GetTheory() const;

    /// @return Kendall's notation, such as "M/M/1/1001"
    std::string GetName() const;
};

/**
 * @ingroup stochastic-study
 * A QueueScenario set up on a node, with a monitor. The sources take the streams from 0 in order,
 * and the station the next. It has the simulator to itself, and destroys it at the end.
 * @internal Serves the module's own programs.
 */
class QueueSimulation
{
  public:
    /**
     * @param scenario what to simulate
     * @param warmup the seconds that are not measured
     * @param plannedEnd the seconds that will be simulated at least
     * @param firstStream the stream of the first source
     */
    QueueSimulation(const QueueScenario& scenario,
                    double warmup,
                    double plannedEnd,
                    int64_t firstStream = 0);
    ~QueueSimulation();
    QueueSimulation(const QueueSimulation&) = delete;
    QueueSimulation& operator=(const QueueSimulation&) = delete;

    /// Runs on to the time @p end, showing progress under @p label unless that is empty.
    void RunUntil(double end, const std::string& label = "");

    /// @return the monitor
    QueueMonitor& GetMonitor();

    /// @return the station
    Ptr<Mm1QueueApplication> GetStation() const;

  private:
    QueueMonitor m_monitor;             //!< follows the station
    Ptr<Mm1QueueApplication> m_station; //!< see GetStation()
};

/// @return whether the simulator keeps pace with the wall clock
bool IsInRealTime();

/// Runs the simulator on to the time @p end, showing progress under @p label unless that is empty.
void RunSimulatorUntil(const Time& end, const std::string& label);

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_SIMULATION_H
