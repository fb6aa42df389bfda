// SPDX-License-Identifier: GPL-2.0-only

#include "callers.h"

#include "process-facts.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>

namespace ns3::stochastic
{
namespace
{

/// Where an address lies.
struct Location
{
    const char* file{nullptr}; //!< empty for the program, and null outside all files
    uintptr_t offset{0};       //!< as the file's symbols count
    unsigned flags{0};         //!< of the segment
};

/// Unlike dladdr, this searches no symbols, of which ns-3 has very many.
Location
Locate(const void* address)
{
    Location found;
    found.offset = reinterpret_cast<uintptr_t>(address);
    dl_iterate_phdr(
        [](dl_phdr_info* object, size_t, void* result) {
            auto& location = *static_cast<Location*>(result);
            const uintptr_t offset = location.offset - object->dlpi_addr;
            for (int i = 0; i < object->dlpi_phnum; ++i)
            {
                const auto& segment = object->dlpi_phdr[i];
                if (segment.p_type == PT_LOAD && offset - segment.p_vaddr < segment.p_memsz)
                {
                    location = {object->dlpi_name, offset, segment.p_flags};
                    return 1;
                }
            }
            return 0;
        },
        &found);
    return found;
}

bool
ContainsAny(const char* text, std::initializer_list<const char*> parts)
{
    return std::any_of(parts.begin(), parts.end(), [text](const char* part) {
        return std::strstr(text, part) != nullptr;
    });
}

bool
IsRuntime(const char* file)
{
    return ContainsAny(file, {"/libstochastic-preload", "/libstdc++", "/libc++", "/libc.so"});
}

bool
IsModelFile(const char* file)
{
    // Code in no file was compiled on the fly, as Python's bindings do with ns-3's headers.
    if (!file || ContainsAny(file, {"/libns3", "/libboost_random"}))
    {
        return true;
    }
    if (!*file)
    {
        const std::string path = GetProgramPath();
        return path.compare(path.rfind('/') + 1, 7, "python3") != 0;
    }
    const bool isSystems = std::strncmp(file, "/lib", 4) == 0 || //
                           std::strncmp(file, "/usr/lib", 8) == 0;
    // What ns-3 and Python depend on may also come from Conda, pip or a cluster's modules.
    return !isSystems && !IsRuntime(file) &&
           !ContainsAny(file, {"/libpython", "/lib-dynload/", "-packages/", "/libxml2"}) &&
           !ContainsAny(file, {"/libsqlite3", "/libglib", "/libcrypto", "/libfabric"}) &&
           !ContainsAny(file, {"/libmpi", "/libopen-", "/libpmix", "/libuc", "/mca_"});
}

std::array<void*, 32>
GetStack()
{
    std::array<void*, 32> frames{};
    backtrace(frames.data(), frames.size());
    return frames;
}

} // namespace

CallSite g_callSites[MAX_CALL_SITES];

CallSite*
FindModelSite(const void* address)
{
    const auto isModel = [address] { return IsNs3Process() && IsModelFile(Locate(address).file); };
    const auto start = reinterpret_cast<uintptr_t>(address);
    for (size_t probe = 0; probe < MAX_CALL_SITES; ++probe)
    {
        CallSite& site = g_callSites[(start + probe) % MAX_CALL_SITES];
        const void* owner = site.address;
        if (!owner && site.address.compare_exchange_strong(owner, address))
        {
            owner = address;
            site.isModel = isModel();
        }
        if (owner == address)
        {
            return site.isModel ? &site : nullptr;
        }
    }
    static CallSite shared;
    return isModel() ? &shared : nullptr;
}

const void*
FindCaller()
{
    const auto frames = GetStack();
    const auto caller = std::find_if(frames.begin(), frames.end(), [](const void* frame) {
        const char* file = Locate(frame).file;
        return !file || !(IsRuntime(file) || std::strstr(file, "/libasan"));
    });
    return caller == frames.end() ? nullptr : *caller;
}

bool
IsTemporaryName(const void* address)
{
    Dl_info info{};
    return dladdr(address, &info) && info.dli_sname &&
           std::strstr(info.dli_sname, "SystemPath26MakeTemporaryDirectoryName");
}

bool
IsLoaded(const void* address, unsigned flags)
{
    return (Locate(address).flags & flags) == flags;
}

std::string
DescribeAddress(const void* address)
{
    const Location location = Locate(address);
    if (!location.file)
    {
        return "";
    }
    return '\n' + std::to_string(location.offset) +
           (*location.file ? std::string(" 0 ") + location.file : " 1 " + GetProgramPath());
}

std::string
DescribeStack()
{
    std::string text;
    for (const void* frame : GetStack())
    {
        text += DescribeAddress(frame);
    }
    return text;
}

} // namespace ns3::stochastic
