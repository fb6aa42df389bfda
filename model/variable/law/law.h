// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LAW_H
#define STOCHASTIC_LAW_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/// A probability distribution, before it is truncated.
struct Law
{
    /// A function of the law. The tails have their own, since 1 - p rounds to 1 far out.
    using Function = std::function<double(double)>;

    /// @return P(X <= x), for any x
    double GetCdf(double x) const
    {
        return x < low || (x == low && !isDiscrete) ? 0 : x >= high ? 1 : cdf(x);
    }

    /// @return P(X > x), for any x
    double GetTail(double x) const
    {
        return x < low || (x == low && !isDiscrete) ? 1 : x >= high ? 0 : tail(x);
    }

    std::string spec;           //!< in a normal form, which equal laws share
    double low{0};              //!< the least value; finite
    double high{0};             //!< the greatest value; finite
    bool isDiscrete{false};     //!< whether it is on the whole numbers from 0
    bool isExponential{false};  //!< whether it is, under whatever name
    double mean{0};             //!< if the tail index is above 1
    double variance{0};         //!< if it is above 2
    double tailIndex{HUGE_VAL}; //!< the moments of this order and above are infinite
    Function cdf;               //!< between low and high
    Function tail;              //!< likewise
    Function quantile;          //!< the inverse of cdf, for a continuous law
    Function tailQuantile;      //!< the inverse of tail, likewise

    /// Those of an empirical law, in ascending order. It has no functions.
    std::shared_ptr<const std::vector<double>> values;
};

/// @return the law of a @p spec such as "gamma:shape=2.5,scale=1"; or throws std::invalid_argument
Law ParseLaw(const std::string& spec);

} // namespace ns3::stochastic

#endif // STOCHASTIC_LAW_H
