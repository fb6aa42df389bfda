// SPDX-License-Identifier: GPL-2.0-only

#include "event-tape.h"

#include "event-handler.h"
#include "mix.h"
#include "original.h"
#include "overlay/layers.h"
#include "process-facts.h"

#include <csignal>
#include <dlfcn.h>
#include <fcntl.h>
#include <fstream>
#include <memory>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>
#include <utility>

namespace ns3::stochastic
{
namespace
{

constexpr size_t WINDOW_BYTES = 1U << 16U; // a multiple of every page size
constexpr size_t WINDOW_EVENTS = WINDOW_BYTES / sizeof(uint16_t);

static_assert(sizeof(EventTape::Summary) <= WINDOW_BYTES);

/// ns3::Time. Its destructor decides how a function returns it.
struct Time
{
    int64_t ticks;

    ~Time() // NOLINT(performance-trivially-destructible)
    {
    }
};

/// Maps the window @p index of a file, at @p address if that is not null.
void*
MapWindow(const std::string& path, size_t index, bool isWritten, void* address)
{
    const overlay::Bypass bypass;
    const auto offset = static_cast<off_t>(index * WINDOW_BYTES);
    const int file = open(path.c_str(), (isWritten ? O_RDWR : O_RDONLY) | O_CLOEXEC);
    // Reserved now, or a full disk would surface later as SIGBUS.
    const int error = file < 0    ? errno
                      : isWritten ? posix_fallocate(file, offset, WINDOW_BYTES)
                                  : 0;
    void* window = error ? MAP_FAILED
                         : mmap(address,
                                WINDOW_BYTES,
                                isWritten ? PROT_READ | PROT_WRITE : PROT_READ,
                                address ? MAP_SHARED | MAP_FIXED : MAP_SHARED,
                                file,
                                offset);
    if (window == MAP_FAILED)
    {
        Fail("cannot use " + path + ": " + std::strerror(error ? error : errno));
    }
    close(file);
    return window;
}

uint64_t g_forks;    // by this process
uint64_t g_ancestry; // a hash of its rank among its parent's forks, and so on upwards

/// A program may fork before it uses ns-3, and so before there is a tape to count that.
__attribute__((constructor)) void
CountForks()
{
    pthread_atfork([] { ++g_forks; },
                   nullptr,
                   [] { g_ancestry = Mix(g_ancestry, std::exchange(g_forks, 0)); });
}

/// @return what tells this process from others that a fork, a script or mpirun starts beside it
std::string
HashCommand()
{
    const overlay::Bypass bypass;
    std::string text;
    std::getline(std::ifstream("/proc/self/cmdline"), text, '\n');
    for (const char* name :
         {"NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT", "OMPI_COMM_WORLD_RANK", "PMI_RANK"})
    {
        text += GetVariable(name) + '\n';
    }
    return std::to_string(Mix(std::hash<std::string>()(text), g_ancestry));
}

bool
IsHeapOurs()
{
    auto* const owns = reinterpret_cast<bool (*)(void*)>(dlsym(RTLD_DEFAULT, "StochasticHeapOwns"));
    return owns && owns(std::make_unique<char>().get());
}

/// Decides what a handler finds in the local variables that it does not initialize.
__attribute__((noinline)) void
FillStack(int byte)
{
    char below[1024];
    std::memset(below, byte, sizeof below);
    __asm__ volatile("" : : "r"(below) : "memory");
}

} // namespace

struct EventTape::Ns3
{
    Time (*now)() = GetOriginal<Time()>("_ZN3ns39Simulator3NowEv");
    uint32_t (*getContext)() = GetOriginal<uint32_t()>("_ZN3ns39Simulator10GetContextEv");
    bool (*isCancelled)(void*) = GetOriginal<bool(void*)>("_ZN3ns39EventImpl11IsCancelledEv");
    int (*getUnit)() = GetOriginal<int()>("_ZN3ns34Time13GetResolutionEv");
};

EventTape::EventTape()
    : m_directory(GetVariable("STOCHASTIC_TAPE")),
      m_reference(GetVariable("STOCHASTIC_REFERENCE")),
      m_stackFill(std::stoi(GetVariable("STOCHASTIC_FILL", "0")))
{
    const std::string command = HashCommand();
    unsigned repeats = 0;
    do
    {
        m_name = command + '-' + std::to_string(repeats++);
    } while (!Create());
}

bool
EventTape::Create()
{
    const overlay::Bypass bypass;
    const std::string path = m_directory + '/' + m_name;
    if (const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0600); file >= 0)
    {
        close(file);
    }
    else if (errno == EEXIST)
    {
        return false;
    }
    m_summary = static_cast<Summary*>(MapWindow(path, 0, true, m_summary));
    m_summary->isHeapOurs = IsHeapOurs();
    m_isComparing = !m_reference.empty() &&
                    std::ifstream(m_reference + '/' + m_name, std::ios::binary)
                        .read(reinterpret_cast<char*>(&m_referenceEvents), sizeof(uint64_t));
    return true;
}

void
EventTape::SetRunning(bool isRunning)
{
    static const Ns3 ns3;
    m_ns3 = &ns3;
    m_summary->unit = ns3.getUnit();
    m_isBetweenEvents = isRunning;
}

void
EventTape::Invoke(void* event, void (*invoke)(void*))
{
    // A handler may invoke another event, which is then a part of it.
    if (!m_isBetweenEvents || m_ns3->isCancelled(event))
    {
        return invoke(event);
    }
    const int64_t time = m_ns3->now().ticks;
    const uint32_t context = m_ns3->getContext();
    if (m_summary->events == 0)
    {
        m_summary->setup = Mix(m_summary->draws, m_summary->drawSum);
    }
    if (m_isComparing && m_summary->events == m_referenceEvents)
    {
        ReportDifference(m_summary->events + 1, time, context, event);
    }

    m_isBetweenEvents = false;
    FillStack(m_stackFill);
    invoke(event);
    m_isBetweenEvents = true;

    const uint16_t mark = Add(time, context, event);
    if (m_reference.empty())
    {
        Seek() = mark;
    }
    else if (m_isComparing && (m_summary->events > m_referenceEvents || Seek() != mark))
    {
        ReportDifference(m_summary->events, time, context, event);
    }
}

uint16_t
EventTape::Add(int64_t time, uint32_t context, const void* event)
{
    Summary& summary = *m_summary;
    summary.hash =
        Mix(Mix(Mix(summary.hash, time), summary.draws << 32U | context), summary.drawSum);
    // The place of the class's table within its page, which is the same wherever it is loaded.
    const uintptr_t type = *static_cast<const uintptr_t*>(event) % 4096;
    summary.handlers = Mix(summary.handlers, type);
    summary.checkpoint[summary.checkpoints] = {++summary.events, time, summary.hash};
    if (summary.events == m_nextCheckpoint)
    {
        m_nextCheckpoint += 1 + m_nextCheckpoint / 16;
        ++summary.checkpoints;
    }
    return summary.hash ^ summary.handlers;
}

uint16_t&
EventTape::Seek()
{
    const uint64_t index = m_summary->events - 1;
    if (index % WINDOW_EVENTS == 0)
    {
        const bool isWritten = m_reference.empty();
        m_window =
            static_cast<uint16_t*>(MapWindow((isWritten ? m_directory : m_reference) + '/' + m_name,
                                             1 + index / WINDOW_EVENTS,
                                             isWritten,
                                             m_window));
    }
    return m_window[index % WINDOW_EVENTS];
}

void
EventTape::ReportDifference(uint64_t number, int64_t time, uint32_t context, const void* event)
{
    m_isComparing = false;
    ReportOnce("differs",
               {number, static_cast<uint64_t>(time), context, m_summary->unit},
               DescribeHandler(event));
    if (!GetVariable("STOCHASTIC_STOP").empty())
    {
        std::raise(SIGKILL); // a run that has left the path may never end
    }
}

void
EventTape::PrepareFork()
{
    ++m_forks;
    m_hashAtFork = Mix(Mix(m_summary->hash, m_summary->draws), m_summary->drawSum);
}

void
EventTape::EnterChild()
{
    m_name += '.' + std::to_string(m_forks);
    m_forks = 0;
    m_nextCheckpoint = 1;
    const uint64_t unit = m_summary->unit;
    Create();
    m_summary->hash = m_hashAtFork;
    m_summary->unit = unit;
}

} // namespace ns3::stochastic
