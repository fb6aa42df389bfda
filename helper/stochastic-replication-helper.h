// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_REPLICATION_HELPER_H
#define STOCHASTIC_REPLICATION_HELPER_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "ns3/stochastic-estimate.h"

#include <functional>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace ns3::stochastic
{

/// What one replication measured, by name.
using Metrics = std::map<std::string, double>;

/// Builds a model, runs it and measures it.
using Experiment = std::function<Metrics()>;

/// One call of an Experiment.
struct Replication
{
    uint64_t run{0};   //!< its RngRun
    Metrics metrics;   //!< empty if it failed
    std::string error; //!< how it failed, or empty

    /// The doubts that GetMetrics() had within it, by metric.
    std::map<std::string, std::string> doubts{};

    /// The metrics that its model fixes, such as the loss of a queue with unlimited room.
    std::set<std::string> certain{};
};

/// @return one of the three fields that `auto [run, metrics, error] = replication` binds
template <size_t Index,
          typename Whole,
          typename = std::enable_if_t<std::is_same_v<std::decay_t<Whole>, Replication>>>
auto&&
get(Whole&& replication) // NOLINT(readability-identifier-naming): the language asks for this name
{
    constexpr std::tuple FIELDS{&Replication::run, &Replication::metrics, &Replication::error};
    return std::forward<Whole>(replication).*std::get<Index>(FIELDS);
}

class InheritedVariables;

/// Replications in the order of their runs.
struct ReplicationResults
{
    std::vector<Replication> runs; //!< those that failed too

    /// @return the finite values of @p metric. A name that no replication gave has none, and gets a
    /// warning on stderr that lists the names there are.
    std::vector<double> GetValues(const std::string& metric) const;

    /// @return Student's interval over GetValues(); its count tells how many there were. Values
    /// that never varied have none.
    Estimate GetEstimate(const std::string& metric, double confidence = 0.95) const;

    /// @return the same interval, widened for skewed values
    WidenedInterval GetInterval(const std::string& metric, double confidence = 0.95) const;

    /// @return a sentence for each replication that failed
    std::vector<std::string> GetFailures() const;

    /// @return a sentence for each reason to doubt @p metric: runs in which it is missing or not
    /// finite, values that never or seldom varied, and the doubts within the replications
    std::vector<std::string> GetWarnings(const std::string& metric) const;
};

/// Two sets of replications with the same runs.
struct PairedResults
{
    ReplicationResults first;  //!< of the first configuration, or the plain runs
    ReplicationResults second; //!< of the second, or the antithetic runs

    /// @return first minus second, over the runs in which both gave @p metric
    PairedEstimate GetDifference(const std::string& metric) const;

    /// @return the mean of first and second, over the same runs
    PairedEstimate GetMean(const std::string& metric) const;

    /// @return the interval of GetDifference(), widened for skewed values
    WidenedInterval GetDifferenceInterval(const std::string& metric) const;

    /// @return the interval of GetMean(), widened for skewed values
    WidenedInterval GetMeanInterval(const std::string& metric) const;
};

/**
 * @ingroup stochastic-helper
 * Runs an experiment once for each RngRun, on all cores.
 *
 * Each replication is a forked process that starts with an empty simulator and with automatic
 * stream number 0. It draws what a separate program with that --RngRun would, and a crash costs
 * only that replication. Nothing but its metrics reaches the caller. Attribute defaults and RngSeed
 * are the caller's.
 *
 * A random variable that exists already, in an attribute's default or captured by the experiment,
 * starts anew under the replication's run, whatever its class. A bare RngStream, Engine or
 * std::mt19937 cannot.
 */
class ReplicationHelper
{
  public:
    /// Starts from the present RngRun, with one worker for each core.
    ReplicationHelper();

    /// @param run the RngRun of the first replication
    void SetFirstRun(uint64_t run);

    /// @param workers how many replications run at once; it never changes a result
    void SetWorkers(unsigned workers);

    /// @param progress called with the number of finished replications
    void SetProgress(std::function<void(uint64_t)> progress);

    /// @param warn whether the metrics' GetWarnings() go to stderr, as they do by default
    void SetWarnOfMetrics(bool warn);

    /// @return @p count replications. Failures and doubtful metrics are also reported on stderr.
    ReplicationResults Run(uint64_t count, const Experiment& experiment) const;

    /// @return both configurations on common random numbers. Assign their streams, so that each
    /// serves the same purpose in both.
    PairedResults Compare(uint64_t count, const Experiment& first, const Experiment& second) const;

    /// @return each run as it is, and with Antithetic as the default of every variable
    PairedResults RunAntitheticPairs(uint64_t count, const Experiment& experiment) const;

  private:
    /// Run(), with each of the @p inherited variables drawing 1 - u if @p antithetic.
    ReplicationResults Run(uint64_t count,
                           const Experiment& experiment,
                           const InheritedVariables& inherited,
                           bool antithetic) const;

    bool m_warnOfMetrics{true};               //!< see SetWarnOfMetrics()
    uint64_t m_firstRun;                      //!< see SetFirstRun()
    unsigned m_workers;                       //!< see SetWorkers()
    std::function<void(uint64_t)> m_progress; //!< see SetProgress()
};

} // namespace ns3::stochastic

/// @cond
// A structured binding of a replication takes three names, whatever else it holds.
template <>
struct std::tuple_size<ns3::stochastic::Replication> : std::integral_constant<size_t, 3>
{
};

template <size_t Index>
struct std::tuple_element<Index, ns3::stochastic::Replication>
    : std::tuple_element<Index, std::tuple<uint64_t, ns3::stochastic::Metrics, std::string>>
{
};

/// @endcond

#endif // STOCHASTIC_REPLICATION_HELPER_H
