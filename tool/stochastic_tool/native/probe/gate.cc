// SPDX-License-Identifier: GPL-2.0-only

// The preloaded library that lets the probe's parts into a program. It uses the C library alone and
// no ns-3 header, so it loads into any process, and it does nothing in one without ns-3. Each hook
// ends in the next definition of its function, so other preloaded libraries keep theirs.

#include "part.h"

#include <array>
#include <cerrno>
#include <climits>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

using namespace ns3;
using ns3::probe::Part;

namespace
{

struct Slot
{
    const char* name;
    const char* anchor; //!< a function of the highest ns-3 library that the part needs
    Part* part;
};

// Settings come first, so that what they make is measured.
std::array<Slot, 3> g_slots{{{"settings", "_ZN3ns36Object9GetTypeIdEv", nullptr},
                             {"traces", "_ZN3ns34Node9GetTypeIdEv", nullptr},
                             {"flows", "_ZN3ns314Ipv4L3Protocol9GetTypeIdEv", nullptr}}};

bool g_simulating;
bool g_mustLook;
int (*g_main)(int, char**, char**);

/// @param everywhere also in libraries that were opened privately, as Python opens ns-3
void*
FindNext(const char* name, bool everywhere = true)
{
    void* found = dlsym(RTLD_NEXT, name);
    Dl_info info{};
    link_map* self = nullptr;
    dladdr1(&g_slots, &info, reinterpret_cast<void**>(&self), RTLD_DL_LINKMAP);
    for (auto* object = self->l_next; everywhere && !found && object; object = object->l_next)
    {
        if (void* handle = dlopen(object->l_name, RTLD_LAZY | RTLD_NOLOAD))
        {
            found = dlsym(handle, name);
            dlclose(handle);
        }
    }
    dlerror(); // leaves no stale message for the program
    return found;
}

/// Tells the tool that a part cannot be loaded. The @p cause is empty if its file is missing.
void
Ask(const char* part, const char* file, const char* library, const char* cause)
{
    std::array<char, PATH_MAX> name{};
    const char* directory = std::getenv("STOCHASTIC_TRACE");
    std::snprintf(name.data(), name.size(), "%s/probe-requests", directory ? directory : "");
    const int requests = open(name.data(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
    dprintf(requests, "%s%c%s%c%s%c%s%c", part, 0, file, 0, library, 0, cause, 0);
    close(requests);
}

/// @return false if the part is wanted and could work here, but is not compiled yet
bool
Load(Slot& slot, bool everywhere)
{
    const char* wanted = std::getenv("STOCHASTIC_PROBE_PARTS");
    const char* directory = std::getenv("STOCHASTIC_PROBE_DIRECTORY");
    if (slot.part || !wanted || !directory || !std::strstr(wanted, slot.name))
    {
        return true;
    }
    Dl_info library{};
    std::array<char, PATH_MAX> real{};
    struct stat status = {};
    if (!dladdr(FindNext(slot.anchor, everywhere), &library) ||
        !realpath(library.dli_fname, real.data()) || stat(real.data(), &status) != 0)
    {
        return true;
    }
    // Each build of the library has a part of its own.
    std::array<char, PATH_MAX> file{};
    std::snprintf(file.data(),
                  file.size(),
                  "%s/%s-%jx-%jx-%jx.%lx/libstochastic-probe.so",
                  directory,
                  slot.name,
                  static_cast<uintmax_t>(status.st_ino),
                  static_cast<uintmax_t>(status.st_size),
                  static_cast<uintmax_t>(status.st_mtim.tv_sec),
                  static_cast<unsigned long>(status.st_mtim.tv_nsec));
    dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL); // the part links to none
    const bool exists = stat(file.data(), &status) == 0;
    void* handle = exists ? dlopen(file.data(), RTLD_LAZY) : nullptr;
    void* entry = handle ? dlsym(handle, "StochasticProbePart") : nullptr;
    if (!entry)
    {
        Ask(slot.name, file.data(), real.data(), exists ? dlerror() : "");
        return false;
    }
    slot.part = reinterpret_cast<Part* (*)()>(entry)();
    slot.part->Prepare();
    return true;
}

/// Ends the program if a part is missing. The tool then compiles it, and starts the run anew.
void
LoadParts(bool everywhere)
{
    const int programsErrno = errno;
    bool isComplete = true;
    for (Slot& slot : g_slots)
    {
        isComplete &= Load(slot, everywhere);
    }
    if (!isComplete)
    {
        _exit(2);
    }
    errno = programsErrno;
}

template <typename Action>
void
WithParts(Action action)
{
    for (const Slot& slot : g_slots)
    {
        if (slot.part)
        {
            action(*slot.part);
        }
    }
}

void
EndSimulation()
{
    if (g_simulating)
    {
        g_simulating = false;
        g_mustLook = false;
        WithParts([](Part& part) { part.End(); });
    }
}

void
BeginSimulation()
{
    LoadParts(true);
    WithParts([](Part& part) { part.Begin(); });
    g_simulating = true;
    // Registered this late, it runs before the destructors of ns-3's singletons.
    static const int registered = std::atexit(EndSimulation);
    static_cast<void>(registered);
}

void
NoteObject(const Object* object, const Object& model)
{
    if (g_simulating)
    {
        WithParts([&](Part& part) { g_mustLook |= part.NoteObject(object, model); });
    }
}

/// Runs after all static constructors, which register the TypeIds.
int
EnterMain(int count, char** arguments, char** environment)
{
    LoadParts(false);
    return g_main(count, arguments, environment);
}

} // namespace

/// Begins the definition of @p function, which the dynamic loader knows as @p symbol.
#define HOOK(Result, function, symbol, ...)                                                        \
    __attribute__((visibility("default"))) Result function(__VA_ARGS__) __asm__(symbol);           \
    static decltype(function)* GetNext##function()                                                 \
    {                                                                                              \
        static auto* const next = reinterpret_cast<decltype(function)*>(FindNext(symbol));         \
        return next;                                                                               \
    }                                                                                              \
    Result function(__VA_ARGS__)

HOOK(int,
     Start,
     "__libc_start_main",
     int (*main)(int, char**, char**),
     int count,
     char** arguments,
     void* init,
     void* fini,
     void* loaderFini,
     void* stackEnd)
{
    g_main = main;
    return GetNextStart()(EnterMain, count, arguments, init, fini, loaderFini, stackEnd);
}

HOOK(void, Run, "_ZN3ns39Simulator3RunEv", void)
{
    if (!g_simulating)
    {
        BeginSimulation();
    }
    GetNextRun()();
}

HOOK(void, Destroy, "_ZN3ns39Simulator7DestroyEv", void)
{
    EndSimulation();
    GetNextDestroy()();
}

HOOK(void, Invoke, "_ZN3ns39EventImpl6InvokeEv", void* event)
{
    if (g_mustLook)
    {
        g_mustLook = false;
        WithParts([](Part& part) { g_mustLook |= part.Look(); });
    }
    GetNextInvoke()(event);
}

HOOK(void,
     Construct,
     "_ZN3ns36Object9ConstructERKNS_25AttributeConstructionListE",
     Object* object,
     const void* attributes)
{
    NoteObject(object, *object);
    GetNextConstruct()(object, attributes);
}

// A listening TCP socket copies itself for each connection.
HOOK(void, Copy, "_ZN3ns36ObjectC2ERKS0_", Object* object, const Object& model)
{
    NoteObject(object, model);
    GetNextCopy()(object, model);
}

// No trace source tells of a datagram for which the socket finds no route. ns-3's applications send
// through this function. Socket::SendTo() is virtual, and bound where the loader has no say.
HOOK(int, Send, "_ZN3ns36Socket4SendENS_3PtrINS_6PacketEEE", Socket* socket, void* packet)
{
    const int result = GetNextSend()(socket, packet);
    if (g_simulating)
    {
        WithParts([&](Part& part) { part.NoteSend(*socket, result >= 0); });
    }
    return result;
}
