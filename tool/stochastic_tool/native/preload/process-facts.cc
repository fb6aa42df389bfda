// SPDX-License-Identifier: GPL-2.0-only

#include "process-facts.h"

#include "original.h"
#include "overlay/layers.h"
#include "trace-file.h"

#include <algorithm>
#include <atomic>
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

bool g_isLauncher;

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

/// Names the libraries of every process, also of one that makes no stream.
__attribute__((constructor)) void
ReportLibraries(int count, char** arguments) // glibc passes those of main()
{
    g_isLauncher = NamesLauncher({arguments, arguments + count});
    if (!overlay::IsActive() || g_isLauncher)
    {
        return;
    }
    for (const std::string& path : ListObjects())
    {
        const bool isSystems = path.rfind("/usr/lib/", 0) == 0 || path.rfind("/lib", 0) == 0;
        if (!isSystems || path.find("/libns3") != std::string::npos)
        {
            ReportOnce("loaded", {}, path);
        }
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
    return overlay::ReadLink("/proc/self/exe").value_or("");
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
NamesLauncher(const std::vector<std::string>& words)
{
    const auto isOperand = [](const std::string& word) { return word[0] != '-'; };
    if (words.empty() || overlay::GetLastPart(words[0]).compare(0, 6, "python") != 0)
    {
        return false;
    }
    const auto script = std::find_if(words.begin() + 1, words.end(), isOperand);
    const std::string name = script == words.end() ? "" : overlay::GetLastPart(*script);
    return name == "ns3" || name == "waf";
}

bool
IsLauncher()
{
    return g_isLauncher;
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
    for (const uint64_t number : numbers)
    {
        key += ' ' + std::to_string(number);
    }
    if (said->insert(key).second)
    {
        TraceFile(overlay::GetRoots().trace).Write(kind, numbers, text);
    }
}

} // namespace ns3::stochastic
