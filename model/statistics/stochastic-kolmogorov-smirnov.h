// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_KOLMOGOROV_SMIRNOV_H
#define STOCHASTIC_KOLMOGOROV_SMIRNOV_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include "stochastic-test-result.h"

#include <functional>
#include <vector>

namespace ns3::stochastic
{

/**
 * @return P(D >= @p d) for the two-sided statistic of @p n values. Exact up to n = 2500, and
 * within 2e-5 beyond.
 */
double KolmogorovTail(size_t n, double d);

/**
 * @ingroup stochastic-statistics
 * The one-sample test.
 * @param values the sample
 * @param cdf a continuous distribution function, not fitted to the sample; none means U(0, 1)
 * @return D, the greatest distance from the sample's distribution function
 */
TestResult KolmogorovSmirnovTest(std::vector<double> values,
                                 const std::function<double(double)>& cdf = {});

/**
 * @ingroup stochastic-statistics
 * The two-sample test. The p-value is exact while the product of the sizes is at most 10^8.
 * Ties make it conservative.
 * @return D, the greatest distance between the two distribution functions
 */
TestResult TwoSampleKolmogorovSmirnovTest(std::vector<double> first, std::vector<double> second);

} // namespace ns3::stochastic

#endif // STOCHASTIC_KOLMOGOROV_SMIRNOV_H
