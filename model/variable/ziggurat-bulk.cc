// SPDX-License-Identifier: GPL-2.0-only

#include "ziggurat-bulk.h"

#include "../generator/avx2-vectors.h"

namespace ns3::stochastic
{
namespace
{

#ifdef __x86_64__

using Table = ZigguratTable;

/// @return the core and the unit of one word's layer, and then those of another's
[[gnu::target("avx2")]] inline __m256d
LoadLayers(const Table& table, uint64_t first, uint64_t second)
{
    constexpr unsigned SHIFT = 64 - Table::LAYER_BITS;
    return _mm256_set_m128d(_mm_load_pd(&table.layers[second >> SHIFT].core),
                            _mm_load_pd(&table.layers[first >> SHIFT].core));
}

/// AVX2 cannot convert 64-bit integers, so a position becomes the last digits of 2^52, which is
/// then taken off. Flipping the sign bit makes it positive meanwhile. All of that is exact.
template <typename Shape>
[[gnu::target("avx2")]] inline Doubles
ReadPositions(Words words)
{
    constexpr uint64_t TWO_TO_52 = 0x4330000000000000; // its bits
    constexpr uint64_t RANGE = uint64_t{1} << Table::POSITION_BITS;
    constexpr uint64_t SIGN = Shape::SIGN_BITS * RANGE / 2;
    const Words even = (words >> (64 - Table::LAYER_BITS - Table::POSITION_BITS)) & (RANGE - 2);
    return reinterpret_cast<Doubles>(even ^ (TWO_TO_52 | SIGN | 1U)) - (0x1p52 + SIGN);
}

/// Converts all the @p words. @return a bit for each, from the lowest: 1 if it is outside a core
template <typename Shape>
[[gnu::target("avx2")]] uint32_t
ConvertWithAvx2(CoreConverter<Shape> converter, const Lcg128Block& words, double* values)
{
    static_assert(LCG128_BLOCK <= 32);
    uint32_t outside = 0;
#pragma GCC unroll 8
    for (size_t k = 0; k < LCG128_BLOCK; k += LANES)
    {
        // Two loads for each pair of layers are faster than AVX2's gather.
        const __m256d even = LoadLayers(Shape::TABLE, words[k], words[k + 2]);
        const __m256d odd = LoadLayers(Shape::TABLE, words[k + 1], words[k + 3]);
        const Doubles cores = _mm256_unpacklo_pd(even, odd);
        const Doubles units = _mm256_unpackhi_pd(even, odd);
        const Doubles positions = ReadPositions<Shape>(LoadWords(&words[k]));
        const Doubles distances =
            Shape::SIGN_BITS ? _mm256_andnot_pd(_mm256_set1_pd(-0.0), positions) : positions;
        _mm256_storeu_pd(values + k, converter.shift + positions * units * converter.scale);
        const uint32_t lanes = _mm256_movemask_pd(_mm256_cmp_pd(distances, cores, _CMP_GE_OQ));
        outside |= lanes << k;
    }
    return outside;
}

#endif // __x86_64__

} // namespace

template <typename Shape>
size_t
CoreConverter<Shape>::DrawRun(Uint128& state,
                              double* values,
                              size_t count,
                              [[maybe_unused]] Instructions instructions) const
{
    size_t done = 0;
#ifdef __x86_64__
    for (; instructions == Instructions::AVX2 && count - done >= LCG128_BLOCK; done += LCG128_BLOCK)
    {
        Lcg128Block words;
        PeekLcg128(state, words, instructions);
        if (const uint32_t outside = ConvertWithAvx2(*this, words, values + done))
        {
            const size_t inside = __builtin_ctz(outside);
            state = SkipLcg128(state, inside);
            return done + inside;
        }
        state = SkipLcg128(state, LCG128_BLOCK);
    }
#endif
    Uint128 local = state; // which the compiler may keep in registers
    while (done < count && ConvertLcg128Word(local, values[done], *this))
    {
        ++done;
    }
    state = local;
    return done;
}

template struct CoreConverter<ExponentialShape>;
template struct CoreConverter<NormalShape>;

} // namespace ns3::stochastic
