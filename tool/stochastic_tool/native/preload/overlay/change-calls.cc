// SPDX-License-Identifier: GPL-2.0-only

// The C library's functions that make, change, move or delete a file.

#include "../hook.h"
#include "kernel.h"
#include "serve.h"

#include <array>
#include <cstddef>
#include <cstring>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

using namespace ns3::stochastic::overlay;

namespace
{

/**
 * Serves a change of attributes through an open @p file, which may be the user's own.
 *
 * @param byName makes the change by a name
 * @param direct makes it by the descriptor
 */
template <typename ByName, typename Direct>
int
ChangeOpenFile(int file, ByName byName, Direct direct)
{
    const auto path = IsActive() ? ReadLink(GetProcLink(file)) : std::nullopt;
    if (!path || path->front() != '/' || IsWithin(GetRoots().work, *path))
    {
        return direct();
    }
    Place place;
    {
        const Bypass bypass;
        place = Resolve(AT_FDCWD, *path, Follow::NEVER);
    }
    // If the run has deleted it, nobody would see the change.
    return !place.isKept ? direct() : place.type ? byName(path->c_str()) : 0;
}

/// Cutting a copy of the user's file to nothing leaves nothing of the user's in it.
void
NoteEmptied(int file)
{
    if (IsActive())
    {
        const Bypass bypass;
        FinishOpening({}, O_TRUNC, file);
    }
}

/// Serves a @p call with the @p address of a socket, by a function such as Look or Create.
template <typename Service, typename Call>
int
UseAddress(const sockaddr* address, socklen_t size, Service serve, Call call)
{
    constexpr size_t start = offsetof(sockaddr_un, sun_path);
    if (!IsActive() || size <= start || address->sa_family != AF_UNIX || !address->sa_data[0])
    {
        return call(address, size);
    }
    const char* text = reinterpret_cast<const char*>(address) + start;
    const std::string name(text, strnlen(text, size - start));
    return serve(name.c_str(), [&](const char* path) {
        // An address holds 107 bytes, which a path into the run's layer soon exceeds.
        const int folder = CallKernel(SYS_openat, AT_FDCWD, GetParent(path).c_str(), O_PATH);
        sockaddr_un moved{AF_UNIX, {}};
        Join(GetProcLink(folder), GetLastPart(path))
            .copy(moved.sun_path, sizeof moved.sun_path - 1);
        const int result = name == path ? call(address, size)
                                        : call(reinterpret_cast<sockaddr*>(&moved), sizeof moved);
        const Bypass keepsErrno;
        close(folder);
        return result;
    });
}

} // namespace

// Making

HOOK(int, mkdirat, int directory, const char* name, mode_t mode)
{
    return Create(directory, name, [&](const char* path) {
        return ORIGINAL(mkdirat)(directory, path, mode);
    });
}

HOOK(int, mkdir, const char* name, mode_t mode)
{
    return Hook_mkdirat(AT_FDCWD, name, mode);
}

HOOK(int, mknodat, int directory, const char* name, mode_t mode, dev_t device)
{
    return Create(directory, name, [&](const char* path) {
        return static_cast<int>(CallKernel(SYS_mknodat, directory, path, mode, device));
    });
}

HOOK(int, mknod, const char* name, mode_t mode, dev_t device)
{
    return Hook_mknodat(AT_FDCWD, name, mode, device);
}

// A program that was built for glibc before 2.33 calls these two, with a version in front.
HOOK(int, __xmknodat, int, int directory, const char* name, mode_t mode, const dev_t* device)
{
    return Hook_mknodat(directory, name, mode, *device);
}

HOOK(int, __xmknod, int, const char* name, mode_t mode, const dev_t* device)
{
    return Hook_mknodat(AT_FDCWD, name, mode, *device);
}

HOOK(int, mkfifoat, int directory, const char* name, mode_t mode)
{
    return Hook_mknodat(directory, name, mode | S_IFIFO, 0);
}

HOOK(int, mkfifo, const char* name, mode_t mode)
{
    return Hook_mkfifoat(AT_FDCWD, name, mode);
}

HOOK(int, symlinkat, const char* text, int directory, const char* name)
{
    return Create(directory, name, [&](const char* path) {
        return ORIGINAL(symlinkat)(text, directory, path);
    });
}

HOOK(int, symlink, const char* text, const char* name)
{
    return Hook_symlinkat(text, AT_FDCWD, name);
}

HOOK(int, linkat, int fromFolder, const char* from, int toFolder, const char* to, int flags)
{
    const bool isOpenFile = IsActive() && (flags & AT_EMPTY_PATH) && !Serves(from);
    const std::string link = GetProcLink(fromFolder);
    flags = isOpenFile ? AT_SYMLINK_FOLLOW : flags;
    const Follow follow = flags & AT_SYMLINK_FOLLOW ? Follow::YES : Follow::NO;
    return Change(fromFolder, isOpenFile ? link.c_str() : from, follow, [&](const char* source) {
        return Create(toFolder, to, [&](const char* target) {
            return ORIGINAL(linkat)(fromFolder, source, toFolder, target, flags);
        });
    });
}

HOOK(int, link, const char* from, const char* to)
{
    return Hook_linkat(AT_FDCWD, from, AT_FDCWD, to, 0);
}

HOOK(int, bind, int socket, const sockaddr* address, socklen_t size)
{
    const auto create = [](const char* name, auto call) {
        const int result = Create(AT_FDCWD, name, call);
        return result != 0 && errno == EEXIST ? FailWith(EADDRINUSE) : result;
    };
    return UseAddress(address, size, create, [&](const sockaddr* at, socklen_t length) {
        return ORIGINAL(bind)(socket, at, length);
    });
}

HOOK(int, connect, int socket, const sockaddr* address, socklen_t size)
{
    const auto look = [](const char* name, auto call) {
        return Look(AT_FDCWD, name, Follow::YES, call);
    };
    return UseAddress(address, size, look, [&](const sockaddr* at, socklen_t length) {
        return ORIGINAL(connect)(socket, at, length);
    });
}

// Changing

HOOK(int, ftruncate, int file, off_t size)
{
    const int result = ORIGINAL(ftruncate)(file, size);
    if (result == 0 && size == 0)
    {
        NoteEmptied(file);
    }
    return result;
}

HOOK(int, truncate, const char* name, off_t size)
{
    const int file = open(name, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    const int result = file < 0 ? -1 : Hook_ftruncate(file, size);
    const Bypass keepsErrno;
    close(file);
    return result;
}

HOOK(int, fchmodat, int directory, const char* name, mode_t mode, int flags)
{
    return Change(directory, name, GetFollow(flags), [&](const char* path) {
        return ORIGINAL(fchmodat)(directory, path, mode, flags);
    });
}

HOOK(int, chmod, const char* name, mode_t mode)
{
    return Hook_fchmodat(AT_FDCWD, name, mode, 0);
}

HOOK(int, lchmod, const char* name, mode_t mode)
{
    return Hook_fchmodat(AT_FDCWD, name, mode, AT_SYMLINK_NOFOLLOW);
}

HOOK(int, fchmod, int file, mode_t mode)
{
    return ChangeOpenFile(
        file,
        [&](const char* name) { return Hook_chmod(name, mode); },
        [&] { return ORIGINAL(fchmod)(file, mode); });
}

HOOK(int, fchownat, int directory, const char* name, uid_t user, gid_t group, int flags)
{
    const auto call = [&](const char* path) {
        return ORIGINAL(fchownat)(directory, path, user, group, flags);
    };
    const auto byName = [&](const char* own) { return Change(AT_FDCWD, own, Follow::NO, call); };
    return Serves(name) || !(flags & AT_EMPTY_PATH)
               ? Change(directory, name, GetFollow(flags), call)
               : ChangeOpenFile(directory, byName, [&] { return call(name); });
}

HOOK(int, chown, const char* name, uid_t user, gid_t group)
{
    return Hook_fchownat(AT_FDCWD, name, user, group, 0);
}

HOOK(int, lchown, const char* name, uid_t user, gid_t group)
{
    return Hook_fchownat(AT_FDCWD, name, user, group, AT_SYMLINK_NOFOLLOW);
}

HOOK(int, fchown, int file, uid_t user, gid_t group)
{
    return Hook_fchownat(file, "", user, group, AT_EMPTY_PATH);
}

/// Without a name, this changes the open file itself, as the system call does.
HOOK(int, utimensat, int directory, const char* name, const timespec* times, int flags)
{
    const auto call = [&](const char* path) {
        return static_cast<int>(CallKernel(SYS_utimensat, directory, path, times, flags));
    };
    const auto byName = [&](const char* own) { return Change(AT_FDCWD, own, Follow::NO, call); };
    return Serves(name) ? Change(directory, name, GetFollow(flags), call)
                        : ChangeOpenFile(directory, byName, [&] { return call(name); });
}

HOOK(int, futimens, int file, const timespec* times)
{
    return Hook_utimensat(file, nullptr, times, 0);
}

namespace
{

/// utimensat() for times in microseconds.
int
SetTimes(int directory, const char* name, const timeval* times, int flags)
{
    std::array<timespec, 2> fine{};
    for (size_t i = 0; times && i < fine.size(); ++i)
    {
        fine[i] = {times[i].tv_sec, times[i].tv_usec * 1000};
    }
    return Hook_utimensat(directory, name, times ? fine.data() : nullptr, flags);
}

} // namespace

HOOK(int, futimesat, int directory, const char* name, const timeval* times)
{
    return SetTimes(directory, name, times, 0);
}

HOOK(int, futimes, int file, const timeval* times)
{
    return SetTimes(file, nullptr, times, 0);
}

HOOK(int, utimes, const char* name, const timeval* times)
{
    return SetTimes(AT_FDCWD, name, times, 0);
}

HOOK(int, lutimes, const char* name, const timeval* times)
{
    return SetTimes(AT_FDCWD, name, times, AT_SYMLINK_NOFOLLOW);
}

HOOK(int, utime, const char* name, const void* times)
{
    return Change(AT_FDCWD, name, Follow::YES, [&](const char* path) {
        return ORIGINAL(utime)(path, times);
    });
}

/// The three functions that change an extended attribute: by name, of a link, and by descriptor.
#define ATTRIBUTE_CHANGES(function, arguments, ...)                                                \
    HOOK(int, function, const char* name, __VA_ARGS__)                                             \
    {                                                                                              \
        return Change(AT_FDCWD, name, Follow::YES, [&](const char* at) {                           \
            return ORIGINAL(function) arguments;                                                   \
        });                                                                                        \
    }                                                                                              \
    HOOK(int, l##function, const char* name, __VA_ARGS__)                                          \
    {                                                                                              \
        return Change(AT_FDCWD, name, Follow::NO, [&](const char* at) {                            \
            return ORIGINAL(l##function) arguments;                                                \
        });                                                                                        \
    }                                                                                              \
    HOOK(int, f##function, int at, __VA_ARGS__)                                                    \
    {                                                                                              \
        return ChangeOpenFile(                                                                     \
            at,                                                                                    \
            [&](const char* at) { return Hook_##function arguments; },                             \
            [&] { return ORIGINAL(f##function) arguments; });                                      \
    }

ATTRIBUTE_CHANGES(setxattr,
                  (at, key, value, size, how),
                  char* key,
                  void* value,
                  size_t size,
                  int how)
ATTRIBUTE_CHANGES(removexattr, (at, key), char* key)

// Moving and deleting

HOOK(int, unlinkat, int directory, const char* name, int flags)
{
    if (!Serves(name))
    {
        return ORIGINAL(unlinkat)(directory, name, flags);
    }
    return Conclude([&] { return Remove(Resolve(directory, name, Follow::NEVER), flags); });
}

HOOK(int, unlink, const char* name)
{
    return Hook_unlinkat(AT_FDCWD, name, 0);
}

HOOK(int, rmdir, const char* name)
{
    return Hook_unlinkat(AT_FDCWD, name, AT_REMOVEDIR);
}

HOOK(int, remove, const char* name)
{
    const int result = Hook_unlink(name);
    return result != 0 && errno == EISDIR ? Hook_rmdir(name) : result;
}

HOOK(int, renameat2, int fromFolder, const char* from, int toFolder, const char* to, unsigned flags)
{
    if (!Serves(from) || !Serves(to))
    {
        return flags ? CallKernel(SYS_renameat2, fromFolder, from, toFolder, to, flags)
                     : CallKernel(SYS_renameat, fromFolder, from, toFolder, to);
    }
    return Conclude([&] {
        return Rename(Resolve(fromFolder, from, Follow::NEVER),
                      Resolve(toFolder, to, Follow::NEVER),
                      flags);
    });
}

HOOK(int, renameat, int fromFolder, const char* from, int toFolder, const char* to)
{
    return Hook_renameat2(fromFolder, from, toFolder, to, 0);
}

HOOK(int, rename, const char* from, const char* to)
{
    return Hook_renameat2(AT_FDCWD, from, AT_FDCWD, to, 0);
}

// On a 64-bit machine, these are the same functions.
HOOK_ALIAS(truncate64, truncate);
HOOK_ALIAS(ftruncate64, ftruncate);
