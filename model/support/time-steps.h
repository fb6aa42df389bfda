// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TIME_STEPS_H
#define STOCHASTIC_TIME_STEPS_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include "ns3/nstime.h"

namespace ns3::stochastic
{

/// @return the time steps in a second, at the present resolution
inline double
CountStepsPerSecond()
{
    // Where a second is many steps, their count is exact and the inverse of a step is not.
    return Seconds(1).IsStrictlyPositive() ? static_cast<double>(Seconds(1).GetTimeStep())
                                           : 1 / TimeStep(1).GetSeconds();
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_TIME_STEPS_H
