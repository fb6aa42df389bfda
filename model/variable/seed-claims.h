// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SEED_CLAIMS_H
#define STOCHASTIC_SEED_CLAIMS_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "ns3/stochastic-generator.h"

#include <memory>
#include <string>

namespace ns3::stochastic
{

/**
 * Notes that a variable draws from a textbook seed. If another does too, they have the same
 * numbers, and a warning on stderr says so, once for each sequence.
 * @param generator one with a seed
 * @param type the variable's, for the warning
 * @return a claim, to be held for as long as the variable draws from that generator
 */
std::shared_ptr<const void> ClaimSeed(const Generator& generator, const std::string& type);

} // namespace ns3::stochastic

#endif // STOCHASTIC_SEED_CLAIMS_H
