// SPDX-License-Identifier: GPL-2.0-only

// What the tool asks of the probe, through the environment.

#ifndef STOCHASTIC_REQUEST_H
#define STOCHASTIC_REQUEST_H

#include "record.h"
#include "time-steps.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cstdlib>

namespace ns3::probe
{

struct Assignment
{
    std::string name;
    std::string value;
};

/// @return the lines of the form NAME=VALUE in an environment @p variable
inline std::vector<Assignment>
ReadAssignments(const char* variable)
{
    const char* text = std::getenv(variable);
    std::istringstream lines(text ? text : "");
    std::vector<Assignment> assignments;
    for (std::string line; std::getline(lines, line);)
    {
        if (const size_t equals = line.find('='); equals != std::string::npos)
        {
            assignments.push_back({line.substr(0, equals), line.substr(equals + 1)});
        }
    }
    return assignments;
}

/// @return the present time step
inline int64_t
GetNow()
{
    return Simulator::Now().GetTimeStep();
}

/// The time steps that are measured.
struct Window
{
    int64_t start{0};
    int64_t end{INT64_MAX}; //!< the first that is not

    bool Holds(int64_t time) const
    {
        return start <= time && time < end;
    }

    int64_t Clamp(int64_t time) const
    {
        return std::clamp(time, start, end);
    }
};

/// Records that a @p part begins to measure a simulation. @return the window that was asked for
inline Window
BeginMeasuring(const char* part)
{
    Window window;
    for (const auto& [name, text] : ReadAssignments("STOCHASTIC_WINDOW"))
    {
        std::istringstream number(text);
        number.imbue(std::locale::classic());
        double seconds = 0;
        number >> seconds;
        (name == "from" ? window.start : window.end) =
            seconds < Time::Max().GetSeconds() ? Seconds(seconds).GetTimeStep() : INT64_MAX;
    }
    Record("begin")
        .Add("part", part)
        .Add("steps_per_second", stochastic::CountStepsPerSecond())
        .Write();
    return window;
}

/// Records that a @p part has written all that it measured.
inline void
EndMeasuring(const char* part)
{
    Record("end").Add("part", part).Write();
}

} // namespace ns3::probe

#endif // STOCHASTIC_REQUEST_H
