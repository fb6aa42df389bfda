// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-delay-sampler.h"

#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"

#include <cmath>
#include <iostream>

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
    // Where a second is many steps, their count is exact and the inverse of a step is not.
    return Seconds(1).IsStrictlyPositive() ? static_cast<double>(Seconds(1).GetTimeStep())
                                           : 1 / TimeStep(1).GetSeconds();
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

Time
DelaySampler::Schedule(RandomVariableStream& variable,
                       const Time& now,
                       const Ptr<EventImpl>& event,
                       bool mustAdvance)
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
    if (exact >= static_cast<double>(INT64_MAX - now.GetTimeStep()) - 2048)
    {
        return Time::Max();
    }
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative, and llround is a call
    const auto steps = static_cast<int64_t>(exact + 0.5);
    m_zeros = steps == 0 ? m_zeros + 1 : 0;
    if (mustAdvance && m_zeros == MAX_ZEROS)
    {
        ReportBadValue(m_name,
                       seconds,
                       "at least one time step now and then, or the clock never advances");
    }
    const Time delay = TimeStep(steps);
    Simulator::ScheduleWithContext(m_context ? *m_context : Simulator::GetContext(),
                                   delay,
                                   GetPointer(event));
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
