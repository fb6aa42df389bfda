// SPDX-License-Identifier: GPL-2.0-only

#include "big-integer.h"
#include "built-in-generators.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

/// Any LCG with m <= 2^64.
class NarrowLcgEngine final : public Engine
{
  public:
    NarrowLcgEngine(const Lcg& lcg, Uint128 seed)
        : m_lcg(lcg),
          m_modulus(lcg.m.ToDouble()),
          m_state(static_cast<uint64_t>(seed))
    {
    }

    double Next() override
    {
        m_state = static_cast<uint64_t>(m_lcg.Step(m_state));
        // Above 2^53 the quotient can round up to 1.
        return std::min(static_cast<double>(m_state) / m_modulus, BELOW_ONE);
    }

    double GetStep() const override
    {
        return 1 / m_modulus;
    }

  private:
    Lcg m_lcg;
    double m_modulus;
    uint64_t m_state;
};

/// Any LCG with m = 2^128.
class WideLcgEngine final : public Engine
{
  public:
    WideLcgEngine(const Lcg& lcg, Uint128 seed)
        : m_lcg(lcg),
          m_state(seed)
    {
    }

    double Next() override
    {
        m_state = m_state * m_lcg.a + m_lcg.c;
        return TopBitsToUniform(static_cast<uint64_t>(m_state >> 64U));
    }

    double GetStep() const override
    {
        return 0x1p-53;
    }

  private:
    Lcg m_lcg;
    Uint128 m_state;
};

Uint128
ParseResidue(const std::string& name, const std::string& text, const Modulus& m)
{
    return FromBig(ParseBigInteger(name, text) % ToBig(m));
}

Generator
Describe(const std::string& spec,
         const Lcg& lcg,
         const std::optional<std::string>& seedText,
         const LcgFields& names)
{
    Generator generator;
    generator.family = spec;
    generator.lcg = lcg;
    if (seedText)
    {
        generator.seed = ParseResidue(names.seed, *seedText, lcg.m);
    }
    if (lcg.c == 0 && lcg.Step(generator.seed.value_or(1)) == 0)
    {
        throw std::invalid_argument((seedText ? names.seed + "=" + *seedText + ", " : "") +
                                    names.a + "=" + ToString(lcg.a) + ", " + names.c +
                                    "=0: the sequence is all zero; without an increment, "
                                    "multiplier times seed must not be a multiple of " +
                                    lcg.m.ToString());
    }
    generator.make = [lcg, seed = generator.seed](StreamKey key) -> std::unique_ptr<Engine> {
        const Uint128 start = seed ? *seed : lcg.DeriveSeed(key);
        if (lcg.m.GetMax() > UINT64_MAX)
        {
            return std::make_unique<WideLcgEngine>(lcg, start);
        }
        return std::make_unique<NarrowLcgEngine>(lcg, start);
    };
    return generator;
}

const LcgFields&
SpecKeys()
{
    static const LcgFields keys{"m", "a", "c", "seed"};
    return keys;
}

} // namespace

Generator
MakeLcgGenerator(const LcgFields& values, const LcgFields& names)
{
    const BigInteger modulus = ParseBigInteger(names.m, values.m);
    if (modulus < 2 || (modulus > ToBig(UINT64_MAX) + 1 && modulus != ToBig(LCG128.m)))
    {
        throw std::invalid_argument(names.m + "=" + values.m +
                                    ": must be from 2 to 2^64, or 2^128");
    }
    const Modulus m(FromBig(modulus));
    const Lcg lcg{m, ParseResidue(names.a, values.a, m), ParseResidue(names.c, values.c, m)};
    return Describe("lcg:m=" + m.ToString() + ",a=" + ToString(lcg.a) + ",c=" + ToString(lcg.c),
                    lcg,
                    values.seed.empty() ? std::nullopt : std::optional(values.seed),
                    names);
}

Generator
DescribeLcg(SpecFields& fields)
{
    const auto m = fields.Take("m");
    const auto a = fields.Take("a");
    const auto c = fields.Take("c");
    const auto seed = fields.Take("seed");
    fields.RefuseTheRest();
    if (!m || !a)
    {
        throw std::invalid_argument("lcg needs m and a, as in lcg:m=100,a=13,c=1");
    }
    return MakeLcgGenerator({*m, *a, c.value_or("0"), seed.value_or("")}, SpecKeys());
}

GeneratorFactory
NamedLcg(const Lcg& lcg)
{
    return [lcg](SpecFields& fields) {
        return Describe(fields.GetName(), lcg, fields.Take("seed"), SpecKeys());
    };
}

} // namespace ns3::stochastic
