// SPDX-License-Identifier: GPL-2.0-only

#include "live-variables.h"

#include "../model/support/address-sanitizer.h"

#include <array>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <map>
#include <sstream>
#include <unistd.h>

namespace ns3::stochastic
{
namespace
{

/// A larger mapping is a sanitizer's shadow memory.
constexpr uintptr_t LARGEST_HEAP = uintptr_t{1} << 38U;

/// The types by their first word. It is kept inverted, or the search would find this list.
using Signatures = std::map<uintptr_t, TypeId>;

Signatures
ListSignatures()
{
    Signatures signatures;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.HasConstructor() && type.IsChildOf(RandomVariableStream::GetTypeId()))
        {
            const Ptr<RandomVariableStream> sample(
                dynamic_cast<RandomVariableStream*>(type.GetConstructor()()),
                false);
            uintptr_t word = 0;
            std::memcpy(&word, static_cast<const void*>(PeekPointer(sample)), sizeof word);
            signatures.emplace(~word, type);
        }
    }
    return signatures;
}

/// @return the writable ranges that are neither a file nor the main stack
std::vector<std::pair<uintptr_t, uintptr_t>>
ListHeaps()
{
    std::vector<std::pair<uintptr_t, uintptr_t>> heaps;
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);)
    {
        uintptr_t begin = 0;
        uintptr_t end = 0;
        char dash = 0;
        std::string access;
        std::string unused;
        std::string name;
        std::istringstream(line) >> std::hex >> begin >> dash >> end >> access >> unused >>
            unused >> unused >> name;
        const bool isHeap = name.empty() || name == "[heap]" || name.rfind("[anon", 0) == 0;
        if (access == "rw-p" && isHeap && end - begin < LARGEST_HEAP)
        {
            heaps.emplace_back(begin, end);
        }
    }
    return heaps;
}

/// A stray copy of the first word is not followed by a reference count and the matching TypeId.
bool
IsAlive(RandomVariableStream* variable, TypeId type)
{
#ifdef STOCHASTIC_ADDRESS_SANITIZER
    if (__asan_region_is_poisoned(variable, sizeof(Object)))
    {
        return false; // freed memory, which the sanitizer would not let us read
    }
#endif
    return variable->GetReferenceCount() > 0 && variable->Object::GetInstanceTypeId() == type;
}

} // namespace

std::optional<std::vector<RandomVariableStream*>>
FindLiveVariables()
{
    const Signatures signatures = ListSignatures();
    const auto heaps = ListHeaps();
    // Read as a file, memory that has meanwhile been given back is an error and not a crash.
    const int memory = open("/proc/self/mem", O_RDONLY | O_CLOEXEC);
    if (memory < 0)
    {
        return std::nullopt;
    }
    const uintptr_t lowest = signatures.begin()->first;
    const uintptr_t highest = signatures.rbegin()->first;
    std::vector<RandomVariableStream*> found;
    std::array<uintptr_t, 8192> words{};
    for (const auto& [begin, end] : heaps)
    {
        for (uintptr_t block = begin; block < end; block += sizeof words)
        {
            const ssize_t bytes = pread(memory,
                                        words.data(),
                                        std::min<uintptr_t>(sizeof words, end - block),
                                        static_cast<off_t>(block));
            for (size_t i = 0; bytes > 0 && i < bytes / sizeof(uintptr_t); ++i)
            {
                const uintptr_t address = block + i * sizeof(uintptr_t);
                if (~words[i] < lowest || ~words[i] > highest || end - address < sizeof(Object))
                {
                    continue;
                }
                // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel gives addresses as numbers
                auto* variable = reinterpret_cast<RandomVariableStream*>(address);
                const auto signature = signatures.find(~words[i]);
                if (signature != signatures.end() && IsAlive(variable, signature->second))
                {
                    found.push_back(variable);
                }
            }
        }
    }
    close(memory);
    return found;
}

} // namespace ns3::stochastic
