// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ZIGGURAT_H
#define STOCHASTIC_ZIGGURAT_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-random-variable.h"

#include "ns3/stochastic-distributions.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>

namespace ns3::stochastic
{

/**
 * Layers of equal area that cover a falling density f with f(0) = 1. Layer i is the rectangle
 * [0, x_i] by [f(x_i), f(x_i+1)]. Its core, left of x_i+1, lies wholly under f, and the rest is its
 * wedge. Layer 0 stands on the axis, and its wedge has the area of the tail beyond x_1.
 */
struct ZigguratTable
{
    /// With 256 layers, the 2% of points outside a core take as long as all the others together.
    static constexpr unsigned LAYER_BITS = 10;
    static constexpr size_t LAYERS = size_t{1} << LAYER_BITS;

    /// The rest of a uniform's 53 bits, and a last bit that is always 1. That puts a point in the
    /// middle of its step: it is never 0, and both signs have the same values.
    static constexpr unsigned POSITION_BITS = 53 - LAYER_BITS + 1;

    /// All that most draws read, within one cache line.
    struct alignas(16) Layer
    {
        double core; //!< a position below this lies in the core
        double unit; //!< x for position 1
    };

    std::array<Layer, LAYERS> layers;       //!< from the bottom up
    std::array<double, LAYERS + 1> heights; //!< f(x_i)
    double tailStart;                       //!< x_1
};

/// f(x) = exp(-x)
struct ExponentialShape
{
    static constexpr unsigned SIGN_BITS = 0;
    static const ZigguratTable TABLE;

    static double GetDensity(double x)
    {
        return std::exp(-x);
    }

    /// @return the x beyond which lies the share @p u of the tail
    static double InvertTail(double u)
    {
        return TABLE.tailStart - std::log(u);
    }
};

/// f(x) = exp(-x^2 / 2)
struct NormalShape
{
    static constexpr unsigned SIGN_BITS = 1;
    static const ZigguratTable TABLE;

    static double GetDensity(double x)
    {
        return std::exp(-x * x / 2);
    }

    /// @return the x beyond which lies the share @p u of the tail
    static double InvertTail(double u)
    {
        return -NormalQuantile(u * NormalCdf(-TABLE.tailStart));
    }
};

/// Reports the generator of a @p variable if its @p step is above 2^-24. It would have too few
/// numbers to fill the layers evenly.
void RequireFineGenerator(const GeneratorRandomVariable& variable, double step);

/**
 * Marsaglia and Tsang's ziggurat method: a uniform point of a uniform layer is taken if it lies
 * under the density.
 *
 * A word holds, from the top down, the layer, the sign if there is one, and the position within the
 * layer. So no bit serves twice, and a generator's lower bits are only the last digits of a value.
 */
template <typename Shape>
class Ziggurat
{
  public:
    /// @param word of which the top 53 bits count
    explicit Ziggurat(uint64_t word)
        : m_layer(word >> (64 - Table::LAYER_BITS)),
          m_position(static_cast<double>(ReadPosition(word << Table::LAYER_BITS)))
    {
    }

    /// @return the point's x, with its sign
    double GetX() const
    {
        return m_position * Shape::TABLE.layers[m_layer].unit;
    }

    /// @return whether GetX() is a value without more ado
    bool IsInCore() const
    {
        const double distance = Shape::SIGN_BITS ? std::abs(m_position) : m_position;
        return distance < Shape::TABLE.layers[m_layer].core;
    }

    /**
     * Makes one attempt at a value.
     * @param step of the generator. With fewer than 53 bits, a second uniform spreads the first
     * over its step.
     * @param next returns its next uniform, in (0, 1)
     * @return the value, or NaN if the point lies above the density
     */
    template <typename Next>
    static double Try(double step, Next next)
    {
        const bool isNarrow = step > 0x1p-53;
        uint64_t word = ToWord(next());
        if (isNarrow)
        {
            // Every bit of the first counts. If the second gave more than the last digits, an LCG
            // with a small multiplier would reach only a few points of each layer.
            word += static_cast<uint64_t>(next() * step * 0x1p64);
        }
        const Ziggurat point(word);
        if (point.IsInCore())
        {
            return point.GetX();
        }
        // A wedge is so thin that it all but fixes the first uniform. In an LCG with a small
        // multiplier, such as RANDU, that would fix the next few too.
        constexpr int GAP = 6;
        for (int i = 0; isNarrow && i < GAP; ++i)
        {
            next();
        }
        return point.TryOutsideCore(next());
    }

  private:
    using Table = ZigguratTable;

    static uint64_t ToWord(double u)
    {
        return static_cast<uint64_t>(static_cast<int64_t>(u * 0x1p53)) << 11U;
    }

    static int64_t ReadPosition(uint64_t bits)
    {
        constexpr unsigned SHIFT = 64 - Table::POSITION_BITS;
        return 1 | (Shape::SIGN_BITS ? static_cast<int64_t>(bits) >> SHIFT
                                     : static_cast<int64_t>(bits >> SHIFT));
    }

    double TryOutsideCore(double u) const
    {
        const double x = GetX();
        if (m_layer == 0)
        {
            return std::copysign(Shape::InvertTail(u), x);
        }
        const double bottom = Shape::TABLE.heights[m_layer];
        const double top = Shape::TABLE.heights[m_layer + 1];
        return bottom + u * (top - bottom) < Shape::GetDensity(x) ? x : NAN;
    }

    size_t m_layer;    //!< from the bottom
    double m_position; //!< an odd whole number of the layer's units
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_ZIGGURAT_H
