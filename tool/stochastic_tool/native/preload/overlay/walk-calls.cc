// SPDX-License-Identifier: GPL-2.0-only

// The C library's functions that walk through folders. Its own call no hook on their way, so these
// are built anew from those that do.

#include "../hook.h"
#include "serve.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <dirent.h>
#include <ftw.h>
#include <functional>
#include <glob.h>
#include <set>
#include <unistd.h>

using namespace ns3::stochastic::overlay;

namespace
{

using Filter = int (*)(const dirent*);
using Order = int (*)(const dirent**, const dirent**);

/// Reads a folder whole. @return false, with errno set, if it cannot be opened
bool
ReadFolder(int directory, const char* name, std::vector<dirent>& entries)
{
    const int file = openat(directory, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR* folder = file < 0 ? nullptr : fdopendir(file);
    while (const dirent* entry = folder ? readdir(folder) : nullptr)
    {
        // An entry may be shorter than its type.
        std::memcpy(&entries.emplace_back(),
                    entry,
                    offsetof(dirent, d_name) + std::strlen(entry->d_name) + 1);
    }
    return folder && closedir(folder) == 0;
}

/// A walk of nftw().
class TreeWalk
{
  public:
    using Visitor = std::function<int(const char*, const struct stat*, int, FTW*)>;

    TreeWalk(Visitor visitor, int flags)
        : m_visitor(std::move(visitor)),
          m_flags(flags)
    {
    }

    int Run(std::string top)
    {
        top.erase(std::min(top.size(), std::max<size_t>(top.find_last_not_of('/') + 1, 1)));
        m_start = open(".", O_PATH | O_CLOEXEC);
        const int result = Visit(top, 0);
        const int error = errno;
        if (m_flags & FTW_CHDIR)
        {
            std::ignore = fchdir(m_start);
        }
        close(m_start);
        errno = error;
        return Skips(result, FTW_SKIP_SUBTREE) || Skips(result, FTW_SKIP_SIBLINGS) ? 0 : result;
    }

  private:
    bool Skips(int result, int what) const
    {
        return (m_flags & FTW_ACTIONRETVAL) && result == what;
    }

    int Tell(const std::string& name, const struct stat& status, int kind, int level)
    {
        FTW where{static_cast<int>(name.rfind('/') + 1), level};
        if ((m_flags & FTW_CHDIR) &&
            (fchdir(m_start) != 0 || chdir((name.substr(0, where.base) + '.').c_str()) != 0))
        {
            return -1;
        }
        const int result = m_visitor(name.c_str(), &status, kind, &where);
        return kind != FTW_D && Skips(result, FTW_SKIP_SUBTREE) ? 0 : result;
    }

    int Visit(const std::string& name, int level)
    {
        struct stat status = {};
        if (fstatat(m_start, name.c_str(), &status, m_flags & FTW_PHYS ? AT_SYMLINK_NOFOLLOW : 0))
        {
            const bool isLink = errno == ENOENT &&
                                fstatat(m_start, name.c_str(), &status, AT_SYMLINK_NOFOLLOW) == 0;
            return isLink || level ? Tell(name, status, isLink ? FTW_SLN : FTW_NS, level) : -1;
        }
        m_device = level ? m_device : status.st_dev;
        if (!S_ISDIR(status.st_mode))
        {
            return Tell(name, status, S_ISLNK(status.st_mode) ? FTW_SL : FTW_F, level);
        }
        const bool isForeign = (m_flags & FTW_MOUNT) && status.st_dev != m_device;
        const bool isNew =
            (m_flags & FTW_PHYS) || m_seen.emplace(status.st_dev, status.st_ino).second;
        return isNew && !isForeign ? VisitFolder(name, status, level) : 0;
    }

    int VisitFolder(const std::string& name, const struct stat& status, int level)
    {
        std::vector<dirent> entries;
        if (!ReadFolder(m_start, name.c_str(), entries))
        {
            return Tell(name, status, FTW_DNR, level);
        }
        int result = m_flags & FTW_DEPTH ? 0 : Tell(name, status, FTW_D, level);
        if (result)
        {
            return Skips(result, FTW_SKIP_SUBTREE) ? 0 : result;
        }
        for (const dirent& entry : entries)
        {
            const std::string part = entry.d_name;
            if (!result && part != "." && part != "..")
            {
                result = Visit(Join(name, part), level + 1);
            }
        }
        result = Skips(result, FTW_SKIP_SIBLINGS) ? 0 : result;
        return !result && (m_flags & FTW_DEPTH) ? Tell(name, status, FTW_DP, level) : result;
    }

    Visitor m_visitor;                        //!< the program's
    int m_flags;                              //!< of nftw()
    int m_start{-1};                          //!< the working directory at the start
    dev_t m_device{0};                        //!< of the top
    std::set<std::pair<dev_t, ino_t>> m_seen; //!< the folders, where links are followed
};

} // namespace

HOOK(int, scandirat, int directory, const char* name, dirent*** list, Filter keeps, Order order)
{
    if (!IsActive())
    {
        return ORIGINAL(scandirat)(directory, name, list, keeps, order);
    }
    std::vector<dirent> entries;
    if (!ReadFolder(directory, name, entries))
    {
        return -1;
    }
    *list = static_cast<dirent**>(std::calloc(entries.size() + 1, sizeof(void*)));
    int count = 0;
    for (const dirent& entry : entries)
    {
        if (!keeps || keeps(&entry))
        {
            (*list)[count] = static_cast<dirent*>(std::malloc(sizeof entry));
            *(*list)[count++] = entry;
        }
    }
    std::stable_sort(*list, *list + count, [order](const dirent* first, const dirent* second) {
        return order && order(&first, &second) < 0;
    });
    return count;
}

HOOK(int, scandir, const char* name, dirent*** list, Filter keeps, Order order)
{
    return Hook_scandirat(AT_FDCWD, name, list, keeps, order);
}

HOOK(int, nftw, const char* top, __nftw_func_t visitor, int, int flags)
{
    // Also without an overlay, since dlsym may find an old nftw() that lacks some flags.
    return TreeWalk(visitor, flags).Run(top);
}

HOOK(int, ftw, const char* top, __ftw_func_t visitor, int files)
{
    const auto tell = [visitor](const char* name, const struct stat* status, int kind, FTW*) {
        return visitor(name, status, kind == FTW_SLN ? FTW_NS : kind);
    };
    return IsActive() ? TreeWalk(tell, 0).Run(top) : ORIGINAL(ftw)(top, visitor, files);
}

HOOK(int, glob, const char* pattern, int flags, int (*onError)(const char*, int), glob_t* found)
{
    if (IsActive() && !(flags & GLOB_ALTDIRFUNC))
    {
        flags |= GLOB_ALTDIRFUNC;
        found->gl_opendir = [](const char* name) -> void* { return opendir(name); };
        found->gl_readdir = [](void* entries) { return readdir(static_cast<DIR*>(entries)); };
        found->gl_closedir = [](void* entries) { closedir(static_cast<DIR*>(entries)); };
        found->gl_stat = [](const char* name, struct stat* status) { return stat(name, status); };
        found->gl_lstat = [](const char* name, struct stat* status) { return lstat(name, status); };
    }
    return ORIGINAL(glob)(pattern, flags, onError, found);
}

// GNU's programs bring their own fts_open(), which calls the hooks.
HOOK(void*, fts_open, char** tops, int flags, void* order)
{
    return IsActive() ? FailWith<void*>(Refuse("called fts_open(), which would pass the run by"))
                      : ORIGINAL(fts_open)(tops, flags, order);
}

// On a 64-bit machine, these are the same functions.
HOOK_ALIAS(scandirat64, scandirat);
HOOK_ALIAS(scandir64, scandir);
HOOK_ALIAS(nftw64, nftw);
HOOK_ALIAS(ftw64, ftw);
HOOK_ALIAS(glob64, glob);
HOOK_ALIAS(fts64_open, fts_open);
