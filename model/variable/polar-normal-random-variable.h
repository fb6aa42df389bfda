// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_POLAR_NORMAL_RANDOM_VARIABLE_H
#define STOCHASTIC_POLAR_NORMAL_RANDOM_VARIABLE_H

#include "generator-normal-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic
 * Marsaglia's polar method, which NormalRandomVariable uses too. For a point (v1, v2) in the unit
 * disc with S = v1^2 + v2^2 above 0, both coordinates times sqrt(-2 ln S / S) are standard normal.
 */
class PolarNormalRandomVariable : public GeneratorNormalRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    using GeneratorNormalRandomVariable::GetValue;
    double GetValue() override;

  private:
    double TryStandardNormal(bool antithetic) final;

    /// @return the same, inline
    double TryPoint(bool antithetic);
};

} // namespace ns3

#endif // STOCHASTIC_POLAR_NORMAL_RANDOM_VARIABLE_H
