// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ZIGGURAT_NORMAL_RANDOM_VARIABLE_H
#define STOCHASTIC_ZIGGURAT_NORMAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-normal-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * The fastest normal, by Marsaglia and Tsang's ziggurat method. The generator needs 24 bits.
 * Antithetic flips the sign alone, so that both twins reject the same points.
 */
class ZigguratNormalRandomVariable : public GeneratorNormalRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    ZigguratNormalRandomVariable();

    /// @return the points rejected so far: 0.00195 for each value
    uint64_t GetRejections() const;

    using GeneratorNormalRandomVariable::GetValue;
    double GetValue() override;

  private:
    double TryStandardNormal(bool antithetic) final;
    bool CanDrawRuns() const override;
    size_t DrawRun(stochastic::Uint128& state, double* values, size_t count) override;

    uint64_t m_rejections{0}; //!< see GetRejections()
};

} // namespace ns3

#endif // STOCHASTIC_ZIGGURAT_NORMAL_RANDOM_VARIABLE_H
