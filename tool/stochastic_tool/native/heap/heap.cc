// SPDX-License-Identifier: GPL-2.0-only

// A malloc for the verb reproduce, which decides two things that must not matter to a program.
//
// STOCHASTIC_HEAP is "up" or "down". Either is the mirror image of the other, so every comparison
// of two blocks' addresses comes out the other way. A shuffled heap would leave half of them alone.
// STOCHASTIC_FILL is the byte that a fresh block holds.
//
// Large and over-aligned blocks, and those from before the start, belong to the malloc behind this.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <mutex>
#include <pthread.h>
#include <sys/mman.h>

#define EXPORT __attribute__((visibility("default")))

extern "C" __attribute__((weak)) char __libc_single_threaded; // NOLINT: glibc's, since 2.32

namespace
{

constexpr size_t GRAIN = 16;
constexpr size_t MAX_FINE = 1024; // up to here, sizes go in grains; then in powers of two
constexpr size_t MAX_BLOCK = size_t{1} << 16U;
constexpr size_t CLASSES = MAX_FINE / GRAIN + 7;
constexpr size_t SLAB = size_t{1} << 18U; // holds blocks of one size
constexpr size_t MAX_ARENA = size_t{1} << 37U;
constexpr size_t MAX_FILL = size_t{1} << 20U; // a program may never touch most of a huge block

/// The same in every run, so that a table hashed by address repeats when nothing is varied.
constexpr uintptr_t ARENA_ADDRESS = uintptr_t{1} << 45U;

size_t
GetClass(size_t size)
{
    if (size <= MAX_FINE)
    {
        return (std::max<size_t>(size, 1) + GRAIN - 1) / GRAIN;
    }
    return MAX_FINE / GRAIN + 64 - __builtin_clzll((size - 1) / MAX_FINE);
}

size_t
GetSize(size_t sizeClass)
{
    return sizeClass <= MAX_FINE / GRAIN ? sizeClass * GRAIN
                                         : MAX_FINE << (sizeClass - MAX_FINE / GRAIN);
}

/// Needs no constructor to run. Until Open(), it owns and gives nothing.
class Arena
{
  public:
    void Open(bool isMirrored)
    {
        m_isMirrored = isMirrored;
        for (size_t size = MAX_ARENA; size >= SLAB && !m_size; size /= 2)
        {
            void* start = mmap(reinterpret_cast<void*>(ARENA_ADDRESS), // NOLINT: only a wish
                               size,
                               PROT_NONE,
                               MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE,
                               -1,
                               0);
            if (start != MAP_FAILED)
            {
                // Under a limit on memory, the program needs some of it for other things.
                m_size = size == MAX_ARENA ? size : size / 2 / SLAB * SLAB;
                m_start = static_cast<char*>(start);
                munmap(m_start + m_size, size - m_size);
            }
        }
    }

    bool Owns(const void* block) const
    {
        return GetOffset(block) < m_size;
    }

    size_t GetBlockSize(const void* block) const
    {
        return GetSize(m_classOfSlab[GetOffset(block) / SLAB]);
    }

    /// @return null if the arena is full
    void* Take(size_t sizeClass)
    {
        const auto lock = Lock();
        Shelf& shelf = m_shelves[sizeClass];
        if (void* block = shelf.freed)
        {
            shelf.freed = *static_cast<void**>(block);
            return block;
        }
        const size_t size = GetSize(sizeClass);
        if (shelf.next + size > shelf.end)
        {
            // Opened slab by slab, or whatever reads all of memory would read the whole arena.
            if (m_used == m_size ||
                mprotect(m_start + Mirror(m_used, SLAB), SLAB, PROT_READ | PROT_WRITE) != 0)
            {
                return nullptr;
            }
            m_classOfSlab[Mirror(m_used, SLAB) / SLAB] = sizeClass;
            shelf.next = m_used;
            shelf.end = m_used += SLAB;
        }
        shelf.next += size;
        return m_start + Mirror(shelf.next - size, size);
    }

    void Return(void* block)
    {
        const auto lock = Lock();
        Shelf& shelf = m_shelves[m_classOfSlab[GetOffset(block) / SLAB]];
        *static_cast<void**>(block) = shelf.freed;
        shelf.freed = block;
    }

    std::mutex& GetMutex()
    {
        return m_mutex;
    }

  private:
    /// The blocks of one size.
    struct Shelf
    {
        void* freed; //!< a list through the blocks' first words
        size_t next; //!< the first that was never used, as if the arena went up
        size_t end;  //!< of its slab
    };

    size_t GetOffset(const void* block) const
    {
        return reinterpret_cast<uintptr_t>(block) - reinterpret_cast<uintptr_t>(m_start);
    }

    size_t Mirror(size_t offset, size_t size) const
    {
        return m_isMirrored ? m_size - offset - size : offset;
    }

    std::unique_lock<std::mutex> Lock()
    {
        const bool isAlone = &__libc_single_threaded && __libc_single_threaded;
        return isAlone ? std::unique_lock<std::mutex>() : std::unique_lock(m_mutex);
    }

    std::mutex m_mutex;
    char* m_start{nullptr};
    size_t m_size{0};
    size_t m_used{0};
    bool m_isMirrored{false};
    std::array<Shelf, CLASSES> m_shelves{};
    std::array<uint8_t, MAX_ARENA / SLAB> m_classOfSlab{};
};

Arena g_arena;
int g_fill;

/// @return the hidden function @p name, or null while dlsym itself is asking for memory
template <typename Function>
Function*
FindNext(Function*& known, const char* name)
{
    static thread_local volatile bool isSearching __attribute__((tls_model("initial-exec")));
    if (!known && !isSearching)
    {
        isSearching = true;
        known = reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
        isSearching = false;
    }
    return known;
}

void*
TakeFilled(size_t size, int byte)
{
    const size_t sizeClass = GetClass(size);
    void* block = size <= MAX_BLOCK ? g_arena.Take(sizeClass) : nullptr;
    // To its end where that is cheap: event-handler.cc must find no stale pointer there.
    return block ? std::memset(block, byte, size <= MAX_FINE ? GetSize(sizeClass) : size) : nullptr;
}

__attribute__((constructor)) void
Start()
{
    const char* direction = std::getenv("STOCHASTIC_HEAP");
    const char* fill = std::getenv("STOCHASTIC_FILL");
    // AddressSanitizer has its own plans for the address space.
    if (direction && fill && !dlsym(RTLD_DEFAULT, "__asan_init"))
    {
        const auto unlock = [] { g_arena.GetMutex().unlock(); };
        pthread_atfork([] { g_arena.GetMutex().lock(); }, unlock, unlock);
        g_fill = static_cast<int>(std::strtol(fill, nullptr, 10));
        g_arena.Open(std::strcmp(direction, "down") == 0);
    }
}

} // namespace

extern "C"
{
    EXPORT bool StochasticHeapOwns(void* block)
    {
        return g_arena.Owns(block);
    }

    EXPORT void* malloc(size_t size) noexcept
    {
        static void* (*next)(size_t);
        if (void* block = TakeFilled(size, g_fill))
        {
            return block;
        }
        void* block = FindNext(next, "malloc") ? next(size) : nullptr;
        return block ? std::memset(block, g_fill, std::min(size, MAX_FILL)) : nullptr;
    }

    EXPORT void* calloc(size_t count, size_t size) noexcept
    {
        static void* (*next)(size_t, size_t);
        const bool isSmall = count <= MAX_BLOCK && size <= MAX_BLOCK;
        if (void* block = isSmall ? TakeFilled(count * size, 0) : nullptr)
        {
            return block;
        }
        return FindNext(next, "calloc") ? next(count, size) : nullptr;
    }

    EXPORT void free(void* block) noexcept
    {
        static void (*next)(void*);
        if (g_arena.Owns(block))
        {
            g_arena.Return(block);
        }
        else if (block && FindNext(next, "free"))
        {
            next(block);
        }
    }

    EXPORT size_t malloc_usable_size(void* block) noexcept
    {
        static size_t (*next)(void*);
        return g_arena.Owns(block) ? g_arena.GetBlockSize(block)
                                   : FindNext(next, "malloc_usable_size")(block);
    }

    EXPORT void* realloc(void* block, size_t size) noexcept
    {
        static void* (*next)(void*, size_t);
        if (!block)
        {
            return malloc(size);
        }
        if (!g_arena.Owns(block))
        {
            return FindNext(next, "realloc")(block, size);
        }
        const size_t oldSize = g_arena.GetBlockSize(block);
        if (size && size <= oldSize)
        {
            return block;
        }
        void* moved = size ? malloc(size) : nullptr;
        if (moved)
        {
            std::memcpy(moved, block, oldSize);
        }
        if (moved || !size)
        {
            g_arena.Return(block);
        }
        return moved;
    }
}
