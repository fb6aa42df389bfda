// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-distributions.h"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace ns3::stochastic
{
namespace
{

/// Long double is slower, and differs between processors. An intermediate that overflows far out
/// in a tail gives the right limit, and is no error.
using Policy = boost::math::policies::policy<
    boost::math::policies::promote_double<false>,
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

} // namespace

double
NormalCdf(double z)
{
    return 0.5 * std::erfc(-z / std::sqrt(2.0));
}

double
NormalQuantile(double p)
{
    return -std::sqrt(2.0) * boost::math::erfc_inv(2 * p, Policy());
}

double
ChiSquareCdf(double x, double degreesOfFreedom)
{
    return boost::math::gamma_p(degreesOfFreedom / 2, x / 2, Policy());
}

double
ChiSquareTail(double x, double degreesOfFreedom)
{
    return boost::math::gamma_q(degreesOfFreedom / 2, x / 2, Policy());
}

double
StudentQuantile(double p, double degreesOfFreedom)
{
    return quantile(boost::math::students_t_distribution<double, Policy>(degreesOfFreedom), p);
}

} // namespace ns3::stochastic
