// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_APPLICATION_TIMES_H
#define STOCHASTIC_APPLICATION_TIMES_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "ns3/nstime.h"
#include "ns3/stochastic-input-error.h"

#include <optional>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * ns-3 schedules an application's start and stop once, and ignores later changes in silence. Their
 * setters are not virtual, so such a change can only be refused when it is first seen.
 */
class ApplicationTimes
{
  public:
    /// Remembers the times that ns-3 has scheduled.
    void Fix(const Time& start, const Time& stop)
    {
        m_scheduled = {start.GetTimeStep(), stop.GetTimeStep()};
    }

    /// Reports times other than those, as a fault of the application @p type.
    void RequireSame(const Time& start, const Time& stop, const char* type) const
    {
        if (m_scheduled && *m_scheduled != std::pair(start.GetTimeStep(), stop.GetTimeStep()))
        {
            ReportBadInput(std::string(type) +
                           ": StartTime or StopTime was changed while the simulation ran, which "
                           "ns-3 ignores; set it earlier, or stop the application with Dispose()");
        }
    }

  private:
    std::optional<std::pair<int64_t, int64_t>> m_scheduled; //!< start and stop, in time steps
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_APPLICATION_TIMES_H
