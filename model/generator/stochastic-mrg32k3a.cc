// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-mrg32k3a.h"

#include "built-in-generators.h"

#include <stdexcept>
#include <vector>

namespace ns3::stochastic
{
namespace
{

using Vector = std::array<uint64_t, 3>;
using Matrix = std::array<Vector, 3>;

constexpr uint64_t A12 = 1403580;
constexpr uint64_t A13 = 810728;
constexpr uint64_t A21 = 527612;
constexpr uint64_t A23 = 1370589;

template <uint64_t M>
Vector
Apply(const Matrix& columns, const Vector& x)
{
    Vector y{};
    for (size_t j = 0; j < 3; ++j)
    {
        for (size_t i = 0; i < 3; ++i)
        {
            y[i] = (y[i] + columns[j][i] * x[j]) % M;
        }
    }
    return y;
}

/// Moves the recurrence x[n] = C0 x[n-3] + C1 x[n-2] + C2 x[n-1] mod M to the start of a stream.
template <uint64_t M, uint64_t C0, uint64_t C1, uint64_t C2>
Vector
Start(const StreamId& id)
{
    constexpr unsigned RUN_SHIFT = 76;
    constexpr unsigned STREAM_SHIFT = 127;
    static const std::vector<Matrix> powersOfTwo = [] {
        std::vector<Matrix> powers{Matrix{{{0, 0, C0}, {1, 0, C1}, {0, 1, C2}}}};
        while (powers.size() < STREAM_SHIFT + 64)
        {
            const Matrix a = powers.back();
            powers.push_back({Apply<M>(a, a[0]), Apply<M>(a, a[1]), Apply<M>(a, a[2])});
        }
        return powers;
    }();

    Vector state{id.seed, id.seed, id.seed};
    for (unsigned bit = 0; bit < 64; ++bit)
    {
        if ((id.stream >> bit) & 1U)
        {
            state = Apply<M>(powersOfTwo[STREAM_SHIFT + bit], state);
        }
        if ((id.run >> bit) & 1U)
        {
            state = Apply<M>(powersOfTwo[RUN_SHIFT + bit], state);
        }
    }
    return state;
}

} // namespace

Mrg32k3a::Mrg32k3a(const StreamId& id)
    : m_first(Start<M1, M1 - A13, A12, 0>(id)),
      m_second(Start<M2, M2 - A23, 0, A21>(id))
{
    if (id.seed == 0 || id.seed >= M2)
    {
        throw std::invalid_argument("RngSeed=" + std::to_string(id.seed) +
                                    ": must be a whole number from 1 to " + std::to_string(M2 - 1));
    }
}

double
Mrg32k3a::Next()
{
    const uint64_t x = (A12 * m_first[1] + A13 * (M1 - m_first[0])) % M1;
    const uint64_t y = (A21 * m_second[2] + A23 * (M2 - m_second[0])) % M2;
    m_first = {m_first[1], m_first[2], x};
    m_second = {m_second[1], m_second[2], y};
    return static_cast<double>(static_cast<int64_t>(x > y ? x - y : x + M1 - y)) * GetStep();
}

double
Mrg32k3a::GetStep() const
{
    return 1 / (M1 + 1.0);
}

Generator
DescribeMrg32k3a(SpecFields& fields)
{
    Generator generator = fields.MakeGenerator(1, Mrg32k3a::M2 - 1);
    // (M1^3 - 1)(M2^3 - 1) / 2
    generator.period = "3138500310241109354368945108483880589370355473753018713806";
    generator.log2Period = 191;
    if (generator.seed)
    {
        const StreamId id{static_cast<uint32_t>(*generator.seed), 0, 0};
        generator.make = [id](StreamKey) { return std::make_unique<Mrg32k3a>(id); };
    }
    return generator;
}

} // namespace ns3::stochastic
