// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_VARIABLE_MOMENTS_H
#define STOCHASTIC_VARIABLE_MOMENTS_H

/**
 * @file
 * @ingroup stochastic-study
 */

#include "ns3/random-variable-stream.h"

#include <cmath>
#include <functional>

namespace ns3::stochastic
{

/// The moments of a random variable, in closed form.
struct VariableMoments
{
    std::function<double(int)> get{}; //!< of an order up to 4; null if there is no formula here
    char letter{'G'};                 //!< see DelayLaw
    double tailIndex{HUGE_VAL};       //!< likewise
};

/// @return the moments that a variable's type and attributes give. Attributes that describe no
/// distribution are bad input; ns-3's variables would hang on them, or return NaN.
VariableMoments FindMoments(const RandomVariableStream& variable);

} // namespace ns3::stochastic

#endif // STOCHASTIC_VARIABLE_MOMENTS_H
