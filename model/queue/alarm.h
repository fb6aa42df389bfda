// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ALARM_H
#define STOCHASTIC_ALARM_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "stochastic-delay-sampler.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * An event that is used again and again, and whose time can be moved. Nothing is allocated or
 * cancelled for that: an alarm that wakes too early goes back to sleep. Times are in time steps.
 */
class Alarm : public EventImpl
{
  public:
    /// The time of an alarm that is off.
    static constexpr int64_t NEVER = DelaySampler::NEVER;

    /// @param context the node in which it rings
    explicit Alarm(uint32_t context)
        : m_context(context)
    {
    }

    /// Makes it ring after @p delay, and at no time that was set before.
    void Set(int64_t now, int64_t delay)
    {
        m_due = now + std::min(delay, NEVER - now);
        if (m_due < m_nextWaking)
        {
            if (m_nextWaking != NEVER)
            {
                m_laterWakings.push_back(m_nextWaking);
            }
            m_nextWaking = m_due;
            Ref(); // for the simulator
            Simulator::ScheduleWithContext(m_context, TimeStep(delay), this);
        }
    }

    /// @return when it will ring
    int64_t GetDue() const
    {
        return m_due;
    }

  private:
    /// Called at the time that was set last.
    virtual void Ring(int64_t now) = 0;

    void Notify() final
    {
        const int64_t now = m_nextWaking;
        m_nextWaking = NEVER;
        if (!m_laterWakings.empty())
        {
            m_nextWaking = m_laterWakings.back();
            m_laterWakings.pop_back();
        }
        if (m_due > now)
        {
            Set(now, m_due - now);
            return;
        }
        m_due = NEVER;
        Ring(now);
    }

    uint32_t m_context;                  //!< see the constructor
    int64_t m_due{NEVER};                //!< see GetDue()
    int64_t m_nextWaking{NEVER};         //!< the first time at which the simulator holds this event
    std::vector<int64_t> m_laterWakings; //!< the others, the latest first
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_ALARM_H
