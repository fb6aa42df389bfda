// SPDX-License-Identifier: GPL-2.0-only

#include "radix-scheduler.h"

#include "radix-buckets.h"

#include "ns3/assert.h"
#include "ns3/log.h"

#include <functional>

namespace ns3
{

using namespace stochastic;

namespace
{

/// A larger bucket is split rather than sorted.
constexpr size_t MAX_REFILL = 16;

/// A longer sorted array goes back into the buckets.
constexpr size_t MAX_SORTED = 48;

/// The impl only tells a removed event from a new one that was given the same time and uid.
struct Later
{
    bool operator()(const Scheduler::Event& a, const Scheduler::Event& b) const
    {
        if (a.key.m_ts != b.key.m_ts)
        {
            return a.key.m_ts > b.key.m_ts;
        }
        return a.key.m_uid != b.key.m_uid ? a.key.m_uid > b.key.m_uid
                                          : std::greater<>()(a.impl, b.impl);
    }
};

void
PushHeap(std::vector<Scheduler::Event>& heap, const Scheduler::Event& event)
{
    heap.push_back(event);
    std::push_heap(heap.begin(), heap.end(), Later());
}

void
PopHeap(std::vector<Scheduler::Event>& heap)
{
    std::pop_heap(heap.begin(), heap.end(), Later());
    heap.pop_back();
}

} // namespace

NS_LOG_COMPONENT_DEFINE("RadixScheduler");

NS_OBJECT_ENSURE_REGISTERED(RadixScheduler);

TypeId
RadixScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::RadixScheduler")
                            .SetParent<Scheduler>()
                            .SetGroupName("Stochastic")
                            .AddConstructor<RadixScheduler>();
    return tid;
}

RadixScheduler::RadixScheduler()
    : m_limit(RadixBuckets::END),
      m_buckets(std::make_unique<RadixBuckets>())
{
}

RadixScheduler::~RadixScheduler() = default;

inline void
RadixScheduler::InsertSorted(const Event& ev)
{
    m_sorted.emplace_back();
    Event* place = &m_sorted.back();
    for (; place != m_sorted.data() && Later()(ev, place[-1]); --place)
    {
        *place = place[-1];
    }
    *place = ev;
}

void
RadixScheduler::Insert(const Event& ev)
{
    NS_LOG_FUNCTION(this << ev.key.m_ts << ev.key.m_uid);
    if (m_size++ == 0 && m_removed.empty())
    {
        m_buckets->ResetBase();
        m_limit = RadixBuckets::END;
    }
    const Uint128 rank = RankOf(ev);
    if (rank >= m_limit)
    {
        m_buckets->Push(ev, rank);
    }
    else if (rank < m_buckets->GetBase())
    {
        PushHeap(m_early, ev);
    }
    else if (m_sorted.size() < MAX_SORTED)
    {
        InsertSorted(ev);
    }
    else
    {
        m_sorted.push_back(ev);
        for (const Event& event : m_sorted)
        {
            m_buckets->Push(event, RankOf(event));
        }
        m_sorted.clear();
        m_limit = m_buckets->GetBase();
    }
}

void
RadixScheduler::Refill()
{
    m_limit = m_buckets->PopFirst(MAX_REFILL, [this](const Event& event) {
        __builtin_prefetch(event.impl);
        InsertSorted(event);
    });
}

inline Scheduler::Event
RadixScheduler::Pop(bool early)
{
    const Event event = early ? m_early.front() : m_sorted.back();
    if (early)
    {
        PopHeap(m_early);
    }
    else
    {
        m_sorted.pop_back();
    }
    return event;
}

inline bool
RadixScheduler::Settle()
{
    NS_ASSERT(m_size > 0);
    while (true)
    {
        const bool early = !m_early.empty();
        if (!early && m_sorted.empty())
        {
            Refill();
        }
        if (m_removed.empty() ||
            Later()(m_removed.front(), early ? m_early.front() : m_sorted.back()))
        {
            return early;
        }
        Pop(early);
        PopHeap(m_removed);
    }
}

bool
RadixScheduler::IsEmpty() const
{
    return m_size == 0;
}

Scheduler::Event
RadixScheduler::PeekNext() const
{
    // Settling rearranges the events, but not their order.
    return const_cast<RadixScheduler*>(this)->Settle() ? m_early.front() : m_sorted.back();
}

Scheduler::Event
RadixScheduler::RemoveNext()
{
    const bool early = Settle();
    --m_size;
    return Pop(early);
}

void
RadixScheduler::Remove(const Event& ev)
{
    NS_LOG_FUNCTION(this << ev.key.m_ts << ev.key.m_uid);
    NS_ASSERT(m_size > 0);
    --m_size;
    PushHeap(m_removed, ev);
    if (m_removed.size() > m_size / 3)
    {
        Purge();
    }
}

void
RadixScheduler::Purge()
{
    std::sort(m_removed.begin(), m_removed.end(), Later());
    // Each entry drops one event, since an identical one may have been inserted since.
    std::vector<bool> used(m_removed.size());
    const auto isRemoved = [&](const Event& event) {
        auto i = static_cast<size_t>(
            std::lower_bound(m_removed.begin(), m_removed.end(), event, Later()) -
            m_removed.begin());
        while (i < used.size() && used[i] && !Later()(event, m_removed[i]))
        {
            ++i;
        }
        if (i == used.size() || Later()(event, m_removed[i]))
        {
            return false;
        }
        used[i] = true;
        return true;
    };
    m_buckets->RemoveIf(isRemoved);
    for (auto* events : {&m_sorted, &m_early})
    {
        events->erase(std::remove_if(events->begin(), events->end(), isRemoved), events->end());
    }
    std::make_heap(m_early.begin(), m_early.end(), Later());
    m_removed.clear();
}

} // namespace ns3
