// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LIVE_VARIABLES_H
#define STOCHASTIC_LIVE_VARIABLES_H

/**
 * @file
 * @ingroup stochastic-support
 *
 * Reason: ns-3 keeps no list of its random variables, and a function does not show what it has
 * captured. So they are sought in memory. Each begins with the address of its virtual functions,
 * and before those stands the run-time type, which names the base classes.
 *
 * Check: every search must find a decoy, whose class has no TypeId. Fallback: an error.
 */

#include "ns3/random-variable-stream.h"

#include <vector>

namespace ns3::stochastic
{

/// Call this in a process that is then thrown away. It throws std::runtime_error if it cannot be
/// sure. @return every random variable that has a stream, whatever its class
std::vector<RandomVariableStream*> FindLiveVariables();

/// @return the stream of a @p variable; null until it has one
const RngStream* PeekStream(const RandomVariableStream& variable);

} // namespace ns3::stochastic

#endif // STOCHASTIC_LIVE_VARIABLES_H
