// SPDX-License-Identifier: GPL-2.0-only

#include "process-facts.h"

#include "original.h"
#include "trace-file.h"

#include <algorithm>
#include <atomic>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <link.h>
#include <unistd.h>
#include <unordered_set>

namespace ns3::stochastic
{
namespace
{

/// Names ns-3's core library, at the start and again at the end, since Python loads it late.
__attribute__((constructor, destructor)) void
ReportCore()
{
    Dl_info info{};
    if (IsNs3Process() && dladdr(FindOriginal("_ZN3ns39RngStream7RandU01Ev"), &info))
    {
        ReportOnce("core", {}, info.dli_fname);
    }
}

} // namespace

std::string
GetVariable(const char* name, const char* otherwise)
{
    const char* value = std::getenv(name);
    return value ? value : otherwise;
}

std::string
GetProgramPath()
{
    char path[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", path, sizeof path);
    return {path, static_cast<size_t>(std::max<ssize_t>(length, 0))};
}

std::vector<std::string>
ListObjects()
{
    std::vector<std::string> paths;
    dl_iterate_phdr(
        [](dl_phdr_info* object, size_t, void* list) {
            static_cast<std::vector<std::string>*>(list)->emplace_back(object->dlpi_name);
            return 0;
        },
        &paths);
    paths.front() = GetProgramPath();
    return paths;
}

bool
IsNs3Process()
{
    // Only a yes is final: Python loads ns-3 late.
    static std::atomic<bool> isKnown;
    const auto isNs3 = [](dl_phdr_info* object, size_t, void*) {
        return std::strstr(object->dlpi_name, "/libns3") ? 1 : 0;
    };
    return isKnown || (isKnown = dl_iterate_phdr(isNs3, nullptr) != 0);
}

bool
IsLauncher()
{
    static const bool isLaunched = !GetVariable("STOCHASTIC_LAUNCHED").empty();
    return isLaunched && !IsNs3Process();
}

void
ReportOnce(const char* kind, std::initializer_list<uint64_t> numbers, const std::string& text)
{
    // Never freed, since files are opened while a program exits. No lock, since it may fork.
    thread_local std::unordered_set<std::string>* said;
    if (!said)
    {
        said = new std::unordered_set<std::string>;
    }
    std::string key = kind + text;
    key.append(numbers.begin(), numbers.end());
    if (said->insert(key).second)
    {
        static const auto* const directory = new std::string(GetVariable("STOCHASTIC_TRACE"));
        TraceFile(*directory).Write(kind, numbers, text);
    }
}

} // namespace ns3::stochastic
