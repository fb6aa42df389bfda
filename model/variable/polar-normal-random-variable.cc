// SPDX-License-Identifier: GPL-2.0-only

#include "polar-normal-random-variable.h"

#include "shortcuts/polar-shortcuts.h"

#include "ns3/log.h"

#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("PolarNormalRandomVariable");

namespace
{

/// Marsaglia's polar method, in its three steps.
struct Point
{
    /// Two uniforms give a point in the square from -1 to 1.
    static Point FromUniforms(double u1, double u2)
    {
        const double v1 = 2 * u1 - 1;
        const double v2 = 2 * u2 - 1;
        return {v1, v2, v1 * v1 + v2 * v2};
    }

    /// It is kept if it lies in the unit disc, but not at its centre: pi/4 of the points are.
    bool IsInDisc() const
    {
        return s > 0 && s <= 1;
    }

    /// Its direction and s are then uniform and independent, and give two standard normal values.
    std::array<double, 2> ToNormals() const
    {
        const double factor = std::sqrt(-2 * std::log(s) / s);
        return {v1 * factor, v2 * factor};
    }

    double v1;
    double v2;
    double s; //!< the square of its distance from the centre
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(PolarNormalRandomVariable);

TypeId
PolarNormalRandomVariable::GetTypeId()
{
    static TypeId tid = AddNormalAttributes(TypeId("ns3::PolarNormalRandomVariable")
                                                .SetParent<GeneratorNormalRandomVariable>()
                                                .SetGroupName("Stochastic")
                                                .AddConstructor<PolarNormalRandomVariable>());
    return tid;
}

PolarNormalRandomVariable::PolarNormalRandomVariable()
{
    NS_LOG_FUNCTION(this);
}

double
PolarNormalRandomVariable::TryStandardNormal(bool antithetic)
{
    if (MayDrawAhead())
    {
        return TakePair<Point>(antithetic);
    }
    const double u1 = NextOpenUniform(antithetic);
    const double u2 = NextOpenUniform(antithetic);
    const Point point = Point::FromUniforms(u1, u2);
    if (!point.IsInDisc())
    {
        return NAN; // rejected: the caller tries again
    }
    const auto [first, second] = point.ToNormals();
    KeepSpare(second);
    return first;
}

// The rest serves the shortcut TakePair(), which gives the same values faster.

double
PolarNormalRandomVariable::GetValue()
{
    return DrawBy([this](bool antithetic) {
        return MayDrawAhead() ? TakePair<Point>(antithetic) : TryStandardNormal(antithetic);
    });
}

void
PolarNormalRandomVariable::NotifyRestart()
{
    m_used = m_accepted;
    GeneratorNormalRandomVariable::NotifyRestart();
}

} // namespace ns3
