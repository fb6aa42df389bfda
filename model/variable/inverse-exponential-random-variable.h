// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INVERSE_EXPONENTIAL_RANDOM_VARIABLE_H
#define STOCHASTIC_INVERSE_EXPONENTIAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * An ExponentialRandomVariable on a chosen generator, by inversion: -Mean ln(u). Antithetic gives
 * the textbook's -Mean ln(1 - u). A value above Bound is drawn again.
 */
class InverseExponentialRandomVariable : public GeneratorRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    /// @return the mean before Bound is applied
    double GetMean() const;

    /// @return the greatest value, or 0 for none
    double GetBound() const;

    /// @return a value with these parameters in place of the attributes
    double GetValue(double mean, double bound);

    /// @return the same, truncated
    uint32_t GetInteger(uint32_t mean, uint32_t bound);

    double GetValue() override;
    uint32_t GetInteger() override;

  private:
    /// @param mean 0 or more
    void SetMean(double mean);

    /// @param bound 0 or more
    void SetBound(double bound);

    /// @return a value, for parameters that have been checked
    double Draw(double mean, double bound);

    double m_mean{1};  //!< the Mean attribute
    double m_bound{0}; //!< the Bound attribute
};

} // namespace ns3

#endif // STOCHASTIC_INVERSE_EXPONENTIAL_RANDOM_VARIABLE_H
