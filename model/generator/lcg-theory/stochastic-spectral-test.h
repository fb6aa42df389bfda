// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SPECTRAL_TEST_H
#define STOCHASTIC_SPECTRAL_TEST_H

/**
 * @file
 * @ingroup stochastic-lcg-theory
 */

#include "ns3/stochastic-lcg.h"

#include <string>
#include <vector>

namespace ns3::stochastic
{

/// The spectral test in one dimension. Tuples of successive values lie on planes 1/nu apart.
struct SpectralFigure
{
    unsigned dimension;    //!< the length of the tuples
    std::string nuSquared; //!< exact, in decimal digits
    double merit;          //!< nu over the most that any lattice of this density reaches: 0 to 1
};

/**
 * @ingroup stochastic-lcg-theory
 * The spectral test in dimensions 2 to 8. Without an increment, an LCG modulo 2^e reaches a
 * quarter of the states, and is tested modulo 2^(e-2).
 */
std::vector<SpectralFigure> RunSpectralTest(const Lcg& lcg);

} // namespace ns3::stochastic

#endif // STOCHASTIC_SPECTRAL_TEST_H
