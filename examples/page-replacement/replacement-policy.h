// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_REPLACEMENT_POLICY_H
#define STOCHASTIC_REPLACEMENT_POLICY_H

#include "memory-trace.h"

#include <memory>
#include <string>

namespace ns3::stochastic::paging
{

struct PagingCounts
{
    uint64_t accesses{0};
    uint64_t pageFaults{0};
    uint64_t diskWrites{0}; //!< pages still dirty at the end are not written
};

/// A memory under one replacement algorithm. Its frames fill in order, from 0.
class Pager
{
  public:
    virtual ~Pager() = default;

    /// Plays the next block of the trace.
    virtual void Play(const Accesses& block) = 0;

    virtual PagingCounts GetCounts() const = 0;
};

/**
 * @param algorithm one of
 *   - lru: evicts the page that was used longest ago. There are no ties.
 *   - clock: a use, the loading too, sets a page's bit. The hand clears set bits, evicts the first
 *     page without one, and moves past it.
 *   - clock-flush: the same, but the hand passes over dirty pages. After a whole turn without a
 *     victim it writes out all dirty pages, and goes on.
 *   - aging: after every @p refresh accesses, each page's bit is shifted into its 8-bit counter
 *     from the left. It evicts the page with the least bit and then counter; among those, a clean
 *     one, and then the lowest frame.
 * @param frames at least 1
 */
std::unique_ptr<Pager> MakePager(const std::string& algorithm, uint32_t frames, uint64_t refresh);

/// Belady's algorithm, which needs the whole trace: it evicts the page whose next use is furthest
/// away. Among pages that are never used again it takes a clean one, and then the lowest frame.
class OptimalPaging
{
  public:
    /// The most accesses that it can hold, at 12 bytes each.
    static constexpr uint64_t MAX_ACCESSES = UINT32_MAX - 2;

    /// Keeps the next block of the trace.
    void Append(const Accesses& block);

    /// Plays all that has been kept.
    PagingCounts Play(uint32_t frames);

  private:
    Accesses m_trace;
    std::vector<uint32_t> m_nextUse;
};

} // namespace ns3::stochastic::paging

#endif // STOCHASTIC_REPLACEMENT_POLICY_H
