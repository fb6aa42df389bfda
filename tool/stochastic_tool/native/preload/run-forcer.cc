// SPDX-License-Identifier: GPL-2.0-only

#include "run-forcer.h"

#include "overlay/layers.h"
#include "process-facts.h"

#include <tuple>
#include <unistd.h>
#include <utility>

namespace ns3::stochastic
{
namespace
{

/// With these multiples of 2^32, runs stay below 2^51, where the next stream begins.
constexpr uint64_t MULTIPLES = (uint64_t{1} << 19U) - 1;

std::optional<uint64_t>
GetNumber(const char* name)
{
    const std::string text = GetVariable(name);
    return text.empty() ? std::nullopt : std::optional<uint64_t>(std::stoull(text));
}

/// @return a run for the program's @p asked that no replication but that of @p own uses
uint64_t
Displace(uint64_t own, uint64_t asked)
{
    return own + ((1 + asked % MULTIPLES) << 32U);
}

} // namespace

RunForcer::RunForcer()
    : m_run(GetNumber("STOCHASTIC_FORCE_RUN")),
      m_seed(GetNumber("STOCHASTIC_FORCE_SEED"))
{
}

uint32_t
RunForcer::MapSeed(uint32_t seed) const
{
    return m_seed.value_or(seed);
}

uint64_t
RunForcer::MapRun(uint64_t run)
{
    if (!m_run)
    {
        return run;
    }
    // SetRun(GetRun() + 1) asks for the same number whenever it finds ours, yet means a new run.
    const bool isStep = std::exchange(m_wasSet, true) && run == *m_run + 1;
    return isStep ? Displace(*m_run, run) : Translate(run);
}

uint64_t
RunForcer::Translate(uint64_t run) const
{
    // A link is made in one step, so all processes of a script agree on which run came first.
    const overlay::Bypass bypass;
    const std::string claim = GetVariable("STOCHASTIC_TRACE") + "/first-run";
    if (m_mayClaim)
    {
        std::ignore = symlink(std::to_string(run).c_str(), claim.c_str());
    }
    const bool isFirst = overlay::ReadLink(claim) == std::to_string(run);
    return isFirst ? *m_run : Displace(*m_run, run);
}

void
RunForcer::Apply(StreamBytes& stream)
{
    if (m_run && stream.tag == Tag::FRESH)
    {
        stream.seed = MapSeed(stream.seed);
        if (static_cast<uint32_t>(stream.run) != *m_run)
        {
            stream.run = Translate(stream.run);
        }
    }
}

void
RunForcer::ForgoOwnRun()
{
    m_mayClaim = false;
}

} // namespace ns3::stochastic
