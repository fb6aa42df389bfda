// SPDX-License-Identifier: GPL-2.0-only

#include "checked-suite.h"

#include "ns3/map-scheduler.h"
#include "ns3/simulator.h"

#include <random>

namespace ns3::stochastic::test
{
namespace
{

using Event = Scheduler::Event;

/// A scheduler and MapScheduler, given the same operations.
class Shadowed
{
  public:
    explicit Shadowed(const std::string& type)
        : m_tested(ObjectFactory(type).Create<Scheduler>())
    {
    }

    void Insert(const Event& event)
    {
        m_tested->Insert(event);
        m_oracle->Insert(event);
        m_places[event.key.m_uid] = m_pending.size();
        m_pending.push_back(event);
    }

    Event RemoveAt(size_t index)
    {
        const Event event = m_pending[index];
        m_tested->Remove(event);
        m_oracle->Remove(event);
        return Forget(event);
    }

    Event RemoveNext()
    {
        return Forget(Agree(m_tested->RemoveNext(), m_oracle->RemoveNext()));
    }

    Event PeekNext() const
    {
        return Agree(m_tested->PeekNext(), m_oracle->PeekNext());
    }

    size_t GetSize() const
    {
        if (m_tested->IsEmpty() != m_oracle->IsEmpty())
        {
            throw std::logic_error("IsEmpty differs");
        }
        return m_pending.size();
    }

  private:
    static Event Agree(const Event& event, const Event& expected)
    {
        if (event.key.m_uid != expected.key.m_uid || event.key.m_ts != expected.key.m_ts ||
            event.key.m_context != expected.key.m_context)
        {
            throw std::logic_error("event " + std::to_string(event.key.m_uid) + " came before " +
                                   std::to_string(expected.key.m_uid));
        }
        return event;
    }

    Event Forget(const Event& event)
    {
        const size_t place = m_places.at(event.key.m_uid);
        m_pending[place] = m_pending.back();
        m_places[m_pending[place].key.m_uid] = place;
        m_pending.pop_back();
        return event;
    }

    Ptr<Scheduler> m_tested;
    Ptr<Scheduler> m_oracle{CreateObject<MapScheduler>()};
    std::vector<Event> m_pending;
    std::map<uint32_t, size_t> m_places;
};

/// @param bits the delays have up to this many; few give heavy ties
/// @param tidy whether uids rise and times never go back, as under Simulator
/// @return the events that came out in order
size_t
Stress(const std::string& type, unsigned bits, bool tidy, std::mt19937_64& random)
{
    Shadowed queue(type);
    uint64_t now = 0;
    uint32_t count = 0;
    size_t compared = 0;
    const auto insert = [&](uint64_t time) {
        ++count;
        queue.Insert({nullptr, {time, tidy ? count : count * 2654435761U, count}});
    };
    for (const size_t target : {5, 3000, 0, 60, 1, 700, 0})
    {
        for (int step = 0; step < 2000 || queue.GetSize() != target; ++step)
        {
            const uint64_t choice = random() % 100;
            if (queue.GetSize() == 0 || choice < (queue.GetSize() < target ? 55 : 15))
            {
                const uint64_t delay =
                    (random() >> (64 - bits)) >> (random() % 2 == 0 ? 0 : random() % bits);
                insert(tidy || random() % 20 != 0 ? now + std::min(delay, UINT64_MAX - now)
                                                  : delay);
            }
            else if (choice < 65)
            {
                const uint64_t next = queue.PeekNext().key.m_ts;
                if (choice % 8 == 0 && next > now)
                {
                    insert(now + random() % (next - now));
                }
            }
            else if (choice < 78)
            {
                const Event removed = queue.RemoveAt(random() % queue.GetSize());
                if (!tidy && choice % 2 == 0)
                {
                    queue.Insert(removed);
                }
            }
            else
            {
                now = queue.RemoveNext().key.m_ts;
                ++compared;
            }
        }
    }
    return compared;
}

void
AgainstMap(Check& check)
{
    std::mt19937_64 random(1);
    for (const std::string type : {"ns3::SplayScheduler", "ns3::RadixScheduler"})
    {
        for (const unsigned bits : {1, 3, 10, 31, 50, 64})
        {
            for (const bool tidy : {true, false})
            {
                check.True(Stress(type, bits, tidy, random) > 1000, type);
            }
        }
    }
}

void
ReferenceOrder(Check& check)
{
    for (const std::string type : {"ns3::SplayScheduler", "ns3::RadixScheduler"})
    {
        const auto scheduler = ObjectFactory(type).Create<Scheduler>();
        for (const uint32_t time : {1, 4, 2, 5, 6, 7, 3})
        {
            scheduler->Insert({nullptr, {time, time, 0}});
        }
        scheduler->Remove({nullptr, {5, 5, 0}});
        std::string order;
        while (!scheduler->IsEmpty())
        {
            order += std::to_string(scheduler->RemoveNext().key.m_ts);
        }
        check.Equal(order, "123467", type);
    }
}

/// Recursion would overflow the stack here, and quadratic work would never end.
void
AMillionTies(Check& check)
{
    constexpr uint32_t COUNT = 1000000;
    for (const std::string type : {"ns3::SplayScheduler", "ns3::RadixScheduler"})
    {
        const auto scheduler = ObjectFactory(type).Create<Scheduler>();
        for (uint32_t uid = 0; uid < 2 * COUNT; ++uid)
        {
            scheduler->Insert({nullptr, {7, uid, 0}});
        }
        for (uint32_t i = 0; i < COUNT; ++i)
        {
            scheduler->Remove({nullptr, {7, 2 * (COUNT - 1 - i), 0}});
        }
        uint32_t uid = 1;
        for (; uid < COUNT && scheduler->RemoveNext().key.m_uid == uid; uid += 2)
        {
        }
        check.Equal(uid, COUNT + 1, type);
    }
}

void
Note(std::vector<int>* order, int event)
{
    order->push_back(event);
}

void
ChangeInMidRun(Check& check)
{
    const auto play = [](const std::vector<std::string>& types) {
        std::mt19937 random(1);
        std::vector<int> order;
        for (const auto& type : types)
        {
            Simulator::SetScheduler(ObjectFactory("ns3::" + type + "Scheduler"));
            for (int i = 0; i < 2000; ++i)
            {
                const EventId id = Simulator::Schedule(Seconds(random() % 100), &Note, &order, i);
                if (i % 5 == 0)
                {
                    Simulator::Remove(id);
                }
            }
            Simulator::Stop(Seconds(30));
            Simulator::Run();
        }
        Simulator::Destroy();
        return order;
    };
    check.True(play({"Radix", "Splay", "Radix", "Map"}) == play({"Map", "Map", "Map", "Map"}),
               "the same order");
}

const Suite SUITE("stochastic-scheduler",
                  {{"against MapScheduler", AgainstMap},
                   {"reference order", ReferenceOrder},
                   {"a million ties", AMillionTies},
                   {"change in mid-run", ChangeInMidRun}});

} // namespace
} // namespace ns3::stochastic::test
