// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-lcg-theory.h"

#include "../big-integer.h"
#include "factorization.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace ns3::stochastic
{
namespace
{

BigInteger
Multiply(const Factorization& factors)
{
    BigInteger product = 1;
    for (const auto& [prime, exponent] : factors)
    {
        product *= pow(ToBig(prime), exponent);
    }
    return product;
}

/**
 * Modulo each prime power p^e of m, the map ends in a fixed point or is a permutation whose
 * order divides p^e (p - 1). The period is what is left of the product of these once every
 * needless prime has been divided out.
 */
Factorization
FactorPeriod(const Lcg& lcg, Uint128 seed)
{
    const Uint128 onCycle = lcg.Jump(seed, 128);
    Factorization period = Factor(lcg.m);
    for (const auto& entry : Factorization(period))
    {
        for (const auto& [prime, exponent] : Factor(Modulus(entry.first - 1)))
        {
            period[prime] += exponent;
        }
    }
    for (auto& [prime, exponent] : period)
    {
        while (exponent > 0 &&
               lcg.Jump(onCycle, FromBig(Multiply(period) / ToBig(prime))) == onCycle)
        {
            --exponent;
        }
    }
    return period;
}

/// Baby steps and giant steps. @return the n below @p order at which map^n takes 0 to @p target
std::optional<Uint128>
SearchSteps(const Lcg& map, Uint128 order, Uint128 target)
{
    if (order == 2)
    {
        return target == 0 ? 0 : 1;
    }
    const auto stride = static_cast<uint64_t>(std::sqrt(static_cast<double>(order))) + 1;
    std::unordered_map<uint64_t, uint64_t> babySteps; // an odd order means that m is below 2^64
    for (uint64_t j = 0; j < stride; ++j, target = map.Step(target))
    {
        babySteps.emplace(static_cast<uint64_t>(target), j);
    }
    const Lcg giantStep = map.Power(stride);
    Uint128 x = 0;
    for (uint64_t i = 0; i <= stride + 1; ++i, x = giantStep.Step(x))
    {
        if (const auto hit = babySteps.find(static_cast<uint64_t>(x)); hit != babySteps.end())
        {
            return (i * stride + order - hit->second % order) % order;
        }
    }
    return std::nullopt;
}

BigInteger
Invert(const BigInteger& x, const BigInteger& m)
{
    BigInteger r0 = m;
    BigInteger r1 = x;
    BigInteger t0 = 0;
    BigInteger t1 = 1;
    while (r1 != 0)
    {
        const BigInteger q = r0 / r1;
        r0 = std::exchange(r1, r0 - q * r1);
        t0 = std::exchange(t1, t0 - q * t1);
    }
    return (t0 % m + m) % m;
}

} // namespace

std::vector<std::string>
CheckHullDobell(const Lcg& lcg)
{
    std::vector<std::string> failures;
    const Factorization factors = Factor(lcg.m);
    const Uint128 aLessOne = lcg.m.Subtract(lcg.a, 1);
    const auto shared = std::find_if(factors.begin(), factors.end(), [&](const auto& f) {
        return lcg.c % f.first == 0;
    });
    if (shared != factors.end())
    {
        failures.push_back("c and m share the factor " + ToString(shared->first));
    }
    const auto missed = std::find_if(factors.begin(), factors.end(), [&](const auto& f) {
        return aLessOne % f.first != 0;
    });
    if (missed != factors.end())
    {
        failures.push_back("the prime " + ToString(missed->first) + " divides m but not a-1");
    }
    if (lcg.m.GetMax() % 4 == 3 && aLessOne % 4 != 0)
    {
        failures.emplace_back("4 divides m but not a-1");
    }
    return failures;
}

double
Period::ToDouble() const
{
    return static_cast<double>(lessOne) + 1;
}

std::string
Period::ToString() const
{
    return (ToBig(lessOne) + 1).str();
}

Period
FindPeriod(const Lcg& lcg, Uint128 seed)
{
    return {FromBig(Multiply(FactorPeriod(lcg, seed)) - 1)};
}

Distance
FindDistance(const Lcg& lcg, Uint128 from, Uint128 to)
{
    if (from == to)
    {
        return {true, 0};
    }
    if (gcd(ToBig(lcg.a), ToBig(lcg.m)) != 1)
    {
        return {};
    }

    // x[n] - x[0] = (x[1] - x[0]) t[n], where t[0] = 0 and t[n+1] = a t[n] + 1. Knowing t[n]
    // gives the whole n-step map of t, since a^n = 1 + (a - 1) t[n].
    const BigInteger firstStep = ToBig(lcg.m.Subtract(lcg.Step(from), from));
    const BigInteger gap = ToBig(lcg.m.Subtract(to, from));
    const BigInteger common = gcd(firstStep, ToBig(lcg.m));
    if (gap % common != 0)
    {
        return {true, std::nullopt};
    }
    const BigInteger size = ToBig(lcg.m) / common;
    const Modulus m(FromBig(size));
    const Lcg one{m, m.Reduce(lcg.a), 1};
    const Uint128 t = FromBig(gap / common * Invert(firstStep / common, size) % size);
    const Lcg all{m, m.MultiplyAdd(m.Subtract(one.a, 1), t, 1), t};

    // Finds n one mixed-radix digit at a time, each in a subgroup of prime order.
    const Factorization factors = FactorPeriod(one, 0);
    const BigInteger period = Multiply(factors);
    BigInteger steps = 0;
    BigInteger radix = 1;
    for (const auto& [prime, exponent] : factors)
    {
        if (exponent > 0 && prime > Uint128{1} << 36U)
        {
            return {};
        }
        for (unsigned i = 0; i < exponent; ++i)
        {
            const Lcg rest = all.Then(one.Power(FromBig(period - steps)))
                                 .Power(FromBig(period / radix / ToBig(prime)));
            const auto digit =
                SearchSteps(one.Power(FromBig(period / ToBig(prime))), prime, rest.c);
            steps += radix * ToBig(digit.value_or(0));
            radix *= ToBig(prime);
        }
    }
    if (lcg.Jump(from, FromBig(steps)) != to)
    {
        return {true, std::nullopt};
    }
    return {true, FromBig(steps)};
}

} // namespace ns3::stochastic
