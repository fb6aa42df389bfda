// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_DELAY_LAW_H
#define STOCHASTIC_DELAY_LAW_H

/**
 * @file
 * @ingroup stochastic-study
 */

#include "ns3/random-variable-stream.h"

#include <cmath>
#include <string>

namespace ns3::stochastic
{

/**
 * @param text such as ns3::UniformRandomVariable[Min=1|Max=2]; a mistake in it is bad input
 * @param generator for a variable that takes one, unless the text names its own
 * @return a new variable
 */
Ptr<RandomVariableStream> CreateDelayVariable(const std::string& text,
                                              const std::string& generator);

/**
 * @ingroup stochastic-study
 * What is known of the distribution of a service time, or of the time between arrivals.
 */
struct DelayLaw
{
    /// @return the exponential one
    static DelayLaw MakeExponential(double mean, const std::string& generator);

    /// @return that of the variable from CreateDelayVariable(), which must give times
    static DelayLaw Examine(const std::string& text, const std::string& generator);

    /// @return the variance over the square of the mean, from the moments below
    double GetVariability() const;

    /// @return whether the mean is exact
    bool HasKnownMean() const;

    char letter{'M'}; //!< Kendall's: M for exponential, D for constant, G for any other
    /// Whether the moments come from a formula. Otherwise, and where they are infinite, they are
    /// those of a sample, and serve only to plan a run.
    bool known{true};
    double mean{0};             //!< in seconds
    double meanSquare{0};       //!< the second moment
    double fourthMoment{0};     //!< on which the variance of a mean waiting time depends
    double tailIndex{HUGE_VAL}; //!< the moments of this order and above are infinite
    std::string generator;      //!< from which it draws; empty for a constant
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_DELAY_LAW_H
