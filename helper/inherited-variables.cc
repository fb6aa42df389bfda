// SPDX-License-Identifier: GPL-2.0-only

#include "inherited-variables.h"

#include "../model/support/ns3-internals/live-variables.h"
#include "../model/support/ns3-internals/stochastic-stream-state.h"
#include "../model/support/ns3-internals/stream-counter.h"
#include "process-pool.h"

#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/rng-stream.h"
#include "ns3/stochastic-compatibility.h"
#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <cstring>
#include <iostream>
#include <map>
#include <set>
#include <tuple>

namespace ns3::stochastic
{

NS_LOG_COMPONENT_DEFINE("InheritedVariables");

namespace
{

constexpr uint64_t UNKNOWN = UINT64_MAX;

#ifdef __linux__
constexpr bool CAN_SEARCH = true;
#else
constexpr bool CAN_SEARCH = false;
#endif

/// The most automatic streams that are tried, to learn a variable's number.
constexpr uint64_t MAX_TRIED_STREAMS = 100000;

StreamState
GetState(const RandomVariableStream* variable)
{
    return StreamState(*PeekStream(*variable));
}

/// Adds the object in @p value, if there is one, and those in its attributes.
void
Collect(const AttributeValue& value, std::set<const Object*>& objects)
{
    const auto* pointer = dynamic_cast<const PointerValue*>(&value);
    const Ptr<Object> object = pointer ? pointer->GetObject() : nullptr;
    if (!object || !objects.insert(PeekPointer(object)).second)
    {
        return;
    }
    for (TypeId type = object->GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto attribute = type.GetAttribute(i);
            PointerValue inner;
            if (dynamic_cast<const PointerChecker*>(PeekPointer(attribute.checker)) &&
                attribute.accessor->HasGetter() &&
                attribute.accessor->Get(PeekPointer(object), inner))
            {
                Collect(inner, objects);
            }
        }
    }
}

/// @return the objects that the user's attribute defaults hold
std::set<const Object*>
ListObjectsInDefaults()
{
    std::set<const Object*> objects;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (size_t j = 0; j < type.GetAttributeN(); ++j)
        {
            const auto attribute = type.GetAttribute(j);
            if (attribute.initialValue != attribute.originalInitialValue)
            {
                Collect(*attribute.initialValue, objects);
            }
        }
    }
    return objects;
}

/// @return the automatic streams so far, by their state before the first draw. A variable may
/// have been made before the command line set RngSeed or RngRun.
std::map<StreamState, uint64_t>
ListAutomaticStreams()
{
    std::map<StreamState, uint64_t> streams;
    const uint64_t count = std::min(RngSeedManager::GetNextStreamIndex(), MAX_TRIED_STREAMS);
    for (const uint32_t seed : std::set<uint32_t>{1, RngSeedManager::GetSeed()})
    {
        for (const uint64_t run : std::set<uint64_t>{1, RngSeedManager::GetRun()})
        {
            for (uint64_t number = 0; number < count; ++number)
            {
                streams[StreamState(RngStream(seed, number, run))] = number;
            }
        }
    }
    return streams;
}

/// ns-3's variables that make normal values in pairs keep the second over SetStream().
bool
DrawsPairs(const RandomVariableStream* variable)
{
    return dynamic_cast<const NormalRandomVariable*>(variable) ||
           dynamic_cast<const LogNormalRandomVariable*>(variable) ||
           dynamic_cast<const GammaRandomVariable*>(variable);
}

} // namespace

std::vector<InheritedVariables::Entry>
InheritedVariables::Survey(std::vector<RandomVariableStream*> variables)
{
    const auto numbers =
        variables.empty() ? std::map<StreamState, uint64_t>() : ListAutomaticStreams();
    std::vector<Entry> entries;
    for (auto* variable : variables)
    {
        const StreamState state = GetState(variable);
        const auto number = numbers.find(state);
        const bool isFresh = number != numbers.end() ||
                             state.Matches(RngStream(RngSeedManager::GetSeed(),
                                                     (uint64_t{1} << 63U) + variable->GetStream(),
                                                     RngSeedManager::GetRun()));
        entries.push_back({variable,
                           number != numbers.end() ? number->second : UNKNOWN,
                           !isFresh && DrawsPairs(variable)});
    }
    std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
        return std::tuple(a.automatic, a.variable->GetStream(), GetState(a.variable)) <
               std::tuple(b.automatic, b.variable->GetStream(), GetState(b.variable));
    });
    return entries;
}

InheritedVariables::InheritedVariables()
{
    // The table is also computed here for all replications at once.
    const bool isFirstStream = ComputeStreamTable();
    if (isFirstStream && CountAutomaticStreams() == 0)
    {
        return;
    }
    NS_LOG_INFO("searching for the variables that exist");
    // The survey uses up a stream number, so a child makes it. Its addresses are ours.
    const auto search = [](size_t) {
        const auto entries = Survey(FindLiveVariables());
        return std::string(reinterpret_cast<const char*>(entries.data()),
                           entries.size() * sizeof(Entry));
    };
    const ProcessOutcome outcome = RunInProcesses(1, 1, search, nullptr).front();
    m_entries.resize(outcome.output.size() / sizeof(Entry));
    outcome.output.copy(reinterpret_cast<char*>(m_entries.data()), outcome.output.size());

    const auto inDefaults = ListObjectsInDefaults();
    if (!outcome.error.empty() && !CAN_SEARCH && inDefaults.empty() && CountAutomaticStreams() == 0)
    {
        std::cerr
            << "warning: a random variable that was made with a Stream outside the experiment "
               "would repeat its numbers in every replication"
            << std::endl;
    }
    else if (!outcome.error.empty())
    {
        ReportBadInput(
            "a random variable that exists already would repeat its numbers in every "
            "replication, and the search for one failed (" +
            outcome.error +
            "); make all variables inside the experiment, and set the defaults that hold "
            "one there too; or use `stochastic replicate`");
    }
    for (const Entry& entry : m_entries)
    {
        NS_LOG_INFO("found " << entry.variable->GetInstanceTypeId().GetName()
                             << " with Stream=" << entry.variable->GetStream());
        m_owners.emplace_back(entry.variable);
        if (entry.automatic != UNKNOWN && inDefaults.count(entry.variable) != 0)
        {
            m_automaticStreamsInDefaults = entry.automatic + 1;
        }
    }
}

void
InheritedVariables::FollowRun() const
{
    ResetAutomaticStreams();
    uint64_t next = 0;
    int64_t spare = FIRST_SPARE_STREAM;
    for (const auto& [variable, automatic, mayHoldSpare] : m_entries)
    {
        const int64_t assigned = variable->GetStream();
        if (mayHoldSpare)
        {
            variable->SetStream(spare++);
            variable->GetValue();
        }
        if (automatic < m_automaticStreamsInDefaults && automatic >= next)
        {
            for (; next < automatic; ++next)
            {
                RngSeedManager::GetNextStreamIndex();
            }
            variable->SetStream(-1);
            ++next;
        }
        else
        {
            variable->SetStream(assigned >= 0 && assigned < FIRST_SPARE_STREAM ? assigned
                                                                               : spare++);
        }
    }
}

void
InheritedVariables::Reflect() const
{
    for (const Entry& entry : m_entries)
    {
        entry.variable->SetAntithetic(!entry.variable->IsAntithetic());
    }
}

} // namespace ns3::stochastic
