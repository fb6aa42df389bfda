// SPDX-License-Identifier: GPL-2.0-only

// The C library's functions that enter or list a directory. A listing of one of the run's
// directories goes on, at its end, with what shows through from the user's.

#include "hook.h"
#include "overlay.h"

#include <cerrno>
#include <dirent.h>
#include <glob.h>
#include <map>
#include <sys/stat.h>

using namespace ns3::stochastic::overlay;

namespace
{

/// The second half of a listing.
struct Rest
{
    std::string path;
    DIR* entries; //!< null if the user has no such directory
};

std::map<DIR*, Rest>&
GetRests()
{
    thread_local std::map<DIR*, Rest>* rests; // never freed: programs list files while they exit
    return *(rests ? rests : rests = new std::map<DIR*, Rest>);
}

void
DropRest(DIR* directory)
{
    if (const auto rest = GetRests().extract(directory); rest && rest.mapped().entries)
    {
        closedir(rest.mapped().entries);
    }
}

} // namespace

HOOK(int, chdir, const char* path)
{
    return ORIGINAL(chdir)(Path(path, Use::ENTER));
}

HOOK(DIR*, opendir, const char* path)
{
    return ORIGINAL(opendir)(Path(path, Use::ENTER));
}

HOOK(dirent*, readdir, DIR* directory)
{
    if (dirent* entry = ORIGINAL(readdir)(directory))
    {
        return entry;
    }
    const auto underlying = FindUnderlying(dirfd(directory));
    if (!underlying)
    {
        return nullptr;
    }
    const Bypass bypass;
    if (!GetRests().count(directory))
    {
        GetRests()[directory] = {*underlying, opendir(underlying->c_str())};
    }
    const Rest& rest = GetRests()[directory];
    while (dirent* entry = rest.entries ? ORIGINAL(readdir)(rest.entries) : nullptr)
    {
        const std::string name = entry->d_name;
        if (name != "." && name != ".." && ShowsThrough(rest.path + '/' + name))
        {
            return entry;
        }
    }
    return nullptr;
}

HOOK(void, rewinddir, DIR* directory)
{
    DropRest(directory);
    ORIGINAL(rewinddir)(directory);
}

HOOK(int, closedir, DIR* directory)
{
    DropRest(directory);
    return ORIGINAL(closedir)(directory);
}

HOOK(int, glob, const char* pattern, int flags, int (*onError)(const char*, int), glob_t* found)
{
    // Left alone, glob would call the C library's own functions.
    if (!(flags & GLOB_ALTDIRFUNC))
    {
        found->gl_opendir = [](const char* path) -> void* { return opendir(path); };
        found->gl_readdir = [](void* entries) { return readdir(static_cast<DIR*>(entries)); };
        found->gl_closedir = [](void* entries) { closedir(static_cast<DIR*>(entries)); };
        found->gl_stat = stat;
        found->gl_lstat = lstat;
    }
    return ORIGINAL(glob)(pattern, flags | GLOB_ALTDIRFUNC, onError, found);
}

HOOK_ALIAS(readdir64, readdir);
HOOK_ALIAS(glob64, glob);
