// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_RADIX_SCHEDULER_H
#define STOCHASTIC_RADIX_SCHEDULER_H

/**
 * @file
 * @ingroup stochastic-scheduler
 */

#include "ns3/scheduler.h"
#include "ns3/stochastic-integer.h"

#include <memory>
#include <vector>

namespace ns3
{

namespace stochastic
{
class RadixBuckets;
}

/**
 * @ingroup stochastic-scheduler
 * An event queue built for speed, in MapScheduler's order.
 *
 * The next few events stand sorted in a short array, which is all that a small queue ever uses. The
 * rest lie unsorted in 64-way radix buckets that are split only when their turn comes, so an event
 * is moved a few times and hardly ever compared. Two heaps serve the rare cases in logarithmic
 * time: events earlier than the buckets can take, which follow a peek, and removed events, which
 * are dropped when they surface or when they have become many.
 */
class RadixScheduler : public Scheduler
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    RadixScheduler();
    ~RadixScheduler() override;

    void Insert(const Event& ev) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event& ev) override;

  private:
    /// Puts the event in its place in m_sorted.
    void InsertSorted(const Event& ev);

    /// Fills the empty m_sorted from the first bucket.
    void Refill();

    /// Drops removed events from the front. @return whether the next event is in m_early
    bool Settle();

    /// Takes the first event from m_early or m_sorted.
    Event Pop(bool early);

    /// Drops all removed events, wherever they lie.
    void Purge();

    size_t m_size{0};                                    //!< pending events, less the removed
    stochastic::Uint128 m_limit;                         //!< lower ranks are not in the buckets
    std::vector<Event> m_sorted;                         //!< the next events, the first last
    std::unique_ptr<stochastic::RadixBuckets> m_buckets; //!< the later events
    std::vector<Event> m_early;                          //!< a heap of those below their base
    std::vector<Event> m_removed;                        //!< a heap of those to be dropped
};

} // namespace ns3

#endif // STOCHASTIC_RADIX_SCHEDULER_H
