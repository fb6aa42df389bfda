// SPDX-License-Identifier: GPL-2.0-only

#include "stream-pinner.h"

#include "original.h"

#include <array>
#include <cctype>
#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <string_view>

namespace ns3::stochastic
{
namespace
{

constexpr uint64_t FIRST_ASSIGNED = uint64_t{1} << 63U;
constexpr uint32_t NO_CONTEXT = 0xffffffff;

/// One step of SplitMix64. Stored studies depend on it, so it must not change.
uint64_t
Combine(uint64_t hash, uint64_t value)
{
    uint64_t z = (hash ^ value) + 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
    return z ^ (z >> 31U);
}

bool
Contains(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

/// @return whether every draw passes through this function, whoever asks for it
bool
IsPlumbing(std::string_view library, const char* symbol)
{
    if (Contains(library, "libstochastic-preload"))
    {
        return true;
    }
    if (!symbol)
    {
        return Contains(library, "libns3") &&
               (Contains(library, "-core") || Contains(library, "-stochastic"));
    }
    // A member of ...RandomVariable: in a mangled name, the length of its own name follows.
    const std::string_view name = symbol;
    const std::string_view suffix = "RandomVariable";
    const size_t found = name.find(suffix);
    return (found != std::string_view::npos && std::isdigit(symbol[found + suffix.size()])) ||
           name.rfind("_ZN3ns310stochastic", 0) == 0 || name.rfind("_ZNK3ns310stochastic", 0) == 0;
}

/// @return a hash of the place that draws, which does not depend on where anything was loaded
uint64_t
HashCaller()
{
    static auto* const callers = new std::unordered_map<void*, uint64_t>; // 0 for plumbing
    std::array<void*, 24> frames{};
    const int depth = backtrace(frames.data(), frames.size());
    for (int i = 0; i < depth; ++i)
    {
        const auto [known, isNew] = callers->emplace(frames[i], 0);
        Dl_info info{};
        link_map* object = nullptr;
        if (isNew && dladdr1(frames[i], &info, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP))
        {
            std::string_view library = object->l_name; // empty for the program
            library.remove_prefix(library.rfind('/') + 1);
            if (!IsPlumbing(library, info.dli_sname))
            {
                known->second = Combine(0, reinterpret_cast<uintptr_t>(frames[i]) - object->l_addr);
                for (const unsigned char letter : library)
                {
                    known->second = Combine(known->second, letter);
                }
            }
        }
        if (known->second)
        {
            return known->second;
        }
    }
    return 0;
}

} // namespace

void
StreamPinner::Add(const StreamBytes& stream)
{
    if (stream.tag == Tag::FRESH && stream.stream < FIRST_ASSIGNED)
    {
        m_made = stream.stream + 1;
    }
}

uint64_t
StreamPinner::Pin(const StreamBytes& stream, bool isRunning)
{
    if (stream.stream >= FIRST_ASSIGNED)
    {
        return stream.stream;
    }
    Numbering& numbering = m_numberings[{stream.seed, stream.run}];
    const auto [entry, isNew] = numbering.pinned.emplace(stream.stream, 0);
    if (isNew)
    {
        // Asked too early, the simulator would be made before the program has chosen its kind.
        static auto* const getContext = GetOriginal<uint32_t()>("_ZN3ns39Simulator10GetContextEv");
        uint64_t role = Combine(HashCaller(), isRunning ? getContext() : NO_CONTEXT);
        if (stream.stream < m_inherited)
        {
            role = Combine(role, stream.stream); // siblings cannot see each other's ranks
        }
        do
        {
            entry->second = Combine(role, numbering.ranks[role]++) % FIRST_ASSIGNED;
        } while (!numbering.taken.insert(entry->second).second);
    }
    return entry->second;
}

void
StreamPinner::EnterChild()
{
    m_inherited = m_made;
}

} // namespace ns3::stochastic
