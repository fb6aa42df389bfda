// SPDX-License-Identifier: GPL-2.0-only

// The compiler computes the tables, from the four basic operations alone. IEEE 754 fixes their
// results to the last bit, which it does not do for a library's logarithm.

#include "ziggurat.h"

#include "ns3/stochastic-input-error.h"

namespace ns3::stochastic
{
namespace
{

/// @return ln y for 0 < y <= 1, as 2 atanh((y - 1) / (y + 1)) once y has been doubled to near 1
constexpr double
Log(double y)
{
    int doublings = 0;
    for (; y < M_SQRT1_2; ++doublings)
    {
        y *= 2;
    }
    const double s = (y - 1) / (y + 1);
    double series = 0;
    for (int k = 21; k > 0; k -= 2)
    {
        // A statement that holds both a product and a sum may be fused, and so round otherwise.
        series *= s * s;
        series += 1.0 / k;
    }
    const double rest = 2 * s * series;
    const double scale = doublings * M_LN2;
    return rest - scale;
}

/// @return the root of 0.01 < y < 100, by Heron's method
constexpr double
Sqrt(double y)
{
    double root = 1;
    for (int i = 0; i < 10; ++i)
    {
        root = (root + y / root) / 2;
    }
    return root;
}

/**
 * @param baseHeight f(x_1), the one height for which the last layer ends at f(0)
 * @param area of each layer: x_1 f(x_1) and the tail
 * @param invert the inverse of f
 */
template <typename Shape>
constexpr ZigguratTable
Stack(double baseHeight, double area, double (*invert)(double))
{
    constexpr double POSITIONS = uint64_t{1} << (ZigguratTable::POSITION_BITS - Shape::SIGN_BITS);
    ZigguratTable table{};
    table.tailStart = invert(baseHeight);
    double width = area / baseHeight;
    for (size_t i = 0; i < ZigguratTable::LAYERS; ++i)
    {
        const bool isLast = i + 1 == ZigguratTable::LAYERS;
        table.heights[i + 1] = isLast ? 1 : table.heights[i] + area / width;
        const double coreWidth = isLast ? 0 : invert(table.heights[i + 1]);
        const auto core = static_cast<int64_t>(coreWidth / width * POSITIONS);
        table.layers[i] = {static_cast<double>(core), width / POSITIONS};
        width = coreWidth;
    }
    return table;
}

// The heights and areas were found by bisection, in arithmetic of 40 digits.

constexpr ZigguratTable EXPONENTIAL = Stack<ExponentialShape>(9.5520989979610054216e-5,
                                                              9.7967899066202091684e-4,
                                                              [](double y) { return -Log(y); });

constexpr ZigguratTable NORMAL = Stack<NormalShape>(2.8696392708332745182e-4,
                                                    1.2263246463530880729e-3,
                                                    [](double y) { return Sqrt(-2 * Log(y)); });

} // namespace

const ZigguratTable ExponentialShape::TABLE = EXPONENTIAL;
const ZigguratTable NormalShape::TABLE = NORMAL;

void
RequireFineGenerator(const GeneratorRandomVariable& variable, double step)
{
    if (step > 0x1p-24)
    {
        ReportBadInput("Generator=" + variable.GetEffectiveGenerator() + ": it has only " +
                       FormatNumber(std::round(1 / step), 15) +
                       " different values, and the ziggurat method needs 2^24; take a larger "
                       "generator, or a variable that works by inversion");
    }
}

} // namespace ns3::stochastic
