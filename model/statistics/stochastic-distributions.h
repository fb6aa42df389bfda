// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_DISTRIBUTIONS_H
#define STOCHASTIC_DISTRIBUTIONS_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

namespace ns3::stochastic
{

/// @return P(Z <= z) for a standard normal Z
double NormalCdf(double z);

/// @return the z with P(Z <= z) = @p p, for 0 < p < 1
double NormalQuantile(double p);

/// @return P(X <= x) for a chi-square X
double ChiSquareCdf(double x, double degreesOfFreedom);

/// @return P(X >= x) for a chi-square X, accurate where that is tiny
double ChiSquareTail(double x, double degreesOfFreedom);

/// @return the t with P(T <= t) = @p p, for Student's T
double StudentQuantile(double p, double degreesOfFreedom);

} // namespace ns3::stochastic

#endif // STOCHASTIC_DISTRIBUTIONS_H
