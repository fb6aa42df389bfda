// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_DISCRETE_INVERSION_H
#define STOCHASTIC_DISCRETE_INVERSION_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "inversion.h"
#include "truncated-law.h"

namespace ns3::stochastic
{

/// @return the inversion of a discrete @p law by a search, which a table of the distribution
/// function makes short
std::unique_ptr<Inversion> MakeDiscreteInversion(const TruncatedLaw& law);

} // namespace ns3::stochastic

#endif // STOCHASTIC_DISCRETE_INVERSION_H
