// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_REJECTION_NORMAL_RANDOM_VARIABLE_H
#define STOCHASTIC_REJECTION_NORMAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-normal-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * Ross's rejection method. Of two exponentials with rate 1, Y1 is accepted as |Z| if
 * Y2 > (Y1 - 1)^2 / 2, and a third uniform gives the sign, plus up to 1/2. Antithetic flips the
 * sign alone, so that both twins reject the same proposals.
 */
class RejectionNormalRandomVariable : public GeneratorNormalRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    RejectionNormalRandomVariable();

    /// @return the proposals rejected so far: sqrt(2e / pi) - 1 = 0.31549 for each value
    uint64_t GetRejections() const;

  private:
    double TryStandardNormal(bool antithetic) override;

    uint64_t m_rejections{0}; //!< see GetRejections()
};

} // namespace ns3

#endif // STOCHASTIC_REJECTION_NORMAL_RANDOM_VARIABLE_H
