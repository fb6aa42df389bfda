// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_POLYNOMIAL_PIECE_H
#define STOCHASTIC_POLYNOMIAL_PIECE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include <array>
#include <cmath>

namespace ns3::stochastic
{

/// A polynomial of degree 5 on [0, 1].
struct PolynomialPiece
{
    /// One number for each node, or for each power.
    using Numbers = std::array<double, 6>;

    /// Chebyshev's points of the second kind. They include the ends, so neighbouring pieces meet.
    static constexpr Numbers NODES{0,
                                   0.09549150281252629,
                                   0.3454915028125263,
                                   0.6545084971874737,
                                   0.9045084971874737,
                                   1};

    /// @return the one that has these @p values at the nodes
    static PolynomialPiece Through(Numbers values);

    /// @return its value at @p s
    double operator()(double s) const
    {
        const auto& c = coefficients;
        return c[0] + s * (c[1] + s * (c[2] + s * (c[3] + s * (c[4] + s * c[5]))));
    }

    /// @return whether it is sure never to move against the sign of @p direction
    bool IsMonotone(double direction) const;

    Numbers coefficients{NAN}; //!< of the powers 0 to 5; by default every value is NaN
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_POLYNOMIAL_PIECE_H
