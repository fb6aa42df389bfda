// SPDX-License-Identifier: GPL-2.0-only

#include "doubts.h"

#include <algorithm>
#include <utility>

namespace ns3::stochastic
{
namespace
{

DoubtLog* g_log = nullptr;

}

bool
CanBeChance(const std::string& doubt)
{
    using namespace doubts;
    const auto tested = {TOO_SHORT, FEW_BEYOND, DRIFTS, SKEWED, RARE, MOVED, CONSTANT, LITTLE};
    return std::find(tested.begin(), tested.end(), doubt) != tested.end();
}

DoubtLog::DoubtLog()
    : m_outer(std::exchange(g_log, this))
{
}

DoubtLog::~DoubtLog()
{
    g_log = m_outer;
}

bool
DoubtLog::Note(const Entry& entry)
{
    if (!g_log)
    {
        return false;
    }
    g_log->m_isCertain.emplace(entry.name, true).first->second &= entry.certain;
    auto& entries = g_log->m_entries;
    const auto isReplaced = [&entry](const Entry& old) {
        return old.owner == entry.owner && old.name == entry.name;
    };
    entries.erase(std::remove_if(entries.begin(), entries.end(), isReplaced), entries.end());
    // What is constant within a run is judged by how it varies between the runs.
    if (!entry.doubt.empty() && entry.doubt != doubts::CONSTANT)
    {
        entries.push_back(entry);
    }
    return true;
}

void
DoubtLog::Release(const void* owner)
{
    if (!g_log)
    {
        return;
    }
    for (Entry& entry : g_log->m_entries)
    {
        entry.owner = entry.owner == owner ? nullptr : entry.owner;
    }
}

const std::vector<DoubtLog::Entry>&
DoubtLog::GetEntries() const
{
    return m_entries;
}

std::set<std::string>
DoubtLog::ListCertain() const
{
    std::set<std::string> names;
    for (const auto& [name, isCertain] : m_isCertain)
    {
        if (isCertain)
        {
            names.insert(name);
        }
    }
    return names;
}

} // namespace ns3::stochastic
