// SPDX-License-Identifier: GPL-2.0-only

#include "built-in-generators.h"

#include <algorithm>
#include <random>

namespace ns3::stochastic
{
namespace
{

/// Matsumoto and Nishimura's Mersenne Twister, with u = x / 2^32. The C++ standard fixes both
/// the engine and std::seed_seq bit for bit.
class Mt19937Engine final : public Engine
{
  public:
    template <typename Seed>
    explicit Mt19937Engine(Seed& seed)
        : m_engine(seed)
    {
    }

    double Next() override
    {
        return static_cast<uint32_t>(m_engine()) * GetStep();
    }

    double GetStep() const override
    {
        return 0x1p-32;
    }

  private:
    std::mt19937 m_engine;
};

} // namespace

Generator
DescribeMt19937(SpecFields& fields)
{
    Generator generator = fields.MakeGenerator(0, UINT32_MAX);
    generator.period = "2^19937-1";
    generator.log2Period = 19937;
    generator.make = [seed = generator.seed](StreamKey key) {
        if (seed)
        {
            const auto word = static_cast<uint32_t>(*seed);
            return std::make_unique<Mt19937Engine>(word);
        }
        // One 32-bit seed would repeat among some 10^5 streams.
        std::array<uint32_t, 8> words{};
        std::generate(words.begin(), words.end(), [&key] {
            return static_cast<uint32_t>(key.Next64());
        });
        std::seed_seq sequence(words.begin(), words.end());
        return std::make_unique<Mt19937Engine>(sequence);
    };
    return generator;
}

} // namespace ns3::stochastic
