// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INDEPENDENCE_TESTS_H
#define STOCHASTIC_INDEPENDENCE_TESTS_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include "stochastic-test-result.h"

#include <cstdint>
#include <vector>

namespace ns3::stochastic
{

/// @return the number of rising and falling stretches; a step to an equal value counts as falling
uint64_t CountRunsUpDown(const std::vector<double>& values);

/**
 * @ingroup stochastic-statistics
 * Compares the number of runs with its mean (2n - 1)/3 and variance (16n - 29)/90.
 * @return z, with a two-sided p-value
 */
TestResult RunsUpDownTest(const std::vector<double>& values);

/**
 * @ingroup stochastic-statistics
 * Banks and Carson's test, on the M + 1 products of the values 1, 1 + lag, 1 + 2 lag and so on.
 * Their mean less 1/4 has the standard deviation sqrt(13M + 7) / (12 (M + 1)).
 * @return z, with a two-sided p-value
 */
TestResult AutocorrelationTest(const std::vector<double>& uniforms, size_t lag);

} // namespace ns3::stochastic

#endif // STOCHASTIC_INDEPENDENCE_TESTS_H
