// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-integer.h"

#include "big-integer.h"

#include <algorithm>
#include <cctype>
#include <optional>
#include <stdexcept>
#include <string_view>

namespace ns3::stochastic
{
namespace
{

/// Keeps a text such as 9^9999999 from filling the memory.
constexpr unsigned MAX_BITS = 512;

/// Reads `term {(+|-) term}`, where a term is `digits`, `digits^digits` or `digits e digits`.
class IntegerReader
{
  public:
    explicit IntegerReader(std::string_view text)
        : m_rest(text)
    {
    }

    std::optional<BigInteger> Read()
    {
        BigInteger sum = Term();
        while (m_valid && !AtEnd())
        {
            if (Take("+"))
            {
                sum += Term();
            }
            else if (Take("-"))
            {
                sum -= Term();
            }
            else
            {
                m_valid = false;
            }
        }
        if (!m_valid || sum < 0 || TooLarge(sum))
        {
            return std::nullopt;
        }
        return sum;
    }

  private:
    static bool TooLarge(const BigInteger& value)
    {
        return value != 0 && msb(value) > MAX_BITS;
    }

    bool AtEnd()
    {
        m_rest.remove_prefix(std::min(m_rest.find_first_not_of(' '), m_rest.size()));
        return m_rest.empty();
    }

    bool Take(std::string_view token)
    {
        if (AtEnd() || m_rest.substr(0, token.size()) != token)
        {
            return false;
        }
        m_rest.remove_prefix(token.size());
        return true;
    }

    BigInteger Digits()
    {
        const std::string_view digits =
            Take("0x") || Take("0X") ? "0123456789abcdef" : "0123456789";
        BigInteger value = 0;
        bool any = false;
        for (; !m_rest.empty() && !TooLarge(value); m_rest.remove_prefix(1))
        {
            const auto digit =
                digits.find(static_cast<char>(std::tolower(static_cast<unsigned char>(m_rest[0]))));
            if (digit == std::string_view::npos)
            {
                break;
            }
            value = value * digits.size() + digit;
            any = true;
        }
        m_valid = m_valid && any && !TooLarge(value);
        return value;
    }

    BigInteger Power(const BigInteger& base)
    {
        const BigInteger exponent = Digits();
        m_valid = m_valid && exponent <= MAX_BITS;
        BigInteger power = 1;
        for (unsigned i = 0; m_valid && i < exponent; ++i)
        {
            power *= base;
            m_valid = !TooLarge(power);
        }
        return power;
    }

    BigInteger Term()
    {
        BigInteger value = Digits();
        if (Take("^") || Take("**"))
        {
            return Power(value);
        }
        if (Take("e") || Take("E"))
        {
            Take("+");
            return value * Power(10);
        }
        return value;
    }

    std::string_view m_rest;
    bool m_valid{true};
};

} // namespace

std::string
ToString(Uint128 value)
{
    return ToBig(value).str();
}

Uint128
Gcd(Uint128 a, Uint128 b)
{
    while (b != 0)
    {
        a %= b;
        std::swap(a, b);
    }
    return a;
}

BigInteger
ParseBigInteger(const std::string& name, const std::string& text)
{
    const auto value = IntegerReader(text).Read();
    if (!value)
    {
        throw std::invalid_argument(
            name + "=" + text +
            ": must be a whole number from 0 to 2^512, such as 16807, 0x41a7 or 2^31-1");
    }
    return *value;
}

Uint128
ParseInteger(const std::string& name, const std::string& text, Uint128 min, Uint128 max)
{
    const auto value = IntegerReader(text).Read();
    if (!value || *value < ToBig(min) || *value > ToBig(max))
    {
        throw std::invalid_argument(name + "=" + text + ": must be a whole number from " +
                                    ToString(min) + " to " + ToString(max));
    }
    return FromBig(*value);
}

double
Modulus::ToDouble() const
{
    return m_max + 1 == 0 ? 0x1p128 : static_cast<double>(m_max + 1);
}

std::string
Modulus::ToString() const
{
    const BigInteger m = ToBig(*this);
    return IsPowerOfTwo() && m > 1024 ? "2^" + std::to_string(msb(m)) : m.str();
}

} // namespace ns3::stochastic
