// SPDX-License-Identifier: GPL-2.0-only

// The functions with which a program reads a clock. See clock-watch.h.

#include "clock-watch.h"
#include "hook.h"

#include <ctime>
#include <sys/time.h>
#include <sys/times.h>
#include <unistd.h>

using ns3::stochastic::Clock;
using ns3::stochastic::NoteReading;

namespace
{

constexpr int64_t SECOND = 1'000'000'000;

/// Passes on a reading in units of @p unit nanoseconds.
int64_t
NoteTicks(const void* caller, Clock clock, int64_t ticks, int64_t unit)
{
    return NoteReading(caller, clock, ticks * unit) / unit;
}

void
NoteTimespec(const void* caller, Clock clock, timespec& time)
{
    const int64_t nanoseconds = NoteReading(caller, clock, time.tv_sec * SECOND + time.tv_nsec);
    time = {nanoseconds / SECOND, nanoseconds % SECOND};
}

} // namespace

HOOK(time_t, time, time_t* copy)
{
    const time_t now = NoteTicks(CALLER, Clock::WALL, ORIGINAL(time)(nullptr), SECOND);
    return copy ? *copy = now : now;
}

HOOK(int, gettimeofday, timeval* time, void* zone)
{
    const int result = ORIGINAL(gettimeofday)(time, zone);
    if (result == 0 && time)
    {
        timespec now{time->tv_sec, time->tv_usec * 1000};
        NoteTimespec(CALLER, Clock::WALL, now);
        *time = {now.tv_sec, now.tv_nsec / 1000};
    }
    return result;
}

HOOK(int, clock_gettime, clockid_t id, timespec* time)
{
    const int result = ORIGINAL(clock_gettime)(id, time);
    if (result == 0)
    {
        const bool isWall = id == CLOCK_REALTIME || id == CLOCK_REALTIME_COARSE || id == CLOCK_TAI;
        NoteTimespec(CALLER, isWall ? Clock::WALL : Clock::STOPWATCH, *time);
    }
    return result;
}

HOOK(int, timespec_get, timespec* time, int base)
{
    const int result = ORIGINAL(timespec_get)(time, base);
    if (result == TIME_UTC)
    {
        NoteTimespec(CALLER, Clock::WALL, *time);
    }
    return result;
}

HOOK(clock_t, clock, void)
{
    return NoteTicks(CALLER, Clock::STOPWATCH, ORIGINAL(clock)(), SECOND / CLOCKS_PER_SEC);
}

HOOK(clock_t, times, tms* used)
{
    const int64_t unit = SECOND / sysconf(_SC_CLK_TCK);
    const clock_t elapsed = ORIGINAL(times)(used);
    if (used)
    {
        for (clock_t* part : {&used->tms_utime, &used->tms_stime})
        {
            *part = NoteTicks(CALLER, Clock::STOPWATCH, *part, unit);
        }
    }
    return NoteTicks(CALLER, Clock::STOPWATCH, elapsed, unit);
}

// std::chrono::system_clock::now, which high_resolution_clock shares
HOOK(int64_t, _ZNSt6chrono3_V212system_clock3nowEv, void)
{
    return NoteReading(CALLER, Clock::WALL, ORIGINAL(_ZNSt6chrono3_V212system_clock3nowEv)());
}

// std::chrono::steady_clock::now
HOOK(int64_t, _ZNSt6chrono3_V212steady_clock3nowEv, void)
{
    return NoteReading(CALLER, Clock::STOPWATCH, ORIGINAL(_ZNSt6chrono3_V212steady_clock3nowEv)());
}

HOOK(pid_t, getpid, void)
{
    return NoteReading(CALLER, Clock::PROCESS_ID, ORIGINAL(getpid)());
}
