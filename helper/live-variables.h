// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LIVE_VARIABLES_H
#define STOCHASTIC_LIVE_VARIABLES_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "ns3/random-variable-stream.h"

#include <optional>
#include <vector>

namespace ns3::stochastic
{

/**
 * ns-3 keeps no list of its random variables, and a function does not show what it has captured.
 * So the variables are sought in the heap, by the table of virtual functions with which each
 * begins. Call this in a process that is then thrown away: it makes one variable of each type.
 * @return every variable whose TypeId has a constructor; nothing where memory cannot be read
 */
std::optional<std::vector<RandomVariableStream*>> FindLiveVariables();

} // namespace ns3::stochastic

#endif // STOCHASTIC_LIVE_VARIABLES_H
