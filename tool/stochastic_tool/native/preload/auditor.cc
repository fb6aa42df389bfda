// SPDX-License-Identifier: GPL-2.0-only

#include "auditor.h"

#include "original.h"

#include <execinfo.h>
#include <utility>

namespace ns3::stochastic
{

Auditor::Auditor(TraceFile& trace)
    : m_trace(trace),
      m_getSeed(GetOriginal<uint32_t()>("_ZN3ns314RngSeedManager7GetSeedEv")),
      m_getRun(GetOriginal<uint64_t()>("_ZN3ns314RngSeedManager6GetRunEv"))
{
}

void
Auditor::Begin(const StreamBytes& stream, const char* kind)
{
    CheckSettings();
    End(&stream, nullptr);
    const uint64_t number = m_trace.AddCounter();
    m_records[&stream] = {number, stream.position, 0, 0, ""};
    m_trace.Write(
        kind,
        {number, stream.seed, stream.stream, stream.run, stream.position, WriteCallStack()});
}

uint64_t*
Auditor::Start(const StreamBytes& stream, uint64_t pinned)
{
    CheckSettings();
    const uint64_t number = m_records.at(&stream).number;
    m_trace.Write("draw", {number, WriteCallStack(), pinned});
    return m_trace.GetCounter(number);
}

uint64_t*
Auditor::Adopt(const void* stream, unsigned keyDraws, const char* spec)
{
    Record& record = m_records.at(stream);
    record.adopted = spec;
    m_trace.Write("adopt", {record.number}, spec);
    uint64_t* counter = m_trace.GetCounter(record.number);
    *counter -= keyDraws;
    return counter;
}

void
Auditor::End(const void* stream, void* caller)
{
    if (const auto record = m_records.find(stream); record != m_records.end())
    {
        m_trace.Write("end", {record->second.number, m_trace.WriteSite({caller})});
        m_records.erase(record);
    }
}

void
Auditor::CheckSettings()
{
    const std::pair settings{m_getSeed(), m_getRun()};
    if (std::exchange(m_settings, settings) != settings)
    {
        MarkCounts();
        m_trace.Write("settings", {settings.first, settings.second});
    }
}

void
Auditor::NoteSimulator(const char* kind)
{
    MarkCounts();
    m_trace.Write(kind);
}

void
Auditor::PrepareFork()
{
    for (auto& [address, record] : m_records)
    {
        record.atFork = record.offset + *m_trace.GetCounter(record.number);
    }
}

void
Auditor::EnterChild()
{
    m_trace.LeaveParent();
    m_trace.Write("settings", {m_settings.first, m_settings.second});
    for (auto& [address, record] : m_records)
    {
        record.offset = record.atFork;
        record.marked = 0;
        m_trace.Write("inherit", {record.number, record.offset}, record.adopted);
    }
}

uint64_t
Auditor::WriteCallStack()
{
    // A variable that is made from an attribute's default lies some 20 frames below its owner, and
    // that as far below the user's call of a helper.
    constexpr int DEPTH = 96;
    std::vector<void*> frames(DEPTH);
    frames.resize(backtrace(frames.data(), DEPTH));
    return m_trace.WriteSite(frames);
}

void
Auditor::MarkCounts()
{
    for (auto& [address, record] : m_records)
    {
        const uint64_t count = *m_trace.GetCounter(record.number);
        if (std::exchange(record.marked, count) != count)
        {
            m_trace.Write("count", {record.number, count});
        }
    }
}

} // namespace ns3::stochastic
