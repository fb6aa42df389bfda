// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_RADIX_BUCKETS_H
#define STOCHASTIC_RADIX_BUCKETS_H

/**
 * @file
 * @ingroup stochastic-scheduler
 */

#include "ns3/scheduler.h"
#include "ns3/stochastic-integer.h"

#include <algorithm>
#include <array>
#include <deque>
#include <utility>

namespace ns3::stochastic
{

/// Time and uid as one 96-bit number, so that ties need no handling of their own.
inline Uint128
RankOf(const Scheduler::Event& event)
{
    return (Uint128{event.key.m_ts} << 32U) | event.key.m_uid;
}

/**
 * The unsorted part of RadixScheduler. An event lies in the bucket for the highest base-64 digit
 * in which its rank differs from the base, and for its value of that digit. All buckets of a lower
 * level come before those of a higher one, so the first bucket is found by two bit scans.
 *
 * Buckets are lists of chunks from one pool, so memory follows the events, wherever they lie.
 */
class RadixBuckets
{
  public:
    /// Above every rank.
    static constexpr Uint128 END = Uint128{1} << 96U;

    bool IsEmpty() const
    {
        return m_usedLevels == 0;
    }

    /// No event in the buckets ranks below this.
    Uint128 GetBase() const
    {
        return m_base;
    }

    /// Only while empty.
    void ResetBase()
    {
        m_base = 0;
    }

    /// @param rank the event's, which is at least the base
    void Push(const Scheduler::Event& event, Uint128 rank)
    {
        const Uint128 difference = rank ^ m_base;
        const auto high = static_cast<uint64_t>(difference >> 32U);
        const unsigned bit = high != 0
                                 ? 95 - __builtin_clzll(high)
                                 : 63 - __builtin_clzll(static_cast<uint64_t>(difference) | 1U);
        const unsigned level = bit / DIGIT_BITS;
        const unsigned digit = static_cast<unsigned>(rank >> (level * DIGIT_BITS)) % WAYS;
        m_usedLevels |= 1U << level;
        m_usedDigits[level] |= uint64_t{1} << digit;

        Bucket& bucket = m_buckets[level][digit];
        const size_t slot = bucket.size++ % CHUNK_EVENTS;
        if (slot == 0)
        {
            bucket.newest = TakeChunk(bucket.newest);
        }
        bucket.newest->events[slot] = event;
        bucket.earliest = std::min(bucket.earliest, event.key.m_ts);
    }

    /**
     * Splits the first bucket until it has at most @p most events, and hands those to @p take.
     * @return the rank below which the buckets are now empty
     */
    template <typename Take>
    Uint128 PopFirst(size_t most, Take take)
    {
        while (true)
        {
            const unsigned level = __builtin_ctz(m_usedLevels);
            const unsigned digit = __builtin_ctzll(m_usedDigits[level]);
            const Bucket bucket = Detach(level, digit);
            const unsigned shift = level * DIGIT_BITS;
            const Uint128 start = ((m_base >> shift) / WAYS * WAYS + digit) << shift;
            // Starting from the earliest time skips the digits that the whole bucket shares.
            m_base = std::max(start, Uint128{bucket.earliest} << 32U);
            if (bucket.size <= most || level == 0)
            {
                Drain(bucket, take);
                return IsEmpty() ? END : start + (Uint128{1} << shift);
            }
            // These events will soon be invoked, and have long been out of the cache.
            const bool soon = bucket.size <= PREFETCHED_EVENTS;
            Drain(bucket, [this, soon](const Scheduler::Event& event) {
                if (soon)
                {
                    __builtin_prefetch(event.impl);
                }
                Push(event, RankOf(event));
            });
        }
    }

    /// Drops the events for which @p unwanted is true.
    template <typename Predicate>
    void RemoveIf(Predicate unwanted)
    {
        for (unsigned level = 0; level < LEVELS; ++level)
        {
            for (uint64_t digits = m_usedDigits[level]; digits != 0; digits &= digits - 1)
            {
                Drain(Detach(level, __builtin_ctzll(digits)), [&](const Scheduler::Event& event) {
                    if (!unwanted(event))
                    {
                        Push(event, RankOf(event));
                    }
                });
            }
        }
    }

  private:
    static constexpr unsigned DIGIT_BITS = 6;
    static constexpr unsigned WAYS = 1U << DIGIT_BITS;
    static constexpr unsigned LEVELS = 96 / DIGIT_BITS;
    static constexpr size_t CHUNK_EVENTS = 32;
    static constexpr size_t PREFETCHED_EVENTS = 2048;

    struct Chunk
    {
        Chunk* older;
        std::array<Scheduler::Event, CHUNK_EVENTS> events;
    };

    /// Every chunk but the newest is full.
    struct Bucket
    {
        Chunk* newest{nullptr};
        size_t size{0};
        uint64_t earliest{UINT64_MAX};
    };

    Chunk* TakeChunk(Chunk* older)
    {
        Chunk* chunk = m_free ? std::exchange(m_free, m_free->older) : &m_pool.emplace_back();
        chunk->older = older;
        return chunk;
    }

    Bucket Detach(unsigned level, unsigned digit)
    {
        m_usedDigits[level] &= ~(uint64_t{1} << digit);
        m_usedLevels &= m_usedDigits[level] == 0 ? ~(1U << level) : ~0U;
        return std::exchange(m_buckets[level][digit], {});
    }

    /// Visits a detached bucket's events, and returns its chunks to the pool.
    template <typename Visit>
    void Drain(const Bucket& bucket, Visit visit)
    {
        size_t count = (bucket.size - 1) % CHUNK_EVENTS + 1;
        for (Chunk* chunk = bucket.newest; chunk; count = CHUNK_EVENTS)
        {
            Chunk* older = chunk->older;
            for (size_t offset = 0; older && offset < sizeof(Chunk); offset += 64)
            {
                __builtin_prefetch(reinterpret_cast<const char*>(older) + offset);
            }
            while (count > 0)
            {
                visit(chunk->events[--count]);
            }
            chunk->older = std::exchange(m_free, chunk);
            chunk = older;
        }
    }

    Uint128 m_base{0};
    unsigned m_usedLevels{0};
    std::array<uint64_t, LEVELS> m_usedDigits{};
    std::array<std::array<Bucket, WAYS>, LEVELS> m_buckets{};
    std::deque<Chunk> m_pool;
    Chunk* m_free{nullptr};
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_RADIX_BUCKETS_H
