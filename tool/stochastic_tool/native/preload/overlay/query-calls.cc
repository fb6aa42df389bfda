// SPDX-License-Identifier: GPL-2.0-only

// The C library's functions that ask about a file, or for its name.

#include "../hook.h"
#include "kernel.h"
#include "serve.h"

#include <climits>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <unistd.h>

using namespace ns3::stochastic::overlay;

/// The kernel's struct statx, as far as it matters here. Old headers lack it.
struct ExtendedStatus
{
    uint32_t before[4];
    uint32_t st_nlink;
    uint32_t owner[3];
    uint64_t st_ino;
    uint64_t sizesAndTimes[12];
    uint64_t st_dev; //!< in two halves
};

namespace
{

/**
 * Serves a @p call that fills a status.
 *
 * A folder in both layers has the run's attributes. It keeps the identity of the user's, which is
 * the one that gets opened: programs that walk a tree compare the two.
 */
template <typename Status, typename Call>
int
GetStatus(int directory, const char* name, int flags, Status* status, Call call)
{
    std::string users;
    const auto prepare = [&users](const Place& place, std::string& path) {
        Note(Use::LOOK, place);
        path = place.isRuns ? GetRunPath(place.name) : place.name;
        users = place.isRuns && place.GetPath() != path ? place.name : "";
        return place.GetAbsence();
    };
    const int result = Serve(directory, name, GetFollow(flags), prepare, [&](const char* path) {
        return call(path, status);
    });
    if (result == 0 && !users.empty())
    {
        alignas(Status) char bytes[256]; // the whole of either status
        auto* identity = reinterpret_cast<Status*>(bytes);
        if (call(users.c_str(), identity) == 0)
        {
            status->st_dev = identity->st_dev;
            status->st_ino = identity->st_ino;
            status->st_nlink = 1; // which says that the folders in it are not counted
        }
    }
    return result;
}

/// Gives @p text to the program in its @p buffer of @p size bytes, or else in a new one.
char*
Hand(const std::string& text, char* buffer, size_t size, int errorIfLong)
{
    if ((buffer || size) && text.size() >= size)
    {
        return FailWith<char*>(size ? errorIfLong : EINVAL);
    }
    buffer = buffer ? buffer : static_cast<char*>(std::malloc(std::max(size, text.size() + 1)));
    return buffer ? static_cast<char*>(std::memcpy(buffer, text.c_str(), text.size() + 1)) : buffer;
}

/// Ends the program as the C library does, if a buffer has less @p room than its stated @p size.
void
CheckRoom(size_t size, size_t room)
{
    if (room < size)
    {
        ns3::stochastic::GetOriginal<void()>("__chk_fail")();
    }
}

} // namespace

// Status. These ask the kernel, since the C library's names for them depend on its version.

HOOK(int, fstatat, int directory, const char* name, struct stat* status, int flags)
{
    return GetStatus(directory, name, flags, status, [&](const char* path, struct stat* into) {
        return static_cast<int>(CallKernel(SYS_newfstatat, directory, path, into, flags));
    });
}

HOOK(int, stat, const char* name, struct stat* status)
{
    return Hook_fstatat(AT_FDCWD, name, status, 0);
}

HOOK(int, lstat, const char* name, struct stat* status)
{
    return Hook_fstatat(AT_FDCWD, name, status, AT_SYMLINK_NOFOLLOW);
}

HOOK(int, statx, int directory, const char* name, int flags, unsigned mask, ExtendedStatus* status)
{
    return GetStatus(directory, name, flags, status, [&](const char* path, ExtendedStatus* into) {
        return static_cast<int>(CallKernel(SYS_statx, directory, path, flags, mask, into));
    });
}

// A program that was built for glibc before 2.33 calls these three, with a version in front.

HOOK(int, __fxstatat, int, int directory, const char* name, struct stat* status, int flags)
{
    return Hook_fstatat(directory, name, status, flags);
}

HOOK(int, __xstat, int, const char* name, struct stat* status)
{
    return Hook_stat(name, status);
}

HOOK(int, __lxstat, int, const char* name, struct stat* status)
{
    return Hook_lstat(name, status);
}

// Other questions

/// A function whose first parameter is a name. Its arguments call that `path`.
#define QUESTION(Result, function, follow, arguments, ...)                                         \
    HOOK(Result, function, const char* name, __VA_ARGS__)                                          \
    {                                                                                              \
        return Look(AT_FDCWD, name, follow, [&](const char* path) {                                \
            return ORIGINAL(function) arguments;                                                   \
        });                                                                                        \
    }

QUESTION(int, access, Follow::YES, (path, mode), int mode)
QUESTION(int, eaccess, Follow::YES, (path, mode), int mode)
QUESTION(int, statfs, Follow::YES, (path, status), void* status)
QUESTION(int, statvfs, Follow::YES, (path, status), void* status)
QUESTION(long, pathconf, Follow::YES, (path, limit), int limit)
QUESTION(ssize_t, getxattr, Follow::YES, (path, key, to, size), char* key, void* to, size_t size)
QUESTION(ssize_t, lgetxattr, Follow::NO, (path, key, to, size), char* key, void* to, size_t size)
QUESTION(ssize_t, listxattr, Follow::YES, (path, to, size), char* to, size_t size)
QUESTION(ssize_t, llistxattr, Follow::NO, (path, to, size), char* to, size_t size)

HOOK(int, faccessat, int directory, const char* name, int mode, int flags)
{
    return Look(directory, name, GetFollow(flags), [&](const char* path) {
        return ORIGINAL(faccessat)(directory, path, mode, flags);
    });
}

HOOK(int, inotify_add_watch, int watcher, const char* name, uint32_t events)
{
    const auto prepare = [](const Place& place, std::string& path) {
        path = place.GetPathForChange();
        const int error = place.GetAbsence();
        return error || !place.isKept ? error : Copy(place); // only the copy will change
    };
    return Serve(AT_FDCWD, name, Follow::YES, prepare, [&](const char* path) {
        return ORIGINAL(inotify_add_watch)(watcher, path, events);
    });
}

// Names. None of them may show the run's layer.

HOOK(ssize_t, readlinkat, int directory, const char* name, char* text, size_t size)
{
    return Look(directory, name, Follow::NO, [&](const char* path) {
        const auto target = Serves(name) && IsWithin("/proc", path) ? ReadLink(path) : std::nullopt;
        return target ? static_cast<ssize_t>(GetName(*target).copy(text, size))
                      : ORIGINAL(readlinkat)(directory, path, text, size);
    });
}

HOOK(ssize_t, readlink, const char* name, char* text, size_t size)
{
    return Hook_readlinkat(AT_FDCWD, name, text, size);
}

HOOK(char*, realpath, const char* name, char* resolved)
{
    if (!Serves(name))
    {
        // dlsym may find an old version of realpath, which cannot allocate.
        return resolved ? ORIGINAL(realpath)(name, resolved)
                        : ns3::stochastic::GetOriginal<char*(const char*)>(
                              "canonicalize_file_name")(name);
    }
    Place place;
    {
        const Bypass bypass;
        place = Resolve(AT_FDCWD, name, Follow::YES);
        Note(Use::LOOK, place);
    }
    const int error = place.GetAbsence();
    return error ? FailWith<char*>(error)
                 : Hand(place.name, resolved, resolved ? PATH_MAX : 0, ENAMETOOLONG);
}

HOOK(char*, canonicalize_file_name, const char* name)
{
    return Hook_realpath(name, nullptr);
}

HOOK(char*, getcwd, char* buffer, size_t size)
{
    if (!IsActive())
    {
        return ORIGINAL(getcwd)(buffer, size);
    }
    std::string path(PATH_MAX, '\0');
    return ORIGINAL(getcwd)(path.data(), path.size())
               ? Hand(GetName(path.substr(0, path.find('\0'))), buffer, size, ERANGE)
               : nullptr;
}

HOOK(char*, getwd, char* buffer)
{
    return Hook_getcwd(buffer, PATH_MAX);
}

HOOK(char*, get_current_dir_name, void)
{
    const char* logical = std::getenv("PWD");
    struct stat named;
    struct stat current;
    const bool isValid = logical && Hook_stat(logical, &named) == 0 &&
                         Hook_stat(".", &current) == 0 && named.st_dev == current.st_dev &&
                         named.st_ino == current.st_ino;
    return isValid ? strdup(logical) : Hook_getcwd(nullptr, 0);
}

// A program that is built with _FORTIFY_SOURCE calls these, and says how much room it has.

HOOK(ssize_t, __readlinkat_chk, int folder, const char* name, char* text, size_t size, size_t room)
{
    CheckRoom(size, room);
    return Hook_readlinkat(folder, name, text, size);
}

HOOK(ssize_t, __readlink_chk, const char* name, char* text, size_t size, size_t room)
{
    return Hook___readlinkat_chk(AT_FDCWD, name, text, size, room);
}

HOOK(char*, __realpath_chk, const char* name, char* resolved, size_t room)
{
    CheckRoom(PATH_MAX, room);
    return Hook_realpath(name, resolved);
}

HOOK(char*, __getcwd_chk, char* buffer, size_t size, size_t room)
{
    CheckRoom(size, room);
    return Hook_getcwd(buffer, size);
}

HOOK(char*, __getwd_chk, char* buffer, size_t room)
{
    return Hook_getcwd(buffer, room);
}

// On a 64-bit machine, these are the same functions.
HOOK_ALIAS(stat64, stat);
HOOK_ALIAS(lstat64, lstat);
HOOK_ALIAS(fstatat64, fstatat);
HOOK_ALIAS(__xstat64, __xstat);
HOOK_ALIAS(__lxstat64, __lxstat);
HOOK_ALIAS(__fxstatat64, __fxstatat);
HOOK_ALIAS(statfs64, statfs);
HOOK_ALIAS(statvfs64, statvfs);
HOOK_ALIAS(euidaccess, eaccess);
