// SPDX-License-Identifier: GPL-2.0-only

#include "random-watch.h"

#include "callers.h"
#include "clock-watch.h"
#include "mix.h"
#include "process-facts.h"

#include <cstdlib>
#include <cstring>
#include <string_view>

namespace ns3::stochastic
{
namespace
{

std::atomic<bool> g_hasEntropy;

/// @return the file that stands in for the system's entropy, or null
const char*
GetStandIn()
{
    static const char* const path = std::getenv("STOCHASTIC_ENTROPY");
    return path && *path ? path : nullptr;
}

void
Report(CallSite& site, const char* name, Origin origin)
{
    const unsigned bit = 1U << static_cast<unsigned>(origin);
    if (!(site.reported & bit))
    {
        site.reported |= bit;
        g_hasEntropy = g_hasEntropy || origin == Origin::ENTROPY;
        if (!IsTemporaryName(site.address))
        {
            ReportOnce("outside", {static_cast<uint64_t>(origin)}, name + DescribeStack());
        }
    }
}

} // namespace

Origin
JudgeSeed(const void* caller, const char* name, uint64_t seed)
{
    if (!FindModelSite(caller))
    {
        return Origin::UNKNOWN_SEED;
    }
    if (CheckSeed(name, seed, caller))
    {
        return Origin::CLOCK_SEED;
    }
    return HasReadClock() || g_hasEntropy ? Origin::UNKNOWN_SEED : Origin::FIXED_SEED;
}

void
NoteDraw(const void* caller, const char* name, Origin origin)
{
    if (CallSite* site = FindModelSite(caller))
    {
        Report(*site, name, origin);
    }
}

void
NoteDrawFromState(const void* caller, const char* name, uint64_t state)
{
    if (CallSite* site = FindModelSite(caller); site && !site->reported)
    {
        Report(*site, name, JudgeSeed(caller, name, state));
    }
}

void
NoteEntropy(const void* caller, const char* name, void* bytes, size_t size)
{
    if (CallSite* site = FindModelSite(caller))
    {
        Report(*site, name, Origin::ENTROPY);
        static std::atomic<uint64_t> given;
        const uint64_t key = GetStandIn() ? std::hash<std::string_view>()(GetStandIn()) : 0;
        for (size_t i = 0; key && i < size; ++i)
        {
            static_cast<unsigned char*>(bytes)[i] = Mix(key, given++);
        }
    }
}

const char*
NoteDevice(const char* path)
{
    if (!path || (std::strcmp(path, "/dev/urandom") != 0 && std::strcmp(path, "/dev/random") != 0))
    {
        return path;
    }
    CallSite* site = IsNs3Process() ? FindModelSite(FindCaller()) : nullptr;
    if (!site)
    {
        return path;
    }
    Report(*site, path, Origin::ENTROPY);
    return GetStandIn() ? GetStandIn() : path;
}

} // namespace ns3::stochastic
