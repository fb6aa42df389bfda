// SPDX-License-Identifier: GPL-2.0-only

#include "processor-sharing.h"

namespace ns3::stochastic
{

class ProcessorSharing::NextDeparture : public Alarm
{
  public:
    explicit NextDeparture(ProcessorSharing& owner)
        : Alarm(owner.GetContext()),
          m_owner(owner)
    {
    }

  private:
    void Ring(int64_t now) override
    {
        m_owner.Depart(now);
    }

    ProcessorSharing& m_owner;
};

ProcessorSharing::ProcessorSharing(Mm1QueueApplication& station)
    : Discipline(station),
      m_alarm(Create<NextDeparture>(*this))
{
}

void
ProcessorSharing::Add(const Ticket& ticket)
{
    m_admitted.push(ticket);
}

Discipline::Move
ProcessorSharing::MakeMove(int64_t now)
{
    AdvanceTo(now);
    if (m_gaps.empty())
    {
        m_gaps.push_back(m_visits.size());
        m_visits.emplace_back();
    }
    const size_t place = m_gaps.back();
    m_gaps.pop_back();
    const Visit& visit = m_visits[place] = Start(m_admitted.front(), now);
    m_admitted.pop();
    m_shares.push_back({m_served + static_cast<double>(visit.service), visit.id, place});
    std::push_heap(m_shares.begin(), m_shares.end());
    Plan(now);
    return {Move::START, &visit};
}

void
ProcessorSharing::Depart(int64_t now)
{
    AdvanceTo(now);
    std::pop_heap(m_shares.begin(), m_shares.end());
    m_gaps.push_back(m_shares.back().place);
    m_shares.pop_back();
    Plan(now);
    Finish(m_visits[m_gaps.back()], now);
}

void
ProcessorSharing::AdvanceTo(int64_t now)
{
    m_served += static_cast<double>(now - m_now) / m_slowness;
    m_now = now;
    // The origin follows, or the marks would lose their last digits in a long run. That takes
    // O(n), and so it waits for more than n other steps.
    if (m_shares.empty() || ++m_advances > 16 * m_shares.size())
    {
        for (Share& share : m_shares)
        {
            share.mark -= m_served;
        }
        std::make_heap(m_shares.begin(), m_shares.end()); // rounding can make ties
        m_served = 0;
        m_advances = 0;
    }
}

void
ProcessorSharing::Plan(int64_t now)
{
    if (m_shares.empty())
    {
        return;
    }
    m_slowness = std::max(1.0, static_cast<double>(m_shares.size()) / GetServers());
    const double delay = std::max(0.0, m_shares.front().mark - m_served) * m_slowness;
    m_alarm->Set(now, DelaySampler::RoundDelay(delay, now));
}

void
ProcessorSharing::Halt()
{
    m_alarm->Cancel();
}

void
ProcessorSharing::NotifyServers(int64_t now)
{
    AdvanceTo(now);
    Plan(now);
}

bool
ProcessorSharing::Delays() const
{
    return true;
}

uint32_t
ProcessorSharing::CountBusy(uint32_t jobs) const
{
    return std::min(jobs, GetServers());
}

} // namespace ns3::stochastic
