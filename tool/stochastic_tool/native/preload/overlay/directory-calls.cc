// SPDX-License-Identifier: GPL-2.0-only

// The C library's functions that enter a folder, or read one that is open.

#include "../hook.h"
#include "serve.h"

#include <dirent.h>
#include <map>
#include <mutex>
#include <pthread.h>

using namespace ns3::stochastic::overlay;

namespace
{

/// What an open folder shows in place of its own entries.
struct Listing
{
    std::vector<Entry> entries;
    size_t position{0};
    dirent current{};
};

/// By open folder, from its first reading; without a value if the folder itself is right.
using Listings = std::map<DIR*, std::optional<Listing>>;

std::mutex g_mutex;
Listings* g_listings; // never freed, since programs list files while they exit

/// Lets an @p action use the listings.
template <typename Action>
auto
WithListings(Action action)
{
    const Bypass bypass;
    const std::lock_guard lock(g_mutex);
    g_listings = g_listings ? g_listings : new Listings;
    return action(*g_listings);
}

/// Keeps a child from being born while another thread holds the lock.
__attribute__((constructor)) void
GuardForks()
{
    const auto unlock = [] { g_mutex.unlock(); };
    pthread_atfork([] { g_mutex.lock(); }, unlock, unlock);
}

std::optional<Listing>
MakeListing(DIR* directory)
{
    const Place folder = Resolve(dirfd(directory), ".", Follow::YES);
    Note(Use::LIST, folder);
    const bool isPlain = !folder.isRuns && !IsWithin(folder.name, GetRoots().study);
    return isPlain ? std::nullopt : std::optional(Listing{List(folder)});
}

/// @return null if the C library is to read the @p directory
Listing*
FindListing(DIR* directory)
{
    return !IsActive() ? nullptr : WithListings([directory](Listings& listings) {
        auto found = listings.find(directory);
        if (found == listings.end())
        {
            found = listings.emplace(directory, MakeListing(directory)).first;
        }
        return found->second ? &*found->second : nullptr;
    });
}

void
DropListing(DIR* directory)
{
    if (IsActive())
    {
        WithListings([directory](Listings& listings) { listings.erase(directory); });
    }
}

} // namespace

HOOK(int, chdir, const char* name)
{
    return Enter(AT_FDCWD, name, [](const char* path) { return ORIGINAL(chdir)(path); });
}

HOOK(int, fchdir, int directory)
{
    if (!IsActive())
    {
        return ORIGINAL(fchdir)(directory);
    }
    return Enter(directory, ".", [](const char* path) { return ORIGINAL(chdir)(path); });
}

HOOK(dirent*, readdir, DIR* directory)
{
    Listing* listing = FindListing(directory);
    if (!listing || listing->position >= listing->entries.size())
    {
        return listing ? nullptr : ORIGINAL(readdir)(directory);
    }
    const Entry& entry = listing->entries[listing->position++];
    dirent& current = listing->current;
    current = {entry.inode, static_cast<off_t>(listing->position), sizeof current, entry.type, {}};
    entry.part.copy(current.d_name, sizeof current.d_name - 1);
    return &current;
}

HOOK(int, readdir_r, DIR* directory, dirent* entry, dirent** result)
{
    if (!FindListing(directory))
    {
        return ORIGINAL(readdir_r)(directory, entry, result);
    }
    const dirent* next = Hook_readdir(directory);
    *result = next ? &(*entry = *next) : nullptr;
    return 0;
}

HOOK(long, telldir, DIR* directory)
{
    const Listing* listing = FindListing(directory);
    return listing ? static_cast<long>(listing->position) : ORIGINAL(telldir)(directory);
}

HOOK(void, seekdir, DIR* directory, long position)
{
    if (Listing* listing = FindListing(directory))
    {
        listing->position = position;
        return;
    }
    ORIGINAL(seekdir)(directory, position);
}

HOOK(void, rewinddir, DIR* directory)
{
    DropListing(directory);
    ORIGINAL(rewinddir)(directory);
}

HOOK(int, closedir, DIR* directory)
{
    DropListing(directory);
    return ORIGINAL(closedir)(directory);
}

// On a 64-bit machine, these are the same functions.
HOOK_ALIAS(readdir64, readdir);
HOOK_ALIAS(readdir64_r, readdir_r);
