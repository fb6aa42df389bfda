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

    PolarNormalRandomVariable();

    using GeneratorNormalRandomVariable::GetValue;
    double GetValue() override;

  private:
    double TryStandardNormal(bool antithetic) final;
    void NotifyRestart() override;

    /**
     * @param antithetic the Antithetic attribute
     * @return TryStandardNormal(), from the points that have been tried ahead
     */
    template <typename Point>
    double TakePair(bool antithetic);

    /// Tries many points, and keeps the values of those that are accepted.
    template <typename Point>
    void TryPoints();

    std::array<std::array<double, 2>, 16> m_pairs{}; //!< of standard normal values
    size_t m_accepted{0};                            //!< how many there are
    size_t m_used{0};                                //!< and how many have been used
};

} // namespace ns3

#endif // STOCHASTIC_POLAR_NORMAL_RANDOM_VARIABLE_H
