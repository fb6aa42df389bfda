// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_CHI_SQUARE_H
#define STOCHASTIC_CHI_SQUARE_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include "stochastic-test-result.h"

#include <cstdint>
#include <vector>

namespace ns3::stochastic
{

/// @return how many of the values, all in [0, 1], fall in each of @p bins equal parts of it
std::vector<uint64_t> CountInBins(const std::vector<double>& uniforms, size_t bins);

/**
 * @ingroup stochastic-statistics
 * Pearson's test, on cells - 1 - fitted degrees of freedom. It warns if a cell expects under 5.
 * @param observed the count in each cell
 * @param probabilities each cell's probability; they sum to 1
 * @param fitted how many parameters were estimated from these counts
 * @return the statistic sum (O - E)^2 / E
 */
TestResult ChiSquareTest(const std::vector<uint64_t>& observed,
                         const std::vector<double>& probabilities,
                         size_t fitted = 0);

/// @return ChiSquareTest() of the values against the uniform distribution, in equal bins
TestResult ChiSquareUniformTest(const std::vector<double>& uniforms, size_t bins);

/**
 * @ingroup stochastic-statistics
 * Good's serial test on all overlapping tuples, wrapped round at the end. Pearson's sum for
 * the tuples, less that for tuples one shorter, is chi-square on b^d - b^(d-1) degrees of freedom.
 * @param uniforms values in [0, 1]
 * @param dimension d, which is 2 or 3
 * @param bins b, the bins on each axis; 0 takes the most that expect 5 tuples a cell, up to 2^18
 * cells, since coarse cells hide a lattice
 * @return that difference
 */
TestResult SerialTest(const std::vector<double>& uniforms, unsigned dimension, size_t bins = 0);

} // namespace ns3::stochastic

#endif // STOCHASTIC_CHI_SQUARE_H
