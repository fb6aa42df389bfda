// SPDX-License-Identifier: GPL-2.0-only

#include "stream-table.h"

#include "clock-watch.h"
#include "original.h"
#include "process-facts.h"

#include <unistd.h>
#include <utility>

namespace ns3::stochastic
{

StreamTable::StreamTable()
    : m_generator(ParseGenerator(GetVariable("STOCHASTIC_GENERATOR", "mrg32k3a"))),
      m_spec(m_generator.GetSpec()),
      m_trace(GetVariable("STOCHASTIC_TRACE"))
{
    if (m_generator.seed)
    {
        Fail("generator=" + m_spec + ": with seed=, all streams would be the same");
    }
    if (!GetVariable("STOCHASTIC_AUDIT").empty())
    {
        m_auditor.emplace(m_trace);
    }
    if (!GetVariable("STOCHASTIC_PIN").empty())
    {
        m_pinner.emplace();
    }
    if (!GetVariable("STOCHASTIC_TAPE").empty())
    {
        m_tape.emplace();
    }
    m_isInline = m_generator.IsLcg128() && !m_auditor && !m_tape;
}

const char*
StreamTable::GetSwappedSpec() const
{
    return m_generator.IsNs3Stream() ? nullptr : m_spec.c_str();
}

Auditor*
StreamTable::GetAuditor()
{
    return m_auditor ? &*m_auditor : nullptr;
}

EventTape*
StreamTable::GetTape()
{
    return m_tape ? &*m_tape : nullptr;
}

RunForcer&
StreamTable::GetForcer()
{
    return m_forcer;
}

void
StreamTable::SetRunning(bool isRunning)
{
    m_isRunning = isRunning;
    if (m_tape)
    {
        m_tape->SetRunning(isRunning);
    }
}

void
StreamTable::PrepareFork()
{
    if (m_auditor)
    {
        m_auditor->PrepareFork();
    }
    if (m_tape)
    {
        m_tape->PrepareFork();
    }
}

void
StreamTable::EnterChild()
{
    m_forcer.ForgoOwnRun();
    if (m_pinner)
    {
        m_pinner->EnterChild();
    }
    if (m_auditor)
    {
        m_auditor->EnterChild();
    }
    if (m_tape)
    {
        m_tape->EnterChild();
    }
}

void
StreamTable::Add(StreamBytes& stream)
{
    m_forcer.Apply(stream);
    if (const std::pair settings{stream.seed, stream.run};
        std::exchange(m_checked, settings) != settings)
    {
        // They may have come through Config, unseen.
        CheckSeed("RngSeed", stream.seed, nullptr);
        CheckSeed("RngRun", stream.run, nullptr);
    }
    if (m_pinner)
    {
        m_pinner->Add(stream);
    }
    if (m_serial++ == 0)
    {
        m_trace.Write("intercepted", {static_cast<uint64_t>(getppid())});
    }
    m_trace.WriteObjects();
    if (m_auditor)
    {
        m_auditor->Begin(stream, "make");
        Assign(stream);
    }
}

void
StreamTable::Start(StreamBytes& stream)
{
    if (stream.tag != Tag::FRESH && stream.tag != Tag::ENGINE)
    {
        Fail("a stream was made behind the preload library's back; build ns-3 as shared "
             "libraries, without link-time optimization");
    }
    if (m_runs.emplace(stream.seed, stream.run).second)
    {
        m_trace.Write("uses", {stream.seed, stream.run});
    }

    m_forcer.ForgoOwnRun();

    // Two starts in a row prove that one was no key. From then on the tool need not be told.
    if (m_startsInARow < 2)
    {
        ++m_startsInARow;
        m_trace.Write("started");
    }

    const StreamId id{stream.seed,
                      m_pinner ? m_pinner->Pin(stream, m_isRunning) : stream.stream,
                      stream.run};
    if (m_isInline)
    {
        const Uint128 state = m_generator.GetLcgSeed(id);
        stream.tag = Tag::INLINE;
        stream.stream = static_cast<uint64_t>(state);
        stream.run = static_cast<uint64_t>(state >> 64U);
        return;
    }

    if (m_auditor && !stream.slot->Serves(stream))
    {
        m_auditor->Begin(stream, "rewind");
    }
    Slot& slot = Assign(stream);
    slot.engine = m_generator.MakeEngine(id);
    for (uint64_t i = 0; i < stream.position; ++i)
    {
        slot.engine->Next();
    }
    slot.halfStep = slot.engine->GetStep() / 2;
    slot.counter = m_auditor ? m_auditor->Start(stream, id.stream)
                   : m_tape  ? m_tape->GetCounter()
                             : &slot.unread;
    stream.tag = Tag::ENGINE;
}

uint64_t*
StreamTable::Adopt(const void* stream, unsigned keyDraws, const char* spec)
{
    if (m_startsInARow == 1)
    {
        m_startsInARow = 0;
        m_trace.Write("keyed");
    }
    if (m_adopted.insert(spec).second)
    {
        m_trace.Write(GetSwappedSpec() ? "escaped" : "generator", {}, spec);
    }
    if (m_tape)
    {
        *m_tape->GetCounter() -= keyDraws;
        return m_tape->GetCounter();
    }
    static uint64_t unread;
    return m_auditor ? m_auditor->Adopt(stream, keyDraws, spec) : &unread;
}

void
StreamTable::Remove(const void* address, void* caller)
{
    if (const auto owned = m_owned.find(address); owned != m_owned.end())
    {
        *owned->second = {};
        m_free.push_back(owned->second);
        m_owned.erase(owned);
    }
    if (m_auditor)
    {
        m_auditor->End(address, caller);
    }
}

Slot&
StreamTable::Assign(StreamBytes& stream)
{
    Slot*& slot = m_owned[&stream];
    if (!slot && m_free.empty())
    {
        slot = &m_slots.emplace_back();
    }
    else if (!slot)
    {
        slot = m_free.back();
        m_free.pop_back();
    }
    *slot = {};
    slot->owner = &stream;
    slot->position = stream.position;
    slot->serial = ++m_serial;
    stream.slot = slot;
    stream.serial = slot->serial;
    return *slot;
}

} // namespace ns3::stochastic
