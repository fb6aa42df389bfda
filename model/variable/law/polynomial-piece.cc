// SPDX-License-Identifier: GPL-2.0-only

#include "polynomial-piece.h"

#include <algorithm>

namespace ns3::stochastic
{

PolynomialPiece
PolynomialPiece::Through(Numbers values)
{
    // Newton's divided differences, which are then multiplied out: Björck and Pereyra's method.
    const size_t last = values.size() - 1;
    for (size_t order = 1; order <= last; ++order)
    {
        for (size_t i = last; i >= order; --i)
        {
            values[i] = (values[i] - values[i - 1]) / (NODES[i] - NODES[i - order]);
        }
    }
    for (size_t node = last; node-- > 0;)
    {
        for (size_t i = node; i < last; ++i)
        {
            values[i] -= NODES[node] * values[i + 1];
        }
    }
    return {values};
}

bool
PolynomialPiece::IsMonotone(double direction) const
{
    // The derivative is a weighted mean of its coefficients in Bernstein's basis.
    const auto& c = coefficients;
    const std::array<double, 5> slopes{c[1],
                                       c[1] + c[2] / 2,
                                       c[1] + c[2] + c[3] / 2,
                                       c[1] + 1.5 * (c[2] + c[3]) + c[4],
                                       c[1] + 2 * c[2] + 3 * c[3] + 4 * c[4] + 5 * c[5]};
    return std::all_of(slopes.begin(), slopes.end(), [direction](double slope) {
        return slope * direction >= 0;
    });
}

} // namespace ns3::stochastic
