// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_BOX_MULLER_NORMAL_RANDOM_VARIABLE_H
#define STOCHASTIC_BOX_MULLER_NORMAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-normal-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * Box and Muller's method: sqrt(-2 ln u1) times cos(2 pi u2), and then times the sine.
 * Antithetic negates both, since reflecting u1 and u2 would leave the first positively correlated.
 */
class BoxMullerNormalRandomVariable : public GeneratorNormalRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    BoxMullerNormalRandomVariable();

  private:
    double TryStandardNormal(bool antithetic) override;
};

} // namespace ns3

#endif // STOCHASTIC_BOX_MULLER_NORMAL_RANDOM_VARIABLE_H
