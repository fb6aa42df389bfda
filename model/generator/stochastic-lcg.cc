// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-lcg.h"

namespace ns3::stochastic
{

Lcg
Lcg::Then(const Lcg& next) const
{
    return {m, m.MultiplyAdd(next.a, a), next.Step(c)};
}

Lcg
Lcg::Power(Uint128 steps) const
{
    Lcg result{m, m.Reduce(1), 0};
    for (Lcg square = *this; steps != 0; steps >>= 1U)
    {
        if (steps & 1U)
        {
            result = result.Then(square);
        }
        square = square.Then(square);
    }
    return result;
}

Uint128
Lcg::Jump(Uint128 x, Uint128 steps) const
{
    return Power(steps).Step(x);
}

Uint128
Lcg::DeriveSeed(StreamKey key) const
{
    while (true)
    {
        const Uint128 x = m.Reduce(key.Next128());
        if (c != 0 || (m.IsPowerOfTwo() ? x % 2 : Gcd(x, m.GetMax() + 1)) == 1)
        {
            return x;
        }
    }
}

} // namespace ns3::stochastic
