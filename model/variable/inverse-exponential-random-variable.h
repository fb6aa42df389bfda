// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INVERSE_EXPONENTIAL_RANDOM_VARIABLE_H
#define STOCHASTIC_INVERSE_EXPONENTIAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-exponential-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * An ExponentialRandomVariable on a chosen generator, by inversion: -Mean ln(u). Antithetic gives
 * the textbook's -Mean ln(1 - u).
 */
class InverseExponentialRandomVariable : public GeneratorExponentialRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    InverseExponentialRandomVariable();

    using GeneratorExponentialRandomVariable::GetValue;
    double GetValue() override;

  private:
    double TryStandardExponential(bool antithetic) final;
    bool CanDrawRuns() const override;
    size_t DrawRun(stochastic::Uint128& state, double* values, size_t count) override;

    /// @return GetValue() without a virtual call, where INVERT(mean, u) is the formula
    template <auto INVERT>
    double DrawInline();
};

} // namespace ns3

#endif // STOCHASTIC_INVERSE_EXPONENTIAL_RANDOM_VARIABLE_H
