// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_FACTORIZATION_H
#define STOCHASTIC_FACTORIZATION_H

/**
 * @file
 * @ingroup stochastic-lcg-theory
 */

#include "../stochastic-integer.h"

#include <map>

namespace ns3::stochastic
{

/// Primes with their exponents.
using Factorization = std::map<Uint128, unsigned>;

/// Factors any modulus, by trial division and Pollard's rho method.
Factorization Factor(const Modulus& n);

} // namespace ns3::stochastic

#endif // STOCHASTIC_FACTORIZATION_H
