// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STATION_MODEL_H
#define STOCHASTIC_STATION_MODEL_H

/**
 * @file
 * @ingroup stochastic-study
 */

#include "../../model/queue/station-theory.h"
#include "delay-law.h"
#include "studied-model.h"

#include "ns3/stochastic-program.h"

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-study
 * The model of mm1-queue: a QueueScenario, with what theory knows of it.
 */
class StationModel : public StudiedModel
{
  public:
    /// @param percents the percentiles of the sojourn and the waiting time that are wanted
    StationModel(const QueueScenario& scenario, const std::vector<double>& percents);

    std::unique_ptr<ModelRun> Start(const QueuePlan& plan,
                                    std::optional<int64_t> pilot) const override;
    Warnings Warn(const QueueFindings& findings) const override;

    /// @return the report of mm1-queue
    Report Describe(const QueueFindings& findings) const;

    /// @return the classes that a @p scenario reports: one for each source if they matter, else 0
    static uint32_t CountClasses(const QueueScenario& scenario);

  private:
    class Run;

    /// @return the closed forms, if the arrivals are Poisson and the service's moments are known
    std::optional<StationTheory> FindTheory() const;

    /// Adds the quantities of one @p part.
    void AddQuantities(size_t part, const std::vector<double>& percents);

    /// @return whether one long job can make the line grow for as long as it lasts
    bool CanBlock() const;

    /// Sets the correlation time, and how the start fades.
    void EstimateMemory();

    /// @return why a tail is too heavy for a mean or an interval
    Warnings WarnOfTails() const;

    /// @return Kendall's notation, and the discipline unless it is fcfs
    std::string GetName() const;

    /// @return the load, with a word of caution unless it is exact
    std::string DescribeLoad(int digits = 6) const;

    /// @return the generators from which the times are drawn, each once
    std::vector<std::string> ListGenerators() const;

    DelayLaw m_interarrival;  //!< of one source
    DelayLaw m_service;       //!< of the station
    QueueScenario m_scenario; //!< with the means of those two
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_STATION_MODEL_H
