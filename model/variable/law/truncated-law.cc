// SPDX-License-Identifier: GPL-2.0-only

#include "truncated-law.h"

#include "inversion.h"

#include <algorithm>

namespace ns3::stochastic
{
namespace
{

/// Times the least uniform, this is still a double with all its digits.
constexpr double LEAST_MASS = 1e-280;

/// The mass is a difference of two probabilities, and must keep some digits beside them.
constexpr double LEAST_SHARE = 1e-9;

} // namespace

TruncatedLaw::TruncatedLaw(Law whole, double min, double max)
    : law(std::move(whole)),
      low(std::max(law.low, law.isDiscrete ? std::ceil(min) : min)),
      high(std::min(law.high, law.isDiscrete ? std::floor(max) : max)),
      cdfBeforeLow(law.GetCdf(law.isDiscrete ? low - 1 : low)),
      tailFromLow(law.GetTail(law.isDiscrete ? low - 1 : low)),
      cdfToHigh(law.GetCdf(high)),
      tailAfterHigh(law.GetTail(high)),
      mass(cdfBeforeLow > 0.5 ? tailFromLow - tailAfterHigh : cdfToHigh - cdfBeforeLow)
{
    if (law.isDiscrete ? low > high : low >= high)
    {
        throw EmptyInterval("the interval is empty under this law");
    }
    if (!(mass >= LEAST_MASS))
    {
        throw EmptyInterval("the interval is as good as empty, with a probability below 1e-280");
    }
    if (mass < LEAST_SHARE * std::min(tailFromLow, cdfToHigh))
    {
        throw EmptyInterval("the interval is too narrow for its probability to be computed");
    }
}

double
TruncatedLaw::GetCdf(double x) const
{
    return (cdfBeforeLow > 0.5 ? tailFromLow - law.GetTail(x) : law.GetCdf(x) - cdfBeforeLow) /
           mass;
}

double
TruncatedLaw::GetTail(double x) const
{
    return (tailAfterHigh > 0.5 ? cdfToHigh - law.GetCdf(x) : law.GetTail(x) - tailAfterHigh) /
           mass;
}

double
TruncatedLaw::GetKnownMoment(int order) const
{
    if (low != law.low || high != law.high || order > 2)
    {
        return NAN;
    }
    return order == 1 ? law.mean : law.variance + law.mean * law.mean;
}

} // namespace ns3::stochastic
