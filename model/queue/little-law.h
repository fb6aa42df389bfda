// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LITTLE_LAW_H
#define STOCHASTIC_LITTLE_LAW_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "ns3/stochastic-batch-means.h"

#include <vector>

namespace ns3::stochastic
{

/// A 95% interval whose centre is off by this share of its half-width still covers 93%.
constexpr double TOLERABLE_BIAS = 0.2;

/// @return whether a @p gap by Little's law may spoil the interval of a mean @p time
bool GapMatters(double gap, const Estimate& time);

/**
 * Little's law says that the time which the jobs have spent inside equals the sum of their own
 * times. What is left over belongs to jobs that have not left, and is missing from a mean time.
 *
 * A gap that matters beside the half-width is a doubt. The interval goes if the gap is wider than
 * that, or has grown throughout the run.
 * @param time a mean sojourn or waiting time
 * @param gaps what each stretch of the run adds to the gap between L / throughput and that mean
 */
void CheckByLittle(BatchEstimate& time, const std::vector<double>& gaps);

} // namespace ns3::stochastic

#endif // STOCHASTIC_LITTLE_LAW_H
