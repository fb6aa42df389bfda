// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ZIGGURAT_EXPONENTIAL_RANDOM_VARIABLE_H
#define STOCHASTIC_ZIGGURAT_EXPONENTIAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-exponential-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * The fastest exponential, by Marsaglia and Tsang's ziggurat method. The generator needs 24 bits.
 *
 * Antithetic turns a value x of mean 1 into -ln(1 - exp(-x)), the opposite quantile, so that both
 * twins reject the same points.
 */
class ZigguratExponentialRandomVariable : public GeneratorExponentialRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    ZigguratExponentialRandomVariable();

    /// @return the points rejected so far: 0.00319 for each value
    uint64_t GetRejections() const;

    using GeneratorExponentialRandomVariable::GetValue;
    double GetValue() override;

  private:
    double TryStandardExponential(bool antithetic) final;
    bool CanDrawRuns() const override;
    size_t DrawRun(stochastic::Uint128& state, double* values, size_t count) override;

    uint64_t m_rejections{0}; //!< see GetRejections()
};

} // namespace ns3

#endif // STOCHASTIC_ZIGGURAT_EXPONENTIAL_RANDOM_VARIABLE_H
