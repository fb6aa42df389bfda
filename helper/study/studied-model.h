// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STUDIED_MODEL_H
#define STOCHASTIC_STUDIED_MODEL_H

/**
 * @file
 * @ingroup stochastic-study
 */

#include "stochastic-queue-study.h"

#include "ns3/stochastic-series-estimate.h"

#include <memory>

namespace ns3::stochastic
{

using Warnings = std::vector<std::string>; //!< sentences

/// Adds @p more to @p warnings.
inline void
Append(Warnings& warnings, const Warnings& more)
{
    warnings.insert(warnings.end(), more.begin(), more.end());
}

/// One row of a report.
struct Quantity
{
    size_t part{0};                    //!< 0 for the whole; else 1 more than its class or station
    std::optional<QueueMetric> metric; //!< nothing for the throughput
    std::optional<double> theory;      //!< its true value
    std::optional<double> percent{};   //!< for a percentile of the metric
    bool certain{false};               //!< it is a whole number by construction
    bool steady{true};                 //!< it has a steady state, which one run needs
    bool hasVariance{true};            //!< and a variance, which any interval needs
    double startGap{0};                //!< how far the start of a run lies from its steady state

    /// @return such as sojourn_time_p95
    std::string GetName() const;

    /// @return whether its metric is one of @p metrics
    bool IsAmong(std::initializer_list<QueueMetric> metrics) const;

    /// @return whether a long run gives it an interval
    bool Converges() const
    {
        return steady && hasVariance;
    }
};

/// A model that is set up. It has the simulator to itself, and destroys it at the end.
class ModelRun
{
  public:
    virtual ~ModelRun() = default;

    /// @return the monitor of a Quantity's @p part
    virtual QueueMonitor& GetMonitor(size_t part) = 0;

    /// @return any percentile of a @p quantity that is one
    virtual SeriesEstimate GetPercentile(const Quantity& quantity, double percent);

    /// Writes the figures of the time since the @p warmup.
    virtual void Draw(const std::string& directory, double warmup) = 0;
};

/**
 * @ingroup stochastic-study
 * A station or a network, as RunStudy() needs to know it. Times are in seconds.
 */
class StudiedModel
{
  public:
    virtual ~StudiedModel() = default;

    /**
     * @param plan its warm-up, which must be fixed, and its duration, which is the least
     * @param pilot the number of a pilot run, which draws from streams of its own
     */
    virtual std::unique_ptr<ModelRun> Start(const QueuePlan& plan,
                                            std::optional<int64_t> pilot) const = 0;

    /// @return the reasons for doubt that lie in the model, or in its random numbers
    virtual Warnings Warn(const QueueFindings& findings) const = 0;

    /// @return such as "sojourn_time of class 1"
    std::string Label(const Quantity& quantity) const;

    /// @return such as " of class 1"; empty for the whole
    std::string NamePart(size_t part) const;

    /// @return an estimate for each quantity, from a @p run so far; an empty one for a percentile
    std::vector<BatchEstimate> MeasureMeans(ModelRun& run) const;

    /// The first stream of the pilot runs.
    static constexpr int64_t FIRST_PILOT_STREAM = int64_t{1} << 40U;

    std::vector<Quantity> quantities; //!< in the order of their parts; a precision is for the first
    std::string partNoun;             //!< "class" or "station"
    size_t pilotPart{0};              //!< whose number of jobs shows the warm-up
    bool stable{true};                //!< whether all of it has a steady state
    double load{0};                   //!< of the busiest station
    double correlationTime{0};        //!< how long it remembers
    double fadeTime{0};               //!< in which a Quantity's startGap shrinks by a factor of e
    double arrivalRate{0};            //!< at all stations together
    double backlogRate{0};            //!< at which jobs pile up without bound
};

/// Simulates a @p model and judges the result. Replications use RngRun and the runs after it.
QueueFindings RunStudy(const StudiedModel& model, const QueuePlan& plan);

} // namespace ns3::stochastic

#endif // STOCHASTIC_STUDIED_MODEL_H
