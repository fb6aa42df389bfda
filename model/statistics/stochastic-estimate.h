// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ESTIMATE_H
#define STOCHASTIC_ESTIMATE_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-statistics
 * A mean with its confidence interval. What the data cannot tell is left empty.
 */
struct Estimate
{
    std::optional<double> mean;      //!< empty without observations
    std::optional<double> halfWidth; //!< of the interval round the mean
    uint64_t count{0};               //!< the replications or batches behind it

    /// @return whether there is an interval and @p value lies in it
    bool Covers(double value) const;

    /// @return whether there is an interval no wider than @p precision times the mean, each way
    bool IsWithin(double precision) const;
};

/**
 * @ingroup stochastic-statistics
 * Mean and variance of independent observations, by Welford's update, which does not cancel.
 */
class SampleMoments
{
  public:
    SampleMoments() = default;

    /// @param values the first observations
    explicit SampleMoments(const std::vector<double>& values);

    /// @param value one more observation; std::invalid_argument is thrown unless it is finite
    void Add(double value);

    /// @return the mean, or NaN without observations
    double GetMean() const;

    /// @return the unbiased variance, or NaN with fewer than two observations
    double GetVariance() const;

    /// @return the mean with Student's interval at the level @p confidence. Values that never
    /// varied get none, since a rare event may not have happened yet.
    Estimate GetEstimate(double confidence = 0.95) const;

  private:
    uint64_t m_count{0}; //!< observations
    double m_mean{0};    //!< their mean
    double m_squares{0}; //!< their squared distances from it, summed
};

/**
 * @ingroup stochastic-statistics
 * An interval for the mean of values that may be skewed: the union of Student's and Willink's,
 * which reaches further on the side of the longer tail.
 */
struct WidenedInterval
{
    std::optional<double> low;  //!< empty where Student's half-width is
    std::optional<double> high; //!< likewise
};

/**
 * @param values independent and finite
 * @param confidence the level of the interval
 * @return the interval for their mean
 */
WidenedInterval GetWidenedInterval(const std::vector<double>& values, double confidence = 0.95);

/// An estimate made from pairs, and what the pairing gained.
struct PairedEstimate
{
    Estimate estimate; //!< with a 95% interval
    /// The variance that unpaired runs would have given, over the one reached. Above 1 is a gain.
    double varianceReduction{1};
};

/// @return the mean of first[i] - second[i], as for common random numbers
PairedEstimate EstimatePairedDifference(const std::vector<double>& first,
                                        const std::vector<double>& second);

/// @return the mean of (first[i] + second[i]) / 2, as for antithetic pairs
PairedEstimate EstimatePairedMean(const std::vector<double>& first,
                                  const std::vector<double>& second);

} // namespace ns3::stochastic

#endif // STOCHASTIC_ESTIMATE_H
