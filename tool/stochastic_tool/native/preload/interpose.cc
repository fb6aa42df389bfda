// SPDX-License-Identifier: GPL-2.0-only

// The functions that the dynamic loader finds here before it looks in ns-3. The classes are
// declared anew, so that the library needs no ns-3 header and serves every version.

#include "clock-watch.h"
#include "deletion.h"
#include "original.h"
#include "preload-interface.h"
#include "stochastic-mrg32k3a.h"
#include "stream-table.h"

#include <cerrno>
#include <mutex>
#include <pthread.h>

using namespace ns3::stochastic;

#pragma GCC visibility push(default)

namespace ns3
{

class RngStream
{
  public:
    RngStream(uint32_t seed, uint64_t stream, uint64_t run);
    RngStream(const RngStream& other);
    double RandU01();

  private:
    StreamBytes m_bytes;
};

struct RngSeedManager
{
    static void SetSeed(uint32_t seed);
    static void SetRun(uint64_t run);
};

struct Simulator
{
    static void Run();
    static void Destroy();
};

struct EventImpl
{
    void Invoke();
};

} // namespace ns3

extern "C" const PreloadInterface* StochasticPreloadInterface1();

#pragma GCC visibility pop

namespace
{

// None of these needs a constructor to run, and the table is never destroyed: streams are used
// before and after main().
std::mutex g_mutex;
StreamTable* g_table;
EventTape* g_tape;            // the table's, which events and draws reach without the lock
thread_local bool g_isInside; // holds the lock, so its own deletions must not ask for it

void
PrepareFork()
{
    g_mutex.lock();
    g_isInside = true;
    g_table->PrepareFork();
}

void
FinishFork()
{
    g_isInside = false;
    g_mutex.unlock();
}

void
EnterChild()
{
    g_table->EnterChild();
    FinishFork();
}

template <typename Action>
void
WithTable(Action action)
{
    const std::lock_guard lock(g_mutex);
    const int programsErrno = errno;
    g_isInside = true;
    try
    {
        if (!g_table)
        {
            g_table = new StreamTable;
            g_tape = g_table->GetTape();
            pthread_atfork(PrepareFork, FinishFork, EnterChild);
        }
        action(*g_table);
    }
    catch (const std::exception& error)
    {
        Fail(error.what());
    }
    g_isInside = false;
    errno = programsErrno;
}

template <typename Action>
void
WithAuditor(Action action)
{
    WithTable([&](StreamTable& table) {
        if (Auditor* auditor = table.GetAuditor())
        {
            action(*auditor);
        }
    });
}

/// Tells an audit that the process was not killed.
__attribute__((destructor)) void
ReportExit()
{
    if (g_table && g_table->GetAuditor() && !g_isInside)
    {
        WithAuditor([](Auditor& auditor) { auditor.NoteSimulator("exited"); });
    }
}

inline double
DrawInline(StreamBytes& bytes)
{
    Uint128 state = MakeUint128(bytes.run, bytes.stream);
    const double u = NextLcg128(state);
    bytes.stream = static_cast<uint64_t>(state);
    // Volatile keeps the two stores apart: merged in a vector register, they delay the next draw.
    *static_cast<volatile uint64_t*>(&bytes.run) = static_cast<uint64_t>(state >> 64U);
    return u > 0x1p-54 ? u : 0x1p-54;
}

__attribute__((noinline)) double
DrawSlowly(StreamBytes& bytes)
{
    if (bytes.tag != Tag::ENGINE || !bytes.slot->Serves(bytes))
    {
        WithTable([&](StreamTable& table) { table.Start(bytes); });
        if (bytes.tag == Tag::INLINE)
        {
            return DrawInline(bytes);
        }
    }
    Slot& slot = *bytes.slot;
    slot.position = ++bytes.position;
    ++*slot.counter;
    const double u = slot.engine->Next();
    if (g_tape)
    {
        g_tape->AddDraw(u);
    }
    return u == 0 ? slot.halfStep : u;
}

} // namespace

ns3::RngStream::RngStream(uint32_t seed, uint64_t stream, uint64_t run)
    : m_bytes{Tag::FRESH, seed, stream, run, 0, nullptr, 0}
{
    if (seed == 0 || seed >= Mrg32k3a::M2)
    {
        // ns-3 ends the program with its usual message.
        GetOriginal<void(void*, uint32_t, uint64_t, uint64_t)>(
            "_ZN3ns39RngStreamC1Ejmm")(this, seed, stream, run);
    }
    WithTable([this](StreamTable& table) { table.Add(m_bytes); });
}

ns3::RngStream::RngStream(const RngStream& other)
    : m_bytes(other.m_bytes)
{
    if (m_bytes.tag == Tag::ENGINE)
    {
        m_bytes.tag = Tag::FRESH; // no engine yet; the position says where it will start
    }
    WithTable([this](StreamTable& table) { table.Add(m_bytes); });
}

double
ns3::RngStream::RandU01()
{
    if (__builtin_expect(m_bytes.tag == Tag::INLINE, 1))
    {
        return DrawInline(m_bytes);
    }
    return DrawSlowly(m_bytes);
}

void
ns3::RngSeedManager::SetSeed(uint32_t seed)
{
    static auto* const original = GetOriginal<void(uint32_t)>("_ZN3ns314RngSeedManager7SetSeedEj");
    WithTable([&](StreamTable& table) { seed = table.GetForcer().MapSeed(seed); });
    CheckSeed("RngSeed", seed, __builtin_return_address(0));
    original(seed);
    WithAuditor([](Auditor& auditor) { auditor.CheckSettings(); });
}

void
ns3::RngSeedManager::SetRun(uint64_t run)
{
    static auto* const original = GetOriginal<void(uint64_t)>("_ZN3ns314RngSeedManager6SetRunEm");
    WithTable([&](StreamTable& table) { run = table.GetForcer().MapRun(run); });
    CheckSeed("RngRun", run, __builtin_return_address(0));
    original(run);
    WithAuditor([](Auditor& auditor) { auditor.CheckSettings(); });
}

void
ns3::Simulator::Run()
{
    static auto* const original = GetOriginal<void()>("_ZN3ns39Simulator3RunEv");
    WithAuditor([](Auditor& auditor) {
        auditor.CheckSettings();
        auditor.NoteSimulator("running");
    });
    WithTable([](StreamTable& table) { table.SetRunning(true); });
    original();
    WithTable([](StreamTable& table) { table.SetRunning(false); });
    WithAuditor([](Auditor& auditor) { auditor.NoteSimulator("stopped"); });
}

void
ns3::Simulator::Destroy()
{
    static auto* const original = GetOriginal<void()>("_ZN3ns39Simulator7DestroyEv");
    original();
    WithAuditor([](Auditor& auditor) { auditor.NoteSimulator("destroyed"); });
}

void
ns3::EventImpl::Invoke()
{
    static auto* const original = GetOriginal<void(void*)>("_ZN3ns39EventImpl6InvokeEv");
    return g_tape ? g_tape->Invoke(this, original) : original(this);
}

void
ns3::stochastic::ForgetStream(void* block, void* caller)
{
    if (!g_isInside)
    {
        WithTable([&](StreamTable& table) { table.Remove(block, caller); });
        // The next user of the block may leave these bytes as they are.
        *static_cast<volatile Tag*>(block) = Tag{};
    }
}

const PreloadInterface*
StochasticPreloadInterface1()
{
    static const PreloadInterface interface = [] {
        PreloadInterface made{};
        WithTable([&](StreamTable& table) { made.swappedSpec = table.GetSwappedSpec(); });
        made.adopt = [](const void* stream, unsigned keyDraws, const char* spec) {
            uint64_t* counter = nullptr;
            WithTable([&](StreamTable& table) { counter = table.Adopt(stream, keyDraws, spec); });
            return counter;
        };
        return made;
    }();
    return &interface;
}
