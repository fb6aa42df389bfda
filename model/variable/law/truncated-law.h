// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TRUNCATED_LAW_H
#define STOCHASTIC_TRUNCATED_LAW_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "law.h"

namespace ns3::stochastic
{

/// A law that is cut to an interval and scaled up. Each probability comes from the tail in which
/// it keeps its digits.
struct TruncatedLaw
{
    /// Throws EmptyInterval if there is too little probability from @p min to @p max.
    TruncatedLaw(Law whole, double min, double max);

    /// @return P(X <= x) after the truncation, for x from low to high
    double GetCdf(double x) const;

    /// @return P(X > x), likewise
    double GetTail(double x) const;

    /// @return the moment of this @p order if the law has it in closed form, and else NaN
    double GetKnownMoment(int order) const;

    Law law;              //!< before the truncation
    double low;           //!< the least value
    double high;          //!< the greatest value
    double cdfBeforeLow;  //!< the law's P(X < low)
    double tailFromLow;   //!< P(X >= low)
    double cdfToHigh;     //!< P(X <= high)
    double tailAfterHigh; //!< P(X > high)
    double mass;          //!< P(low <= X <= high)
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_TRUNCATED_LAW_H
