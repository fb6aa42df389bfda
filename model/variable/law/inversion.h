// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INVERSION_H
#define STOCHASTIC_INVERSION_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>

namespace ns3::stochastic
{

/// The quantile function of a truncated law. It is not safe for threads, since a table is filled
/// as it is used.
class Inversion
{
  public:
    virtual ~Inversion() = default;

    /// @return the least x with F(x) >= @p u, for 0 < u < 1
    virtual double Invert(double u) const = 0;

    /// Replaces each of @p count uniforms by its value.
    virtual void InvertAll(double* values, size_t count) const;

    /// @return the mean of X to the power @p order, which is 1 or more and below the tail index
    virtual double GetMoment(int order) const = 0;

    /// @return the order from which the moments are infinite
    virtual double GetTailIndex() const;

    /// @return whether the truncated law is an exponential one
    virtual bool IsExponential() const;
};

/// An interval from which nothing can be drawn.
struct EmptyInterval : std::invalid_argument
{
    using std::invalid_argument::invalid_argument;
};

/**
 * @param spec see ParseLaw(), which throws std::invalid_argument for a bad one
 * @param min the least value, or minus infinity
 * @param max the greatest, or infinity
 * @return the inversion, whose table all who hold one at the same time share; or throws
 * EmptyInterval
 */
std::shared_ptr<const Inversion> GetInversion(const std::string& spec, double min, double max);

} // namespace ns3::stochastic

#endif // STOCHASTIC_INVERSION_H
