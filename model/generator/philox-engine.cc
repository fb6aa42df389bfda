// SPDX-License-Identifier: GPL-2.0-only

#include "built-in-generators.h"

#include <array>

namespace ns3::stochastic
{
namespace
{

/// Philox4x64-10 (Salmon, Moraes, Dror and Shaw, 2011): a counter from 0, enciphered under the
/// seed. Seed N gives the sequence of C++26's std::philox4x64(N).
class PhiloxEngine final : public Engine
{
  public:
    explicit PhiloxEngine(Uint128 key)
        : m_key(key)
    {
    }

    double Next() override
    {
        if (m_used == m_block.size())
        {
            Encipher(m_counter++);
            m_used = 0;
        }
        return TopBitsToUniform(m_block[m_used++]);
    }

    double GetStep() const override
    {
        return 0x1p-53;
    }

  private:
    static uint64_t Low(Uint128 x)
    {
        return static_cast<uint64_t>(x);
    }

    static uint64_t High(Uint128 x)
    {
        return static_cast<uint64_t>(x >> 64U);
    }

    void Encipher(Uint128 counter)
    {
        std::array<uint64_t, 4> x{Low(counter), High(counter), 0, 0};
        uint64_t key0 = Low(m_key);
        uint64_t key1 = High(m_key);
        for (int round = 0; round < 10; ++round)
        {
            const Uint128 p = Uint128{0xd2e7470ee14c6c93} * x[0];
            const Uint128 q = Uint128{0xca5a826395121157} * x[2];
            x = {High(q) ^ x[1] ^ key0, Low(q), High(p) ^ x[3] ^ key1, Low(p)};
            key0 += 0x9e3779b97f4a7c15;
            key1 += 0xbb67ae8584caa73b;
        }
        m_block = x;
    }

    Uint128 m_key;
    Uint128 m_counter{0};
    std::array<uint64_t, 4> m_block{};
    size_t m_used{m_block.size()};
};

} // namespace

Generator
DescribePhilox(SpecFields& fields)
{
    Generator generator = fields.MakeGenerator(0, ~Uint128{0});
    generator.period = "1361129467683753853853498429727072845824"; // 2^128 blocks of four
    generator.log2Period = 130;
    generator.make = [seed = generator.seed](StreamKey key) {
        return std::make_unique<PhiloxEngine>(seed.value_or(key.Next128()));
    };
    return generator;
}

} // namespace ns3::stochastic
