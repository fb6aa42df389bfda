// SPDX-License-Identifier: GPL-2.0-only

#include "clock-watch.h"

#include "callers.h"
#include "process-facts.h"

#include <algorithm>
#include <cstdlib>
#include <unistd.h>

namespace ns3::stochastic
{
namespace
{

constexpr int64_t SECOND = 1'000'000'000;

/// In the past, so that a wait for a deadline on the real clock does not hang.
constexpr int64_t FIXED_WALL = 1'500'000'000 * SECOND;

/// A smaller seed equals some part of a reading too often by chance.
constexpr uint64_t LEAST_TELLING = 1000;

/// How many bytes of code may lie between a reading and the call that takes it as a seed.
constexpr uintptr_t SAME_STATEMENT = 160;

std::atomic<bool> g_hasRead;

int64_t
GetNumber(const char* name)
{
    const char* text = std::getenv(name);
    return text ? std::strtoll(text, nullptr, 10) : 0;
}

int64_t
Alter(Clock clock, int64_t time)
{
    static const int64_t offset = GetNumber("STOCHASTIC_CLOCK_OFFSET");
    static const int64_t step = GetNumber("STOCHASTIC_CLOCK_STEP");
    static std::atomic<int64_t> wallReadings;
    static std::atomic<int64_t> otherReadings;
    if (clock == Clock::WALL)
    {
        return offset + (step ? FIXED_WALL + step * wallReadings++ : time);
    }
    return step ? offset % (10 * SECOND) + step * otherReadings++ : time;
}

/// @return whether @p seed is one of the @p numbers, perhaps cut to 31 or 32 bits
bool
IsAmong(uint64_t seed, std::initializer_list<uint64_t> numbers)
{
    return std::any_of(numbers.begin(), numbers.end(), [seed](uint64_t number) {
        return (seed ^ number) % (uint64_t{1} << 31U) == 0;
    });
}

/// Tries the usual ways to make a seed from a time.
bool
IsMadeFrom(uint64_t seed, uint64_t time, Clock clock, bool isNearby)
{
    if (clock == Clock::PROCESS_ID)
    {
        return seed == time && (isNearby || seed >= LEAST_TELLING);
    }
    if (seed < LEAST_TELLING)
    {
        return false;
    }
    const uint64_t seconds = time / SECOND;
    const uint64_t rest = time % SECOND;
    if (IsAmong(seed, {time, time / 1000, time / 1'000'000, rest, rest / 1000}) ||
        IsAmong(seed, {seconds ^ rest, seconds ^ (rest / 1000), seconds + rest / 1000}))
    {
        return true;
    }
    if (clock != Clock::WALL)
    {
        return false;
    }
    const uint64_t id = getpid();
    const bool isPlusSomething = seed - seconds < 100'000;
    bool isRemainder = seed == seconds % (1U << 16U);
    for (uint64_t modulus = 10'000; modulus <= SECOND; modulus *= 10)
    {
        isRemainder = isRemainder || seed - seconds % modulus <= 1;
    }
    return isPlusSomething || IsAmong(seed, {seconds + id, seconds ^ id, seconds * id}) ||
           (isNearby && isRemainder);
}

} // namespace

int64_t
NoteReading(const void* caller, Clock clock, int64_t value)
{
    CallSite* site = FindModelSite(caller);
    if (!site)
    {
        return value;
    }
    site->reading = value = clock == Clock::PROCESS_ID ? value : Alter(clock, value);
    if (!site->clock.exchange(static_cast<int>(clock)) && !IsTemporaryName(caller))
    {
        g_hasRead = true;
        ReportOnce("clock", {static_cast<uint64_t>(clock)}, DescribeAddress(caller));
    }
    return value;
}

bool
HasReadClock()
{
    return g_hasRead;
}

bool
CheckSeed(const char* name, uint64_t seed, const void* setter)
{
    const auto getDistance = [setter](const CallSite* site) {
        return site ? reinterpret_cast<uintptr_t>(setter) -
                          reinterpret_cast<uintptr_t>(site->address.load())
                    : UINTPTR_MAX;
    };
    // Several places may have read the same second; the closest one before the setter counts.
    const CallSite* source = nullptr;
    const CallSite* suspect = nullptr;
    for (const CallSite& site : g_callSites)
    {
        const auto clock = static_cast<Clock>(site.clock.load());
        const uintptr_t distance = getDistance(&site);
        const bool isNearby = distance < SAME_STATEMENT;
        if (clock != Clock{} && distance < getDistance(source) &&
            IsMadeFrom(seed, site.reading, clock, isNearby))
        {
            source = &site;
        }
        if (clock == Clock::WALL && isNearby && distance < getDistance(suspect))
        {
            suspect = &site;
        }
    }
    if (const CallSite* site = source ? source : suspect)
    {
        ReportOnce(source ? "clock-seed" : "clock-before-seed",
                   {static_cast<uint64_t>(site->clock)},
                   name + DescribeAddress(site->address));
    }
    return source != nullptr;
}

} // namespace ns3::stochastic
