// SPDX-License-Identifier: GPL-2.0-only

// The state k steps after x is a_k x + c_k. With a table of these, no state in a block waits for
// the one before it, and a vector register can compute four.

#include "lcg128-bulk.h"

#include "avx2-vectors.h"

#include <algorithm>
#include <utility>

namespace ns3::stochastic
{
namespace
{

struct Jump
{
    Uint128 a;
    Uint128 c;
};

/// By the number of steps.
constexpr auto JUMPS = [] {
    std::array<Jump, LCG128_BLOCK + 1> jumps{{{1, 0}}};
    for (size_t k = 0; k < LCG128_BLOCK; ++k)
    {
        jumps[k + 1] = {jumps[k].a * LCG128.a, LCG128.Step(jumps[k].c)};
    }
    return jumps;
}();

uint64_t
GetWord(Uint128 state, size_t steps)
{
    return static_cast<uint64_t>((JUMPS[steps].a * state + JUMPS[steps].c) >> 64U);
}

#ifdef __x86_64__

// AVX2 multiplies 32 bits by 32, so the numbers are taken apart into four digits of that size.

/// The jumps of LANES consecutive states, lowest digit first.
struct alignas(Words) JumpDigits
{
    std::array<std::array<uint64_t, LANES>, 4> a;
    std::array<std::array<uint64_t, LANES>, 3> c; //!< the last holds two digits
};

constexpr auto JUMP_DIGITS = [] {
    std::array<JumpDigits, LCG128_BLOCK / LANES> groups{};
    for (size_t k = 0; k < LCG128_BLOCK; ++k)
    {
        const Jump& jump = JUMPS[k + 1];
        JumpDigits& group = groups[k / LANES];
        for (size_t digit = 0; digit < group.a.size(); ++digit)
        {
            group.a[digit][k % LANES] = static_cast<uint32_t>(jump.a >> (32 * digit));
        }
        group.c[0][k % LANES] = static_cast<uint32_t>(jump.c);
        group.c[1][k % LANES] = static_cast<uint32_t>(jump.c >> 32U);
        group.c[2][k % LANES] = static_cast<uint64_t>(jump.c >> 64U);
    }
    return groups;
}();

/// @return the products with the low 32 bits of @p x
[[gnu::target("avx2")]] inline Words
Multiply(const std::array<uint64_t, LANES>& digits, Words x)
{
    return reinterpret_cast<Words>(
        _mm256_mul_epu32(reinterpret_cast<__m256i>(LoadWords(digits.data())),
                         reinterpret_cast<__m256i>(x)));
}

[[gnu::target("avx2")]] inline void
Store(Words words, uint64_t* to)
{
    std::memcpy(to, &words, sizeof words);
}

/// TopBitsToUniform(). AVX2 cannot convert 64-bit integers, so 52 bits become the fraction of a
/// number in [1, 2), and the 53rd is added afterwards. Both steps are exact.
[[gnu::target("avx2")]] inline void
Store(Words words, double* to)
{
    constexpr uint64_t ONE = 0x3ff0000000000000;       // the bits of 1.0
    constexpr uint64_t LAST_STEP = 0x3ca0000000000000; // and of 2^-53
    const auto hasLastBit = reinterpret_cast<Words>((words & 0x800U) == 0x800U);
    const Doubles uniforms = (reinterpret_cast<Doubles>((words >> 12U) | ONE) - 1.0) +
                             reinterpret_cast<Doubles>(hasLastBit & LAST_STEP);
    std::memcpy(to, &uniforms, sizeof uniforms);
}

/// Long multiplication. Of the two low columns only the carries count, and no sum there overflows.
template <typename Output>
[[gnu::target("avx2")]] void
PeekWithAvx2(Uint128 state, Output* block)
{
    const Words x0 = Words{} + static_cast<uint64_t>(state);
    const Words x1 = x0 >> 32U;
    const Words x2 = Words{} + static_cast<uint64_t>(state >> 64U);
    const Words x3 = x2 >> 32U;
    for (const auto& [a, c] : JUMP_DIGITS)
    {
        const Words column0 = Multiply(a[0], x0) + LoadWords(c[0].data());
        const Words part1 = Multiply(a[0], x1) + LoadWords(c[1].data()) + (column0 >> 32U);
        const Words column1 = Multiply(a[1], x0) + (part1 & UINT32_MAX);
        const Words column2 = Multiply(a[0], x2) + Multiply(a[1], x1) + Multiply(a[2], x0) +
                              LoadWords(c[2].data()) + (part1 >> 32U) + (column1 >> 32U);
        const Words column3 =
            Multiply(a[0], x3) + Multiply(a[1], x2) + Multiply(a[2], x1) + Multiply(a[3], x0);
        Store(column2 + (column3 << 32U), block);
        block += LANES;
    }
}

#endif // __x86_64__

} // namespace

Instructions
GetBestInstructions()
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
    {
        return Instructions::AVX2;
    }
#endif
    return Instructions::PORTABLE;
}

Uint128
SkipLcg128(Uint128 state, size_t steps)
{
    return JUMPS[steps].a * state + JUMPS[steps].c;
}

void
PeekLcg128(Uint128 state, Lcg128Block& words, [[maybe_unused]] Instructions instructions)
{
#ifdef __x86_64__
    if (instructions == Instructions::AVX2)
    {
        return PeekWithAvx2(state, words.data());
    }
#endif
    for (size_t k = 0; k < LCG128_BLOCK; ++k)
    {
        words[k] = GetWord(state, k + 1);
    }
}

void
FillLcg128(Uint128& state,
           double* uniforms,
           size_t count,
           [[maybe_unused]] Instructions instructions)
{
    for (size_t done = 0; done < count; done += LCG128_BLOCK)
    {
        const size_t wanted = std::min(LCG128_BLOCK, count - done);
        const Uint128 start = std::exchange(state, SkipLcg128(state, wanted));
#ifdef __x86_64__
        if (instructions == Instructions::AVX2 && wanted == LCG128_BLOCK)
        {
            PeekWithAvx2(start, uniforms + done);
            continue;
        }
#endif
        for (size_t k = 0; k < wanted; ++k)
        {
            uniforms[done + k] = TopBitsToUniform(GetWord(start, k + 1));
        }
    }
}

} // namespace ns3::stochastic
