// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INTEGER_LATTICE_H
#define STOCHASTIC_INTEGER_LATTICE_H

/**
 * @file
 * @ingroup stochastic-lcg-theory
 */

#include "../big-integer.h"

#include <vector>

namespace ns3::stochastic
{

using LatticeBasis = std::vector<std::vector<BigInteger>>;

/**
 * LLL reduction followed by an exhaustive search, all in exact arithmetic.
 * @param basis independent rows; they are left reduced
 * @return the squared length of the lattice's shortest vector other than zero
 */
BigInteger FindShortestSquaredLength(LatticeBasis& basis);

} // namespace ns3::stochastic

#endif // STOCHASTIC_INTEGER_LATTICE_H
