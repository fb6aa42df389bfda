// SPDX-License-Identifier: GPL-2.0-only

#include "stream-counter.h"

#include "../stochastic-compatibility.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"

#include <memory>
#include <stdexcept>
#include <vector>

#ifdef __ELF__
#include <link.h>
#endif

namespace ns3::stochastic
{
namespace
{

using Words = std::vector<volatile uint64_t*>;

/// The search passes over the padding that AddressSanitizer puts between globals.
__attribute__((no_sanitize("address"), noinline)) uint64_t
Read(const volatile uint64_t* word)
{
    return *word;
}

/// @return every writable word of the program or library that holds ns-3's core
Words
ListWordsOfCore()
{
    Words words;
#ifdef __ELF__
    const auto visit = [](dl_phdr_info* object, size_t, void* found) {
        const auto function = reinterpret_cast<uintptr_t>(&RngSeedManager::GetNextStreamIndex);
        bool isCore = std::string(object->dlpi_name).find("-core") != std::string::npos;
        for (int i = 0; i < object->dlpi_phnum; ++i)
        {
            const auto& segment = object->dlpi_phdr[i];
            isCore = isCore || function - object->dlpi_addr - segment.p_vaddr < segment.p_memsz;
        }
        for (int i = 0; isCore && i < object->dlpi_phnum; ++i)
        {
            const auto& segment = object->dlpi_phdr[i];
            const uintptr_t start = object->dlpi_addr + segment.p_vaddr;
            const bool isData = segment.p_type == PT_LOAD && (segment.p_flags & PF_W) != 0;
            for (uintptr_t at = (start + 7) / 8 * 8; isData && at + 8 <= start + segment.p_memsz;
                 at += 8)
            {
                // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
                static_cast<Words*>(found)->push_back(reinterpret_cast<uint64_t*>(at));
            }
        }
        return 0;
    };
    dl_iterate_phdr(visit, &words);
#endif
    return words;
}

volatile uint64_t*
Search()
{
    Words candidates = ListWordsOfCore();
    for (int round = 0; round < 4; ++round)
    {
        const uint64_t next = RngSeedManager::GetNextStreamIndex() + 1;
        Words inStep;
        for (auto* word : candidates)
        {
            if (Read(word) == next)
            {
                inStep.push_back(word);
            }
        }
        candidates.swap(inStep);
    }
    if (candidates.size() != 1)
    {
        throw std::runtime_error("the automatic stream numbers cannot be reset on this platform; "
                                 "replications need Linux or ns-3.43 and later");
    }
    return candidates.front();
}

} // namespace

volatile uint64_t&
FindStreamCounter()
{
    static volatile uint64_t* const counter = Search();
    return *counter;
}

uint64_t
CountAutomaticStreams()
{
    const uint64_t count = RngSeedManager::GetNextStreamIndex();
    ResetAutomaticStreams();
    for (uint64_t i = 0; i < count; ++i)
    {
        RngSeedManager::GetNextStreamIndex();
    }
    return count;
}

bool
ComputeStreamTable()
{
    // The table has over 3000 words. Resolving a function's address changes one.
    constexpr size_t LEAST_CHANGED = 1000;
    const Words words = ListWordsOfCore();
    std::vector<uint64_t> before;
    for (auto* word : words)
    {
        before.push_back(Read(word));
    }
    std::make_unique<RngStream>(1, 0, 1).reset();
    size_t changed = 0;
    for (size_t i = 0; i < words.size(); ++i)
    {
        changed += Read(words[i]) != before[i] ? 1 : 0;
    }
    return changed >= LEAST_CHANGED;
}

} // namespace ns3::stochastic
