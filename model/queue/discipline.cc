// SPDX-License-Identifier: GPL-2.0-only

#include "discipline.h"

#include "line-disciplines.h"
#include "processor-sharing.h"

#include "ns3/stochastic-input-error.h"

#include <array>

namespace ns3::stochastic
{
namespace
{

template <typename T>
std::unique_ptr<Discipline>
Make(Mm1QueueApplication& station)
{
    return std::make_unique<T>(station);
}

constexpr std::array<std::pair<const char*, DisciplineMaker>, 5> DISCIPLINES{
    {{"fcfs", Make<LineDiscipline<FirstComeLine>>},
     {"lcfs", Make<LineDiscipline<LastComeLine>>},
     {"ps", Make<ProcessorSharing>},
     {"priority", Make<LineDiscipline<PriorityLine>>},
     {"preemptive", Make<PreemptivePriority>}}};

} // namespace

Discipline::Discipline(Mm1QueueApplication& station)
    : m_station(station)
{
}

void
Discipline::NotifyServers(int64_t /* now */)
{
}

bool
Discipline::Delays() const
{
    return false;
}

uint32_t
Discipline::CountBusy(uint32_t jobs) const
{
    return jobs;
}

std::vector<std::string>
ListDisciplines()
{
    std::vector<std::string> names;
    for (const auto& discipline : DISCIPLINES)
    {
        names.emplace_back(discipline.first);
    }
    return names;
}

std::string
SpellDiscipline(const std::string& name)
{
    const std::string lower = ToLower(name);
    if (lower == "fifo")
    {
        return "fcfs";
    }
    return lower == "lifo" ? "lcfs" : lower;
}

DisciplineMaker
FindDiscipline(const std::string& name)
{
    for (const auto& [known, maker] : DISCIPLINES)
    {
        if (name == known)
        {
            return maker;
        }
    }
    ReportBadInput("Discipline=" + name + ": must be one of " + JoinWords(ListDisciplines()));
}

} // namespace ns3::stochastic
