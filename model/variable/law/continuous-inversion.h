// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_CONTINUOUS_INVERSION_H
#define STOCHASTIC_CONTINUOUS_INVERSION_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "inversion.h"
#include "truncated-law.h"

namespace ns3::stochastic
{

/// @return the inversion of a continuous @p law by a table of polynomials, whose error in u is
/// about 1e-10 at most
std::unique_ptr<Inversion> MakeContinuousInversion(const TruncatedLaw& law);

} // namespace ns3::stochastic

#endif // STOCHASTIC_CONTINUOUS_INVERSION_H
