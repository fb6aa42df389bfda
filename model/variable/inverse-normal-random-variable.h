// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INVERSE_NORMAL_RANDOM_VARIABLE_H
#define STOCHASTIC_INVERSE_NORMAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-normal-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * A normal value from one uniform, through the quantile function. It is monotone in u, which suits
 * common random numbers.
 *
 * Quantile=Logistic takes ln(u / (1 - u)) / 1.702 instead, for teaching: its variance is 1.136, and
 * its tails are far too heavy.
 */
class InverseNormalRandomVariable : public GeneratorNormalRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

  private:
    double TryStandardNormal(bool antithetic) override;

    /// @param name "Exact" or "Logistic"; text, since ns-3.37 does not report a misspelt enum
    void SetQuantile(std::string name);

    /// @return that name
    std::string GetQuantile() const;

    bool m_logistic{false}; //!< the Quantile attribute
};

} // namespace ns3

#endif // STOCHASTIC_INVERSE_NORMAL_RANDOM_VARIABLE_H
