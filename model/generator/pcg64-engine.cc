// SPDX-License-Identifier: GPL-2.0-only

#include "built-in-generators.h"

namespace ns3::stochastic
{
namespace
{

constexpr Lcg PCG64{Modulus(0),
                    MakeUint128(2549297995355413924, 4865540595714422341),
                    MakeUint128(6364136223846793005, 1442695040888963407)};

/// O'Neill's PCG XSL RR 128/64 on its default increment: seed N gives pcg-cpp's pcg64(N).
class Pcg64Engine final : public Engine
{
  public:
    explicit Pcg64Engine(Uint128 seed)
        : m_state(PCG64.Step(seed + PCG64.c))
    {
    }

    double Next() override
    {
        m_state = PCG64.Step(m_state);
        const auto folded = static_cast<uint64_t>(m_state ^ (m_state >> 64U));
        const auto turn = static_cast<unsigned>(m_state >> 122U);
        return TopBitsToUniform((folded >> turn) | (folded << (-turn % 64)));
    }

    double GetStep() const override
    {
        return 0x1p-53;
    }

  private:
    Uint128 m_state;
};

} // namespace

Generator
DescribePcg64(SpecFields& fields)
{
    Generator generator = fields.MakeGenerator(0, ~Uint128{0});
    generator.period = "340282366920938463463374607431768211456";
    generator.log2Period = 128;
    generator.make = [seed = generator.seed](StreamKey key) {
        return std::make_unique<Pcg64Engine>(seed.value_or(key.Next128()));
    };
    return generator;
}

} // namespace ns3::stochastic
