// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TEST_RESULT_H
#define STOCHASTIC_TEST_RESULT_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include <optional>
#include <string>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-statistics
 * The outcome of a hypothesis test.
 */
struct TestResult
{
    double statistic{0}; //!< chi-square, D or z
    double pValue{1};    //!< the chance of a result at least this far from the hypothesis
    /// For a test of fit, the chance of a fit at least this close. Tiny means too regular.
    std::optional<double> pTooGood;
    std::optional<double> degreesOfFreedom; //!< of a chi-square statistic
    std::string warning;                    //!< why the p-value is not to be trusted, or empty

    /// @return whether either chance is below @p level; that happens by luck at twice the level
    bool Rejects(double level) const
    {
        return pValue < level || pTooGood.value_or(1) < level;
    }
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_TEST_RESULT_H
