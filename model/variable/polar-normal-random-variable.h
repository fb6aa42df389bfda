// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_POLAR_NORMAL_RANDOM_VARIABLE_H
#define STOCHASTIC_POLAR_NORMAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-normal-random-variable.h"

#include <array>

namespace ns3
{

/**
 * @ingroup stochastic-variable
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
    void NotifyRestart() override;

    /// @return TryStandardNormal(), inline
    double TakePair(bool antithetic);

    /**
     * Tries some points, and keeps the values of those that are accepted. Trying many at once gives
     * the same sequence without a mispredicted branch at each rejection.
     */
    void TryPoints(size_t count, bool antithetic);

    std::array<std::array<double, 2>, 16> m_pairs{}; //!< of standard normal values
    size_t m_accepted{0};                            //!< how many there are
    size_t m_used{0};                                //!< and how many have been used
};

} // namespace ns3

#endif // STOCHASTIC_POLAR_NORMAL_RANDOM_VARIABLE_H
