// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-delay-sampler.h"

#include "../support/time-steps.h"

#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"

#include <cmath>
#include <iostream>
#include <utility>

namespace ns3::stochastic
{
namespace
{

constexpr uint32_t WATCHED = 100;
constexpr uint32_t MAX_ZEROS = 1000000;

} // namespace

double
GetStepsPerSecond()
{
    return CountStepsPerSecond();
}

DelaySampler::DelaySampler(const char* name)
    : m_name(name)
{
}

void
DelaySampler::Start(bool warn)
{
    m_stepsPerSecond = GetStepsPerSecond();
    m_toWatch = warn ? WATCHED : 0;
    m_watchedSteps = 0;
    m_watchedError = 0;
}

void
DelaySampler::SetContext(uint32_t context)
{
    m_context = context;
}

uint32_t
DelaySampler::GetContext() const
{
    return m_context ? *m_context : Simulator::GetContext();
}

int64_t
DelaySampler::Draw(RandomVariableStream& variable, int64_t now, bool mustAdvance)
{
    const double seconds = variable.GetValue();
    if (std::isnan(seconds) || seconds < 0)
    {
        ReportBadValue(m_name, seconds, "0 or more seconds at every draw");
    }
    const double exact = seconds * m_stepsPerSecond;
    if (m_toWatch > 0)
    {
        Watch(exact);
    }
    const int64_t steps = RoundDelay(exact, now);
    if (steps != 0)
    {
        m_zeros = 0;
        return steps;
    }
    m_zeros = std::exchange(m_lastZero, now) == now ? m_zeros + 1 : 1;
    if (mustAdvance && m_zeros == MAX_ZEROS)
    {
        ReportBadValue(m_name,
                       seconds,
                       "at least one time step now and then, or the clock never advances");
    }
    return 0;
}

Time
DelaySampler::Schedule(RandomVariableStream& variable,
                       const Time& now,
                       const Ptr<EventImpl>& event,
                       bool mustAdvance)
{
    const int64_t steps = Draw(variable, now.GetTimeStep(), mustAdvance);
    if (steps == NEVER)
    {
        return Time::Max();
    }
    const Time delay = TimeStep(steps);
    Simulator::ScheduleWithContext(GetContext(), delay, GetPointer(event));
    return now + delay;
}

void
DelaySampler::Watch(double steps)
{
    m_watchedSteps += steps;
    m_watchedError += std::abs(steps - std::rint(steps));
    if (--m_toWatch == 0 && m_watchedSteps < LEAST_MEAN_STEPS * WATCHED && m_watchedError > 1e-6)
    {
        std::cerr << "warning: " << m_name << " has a mean of about "
                  << FormatNumber(m_watchedSteps / WATCHED, 2)
                  << " time steps, so rounding distorts it; choose a finer Time::SetResolution"
                  << std::endl;
    }
}

} // namespace ns3::stochastic
