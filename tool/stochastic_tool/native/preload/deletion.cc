// SPDX-License-Identifier: GPL-2.0-only

// The program's operator delete: RngStream has no destructor, so its deletion is the only sign of
// its end. Nothing here may allocate; see own-heap.cc.

#include "deletion.h"

#include "original.h"
#include "stream-bytes.h"

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <optional>

using namespace ns3::stochastic;

namespace
{

inline bool
MayHaveSlot(const void* block)
{
    Tag tag{};
    if (block)
    {
        std::memcpy(&tag, block, sizeof tag);
    }
    return tag == Tag::FRESH || tag == Tag::ENGINE;
}

/// The definitions that ours hide, looked up at the first deletion.
std::atomic<void (*)(void*)> g_delete;
std::atomic<void (*)(void*, size_t)> g_deleteSized;

void
FindDeletions()
{
    auto* const plain = reinterpret_cast<void (*)(void*)>(FindOriginal("_ZdlPv"));
    auto* const sized = reinterpret_cast<void (*)(void*, size_t)>(FindOriginal("_ZdlPvm"));
    g_delete = plain ? plain : std::free;
    g_deleteSized = sized ? sized : [](void* block, size_t) { g_delete.load()(block); };
}

/// Kept apart, so that an ordinary deletion costs a few comparisons and a jump.
__attribute__((noinline)) void
DeleteSlowly(void* block, std::optional<size_t> size, void* caller)
{
    if (!g_delete || !g_deleteSized)
    {
        FindDeletions();
    }
    if (MayHaveSlot(block))
    {
        ForgetStream(block, caller);
    }
    return size ? g_deleteSized.load()(block, *size) : g_delete.load()(block);
}

} // namespace

__attribute__((visibility("default"))) void
operator delete(void* block) noexcept
{
    auto* const original = g_delete.load(std::memory_order_relaxed);
    if (!original || MayHaveSlot(block))
    {
        return DeleteSlowly(block, std::nullopt, __builtin_return_address(0));
    }
    original(block);
}

__attribute__((visibility("default"))) void
operator delete(void* block, size_t size) noexcept
{
    auto* const original = g_deleteSized.load(std::memory_order_relaxed);
    if (!original || (size == sizeof(StreamBytes) && MayHaveSlot(block)))
    {
        return DeleteSlowly(block, size, __builtin_return_address(0));
    }
    original(block, size);
}
