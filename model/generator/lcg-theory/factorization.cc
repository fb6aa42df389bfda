// SPDX-License-Identifier: GPL-2.0-only

#include "factorization.h"

#include "../stochastic-lcg.h"

#include <algorithm>
#include <array>
#include <vector>

namespace ns3::stochastic
{
namespace
{

/// As Miller-Rabin bases, these decide every number below 2^64.
constexpr std::array<unsigned, 12> SMALL_PRIMES{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};

/// @param n a number without a factor in SMALL_PRIMES
bool
IsPrime(Uint128 n)
{
    const Modulus m(n);
    return std::all_of(SMALL_PRIMES.begin(), SMALL_PRIMES.end(), [&](unsigned base) {
        // Square roots of base^(n-1) must stay 1 until one of them is -1.
        for (Uint128 exponent = (n - 1) / 2;; exponent /= 2)
        {
            const Uint128 power = Lcg{m, base, 0}.Power(exponent).a;
            if (power != 1 || exponent % 2 == 1)
            {
                return power == 1 || power == n - 1;
            }
        }
    });
}

/// @return a proper divisor of the composite @p n
Uint128
FindDivisor(Uint128 n)
{
    const Modulus m(n);
    for (Uint128 c = 1;; ++c)
    {
        Uint128 slow = 2;
        Uint128 fast = 2;
        Uint128 divisor = 1;
        while (divisor == 1)
        {
            slow = m.MultiplyAdd(slow, slow, c);
            fast = m.MultiplyAdd(fast, fast, c);
            fast = m.MultiplyAdd(fast, fast, c);
            divisor = Gcd(m.Subtract(slow, fast), n);
        }
        if (divisor != n)
        {
            return divisor;
        }
    }
}

} // namespace

Factorization
Factor(const Modulus& n)
{
    Uint128 rest = n.GetMax() + 1;
    if (rest == 0)
    {
        return {{2, 128}};
    }
    Factorization factors;
    for (const unsigned prime : SMALL_PRIMES)
    {
        for (; rest % prime == 0; rest /= prime)
        {
            ++factors[prime];
        }
    }
    for (std::vector<Uint128> open{rest}; !open.empty();)
    {
        const Uint128 number = open.back();
        open.pop_back();
        if (number == 1)
        {
            continue;
        }
        if (IsPrime(number))
        {
            ++factors[number];
            continue;
        }
        const Uint128 divisor = FindDivisor(number);
        open.insert(open.end(), {divisor, number / divisor});
    }
    return factors;
}

} // namespace ns3::stochastic
