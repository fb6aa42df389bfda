// SPDX-License-Identifier: GPL-2.0-only

// The C library's functions that take the name of a file, each with the Use that it makes of it.
// One that is missing here sees the run's directory alone, and so cannot harm the user's.

#include "hook.h"
#include "overlay.h"

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <sys/types.h>

using ns3::stochastic::overlay::Hide;
using ns3::stochastic::overlay::Path;
using ns3::stochastic::overlay::Use;

namespace
{

Use
GetUse(int flags)
{
    if (flags & O_PATH)
    {
        return flags & O_DIRECTORY ? Use::ENTER : Use::LOOK;
    }
    if ((flags & O_CREAT) && (flags & O_EXCL))
    {
        return Use::CREATE;
    }
    if (flags & O_TRUNC)
    {
        return Use::REPLACE;
    }
    if ((flags & O_ACCMODE) == O_RDONLY && !(flags & O_CREAT))
    {
        return Use::READ;
    }
    return (flags & O_ACCMODE) == O_WRONLY && (flags & O_APPEND) ? Use::APPEND : Use::UPDATE;
}

Use
GetUse(const char* mode)
{
    if (*mode == 'w')
    {
        return std::strchr(mode, 'x') ? Use::CREATE : Use::REPLACE;
    }
    if (std::strchr(mode, '+'))
    {
        return Use::UPDATE;
    }
    return *mode == 'a' ? Use::APPEND : Use::READ;
}

bool
TakesMode(int flags)
{
    return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;
}

/// A name without a slash is looked up on PATH.
Path
LocateProgram(const char* file)
{
    return {std::strchr(file, '/') ? AT_FDCWD : -1, file, Use::LOOK};
}

} // namespace

// Opening

HOOK(int, openat, int directory, const char* path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const mode_t mode = TakesMode(flags) ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return ORIGINAL(openat)(directory, Path(directory, path, GetUse(flags)), flags, mode);
}

HOOK(int, open, const char* path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const mode_t mode = TakesMode(flags) ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return ORIGINAL(open)(Path(path, GetUse(flags)), flags, mode);
}

HOOK(int, creat, const char* path, mode_t mode)
{
    return ORIGINAL(creat)(Path(path, Use::REPLACE), mode);
}

HOOK(FILE*, fopen, const char* path, const char* mode)
{
    return ORIGINAL(fopen)(Path(path, GetUse(mode)), mode);
}

HOOK(FILE*, freopen, const char* path, const char* mode, FILE* file)
{
    return ORIGINAL(freopen)(Path(path, GetUse(mode)), mode, file);
}

HOOK(int, mkostemp, char* pattern, int flags)
{
    if (*pattern != '/')
    {
        const Path makesItsFolder(pattern, Use::CREATE);
    }
    return ORIGINAL(mkostemp)(pattern, flags);
}

HOOK(int, mkstemp, char* pattern)
{
    return Hook_mkostemp(pattern, 0);
}

// Asking

HOOK(int, stat, const char* path, void* status)
{
    return ORIGINAL(stat)(Path(path, Use::LOOK), status);
}

HOOK(int, lstat, const char* path, void* status)
{
    return ORIGINAL(lstat)(Path(path, Use::LOOK), status);
}

HOOK(int, fstatat, int directory, const char* path, void* status, int flags)
{
    return ORIGINAL(fstatat)(directory, Path(directory, path, Use::LOOK), status, flags);
}

HOOK(int, statx, int directory, const char* path, int flags, unsigned mask, void* status)
{
    return ORIGINAL(statx)(directory, Path(directory, path, Use::LOOK), flags, mask, status);
}

HOOK(int, access, const char* path, int mode)
{
    return ORIGINAL(access)(Path(path, Use::LOOK), mode);
}

HOOK(int, eaccess, const char* path, int mode)
{
    return ORIGINAL(eaccess)(Path(path, Use::LOOK), mode);
}

HOOK(int, faccessat, int directory, const char* path, int mode, int flags)
{
    return ORIGINAL(faccessat)(directory, Path(directory, path, Use::LOOK), mode, flags);
}

HOOK(ssize_t, readlink, const char* path, char* target, size_t size)
{
    return ORIGINAL(readlink)(Path(path, Use::LOOK), target, size);
}

HOOK(ssize_t, getxattr, const char* path, const char* name, void* value, size_t size)
{
    return ORIGINAL(getxattr)(Path(path, Use::LOOK), name, value, size);
}

HOOK(ssize_t, lgetxattr, const char* path, const char* name, void* value, size_t size)
{
    return ORIGINAL(lgetxattr)(Path(path, Use::LOOK), name, value, size);
}

HOOK(char*, realpath, const char* path, char* resolved)
{
    // dlsym may find an old version of realpath, which cannot allocate.
    const Path found(path, Use::LOOK);
    return resolved ? ORIGINAL(realpath)(found, resolved) : canonicalize_file_name(found);
}

HOOK(char*, __realpath_chk, const char* path, char* resolved, size_t size)
{
    return ORIGINAL(__realpath_chk)(Path(path, Use::LOOK), resolved, size);
}

// Executing

HOOK(int, execve, const char* path, char** arguments, char** environment)
{
    return ORIGINAL(execve)(Path(path, Use::LOOK), arguments, environment);
}

HOOK(int, execv, const char* path, char** arguments)
{
    return ORIGINAL(execv)(Path(path, Use::LOOK), arguments);
}

HOOK(int, execvp, const char* file, char** arguments)
{
    return ORIGINAL(execvp)(LocateProgram(file), arguments);
}

HOOK(int, posix_spawn, int* id, const char* path, void* files, void* how, char** args, char** env)
{
    return ORIGINAL(posix_spawn)(id, Path(path, Use::LOOK), files, how, args, env);
}

HOOK(int, posix_spawnp, int* id, const char* file, void* files, void* how, char** args, char** env)
{
    return ORIGINAL(posix_spawnp)(id, LocateProgram(file), files, how, args, env);
}

// Changing

HOOK(int, mkdirat, int directory, const char* path, mode_t mode)
{
    return ORIGINAL(mkdirat)(directory, Path(directory, path, Use::CREATE), mode);
}

HOOK(int, mkdir, const char* path, mode_t mode)
{
    return Hook_mkdirat(AT_FDCWD, path, mode);
}

HOOK(int, truncate, const char* path, off_t size)
{
    return ORIGINAL(truncate)(Path(path, Use::UPDATE), size);
}

HOOK(int, fchmodat, int directory, const char* path, mode_t mode, int flags)
{
    return ORIGINAL(fchmodat)(directory, Path(directory, path, Use::UPDATE), mode, flags);
}

HOOK(int, chmod, const char* path, mode_t mode)
{
    return Hook_fchmodat(AT_FDCWD, path, mode, 0);
}

HOOK(int, unlinkat, int directory, const char* path, int flags)
{
    const int result = ORIGINAL(unlinkat)(directory, Path(directory, path, Use::DELETE), flags);
    if (result == 0 || errno == ENOENT)
    {
        return Hide(directory, path) ? 0 : result;
    }
    return result;
}

HOOK(int, unlink, const char* path)
{
    return Hook_unlinkat(AT_FDCWD, path, 0);
}

HOOK(int, rmdir, const char* path)
{
    return Hook_unlinkat(AT_FDCWD, path, AT_REMOVEDIR);
}

HOOK(int, remove, const char* path)
{
    const int result = Hook_unlink(path);
    return result != 0 && errno == EISDIR ? Hook_rmdir(path) : result;
}

HOOK(int, renameat2, int fromFolder, const char* from, int toFolder, const char* to, unsigned flags)
{
    const Path source(fromFolder, from, Use::MOVE);
    const Path target(toFolder, to, Use::DELETE);
    const int result = ORIGINAL(renameat2)(fromFolder, source, toFolder, target, flags);
    if (result == 0)
    {
        Hide(fromFolder, from);
    }
    return result;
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
HOOK_ALIAS(open64, open);
HOOK_ALIAS(__open_2, open);
HOOK_ALIAS(__open64_2, open);
HOOK_ALIAS(openat64, openat);
HOOK_ALIAS(__openat_2, openat);
HOOK_ALIAS(__openat64_2, openat);
HOOK_ALIAS(creat64, creat);
HOOK_ALIAS(fopen64, fopen);
HOOK_ALIAS(freopen64, freopen);
HOOK_ALIAS(mkostemp64, mkostemp);
HOOK_ALIAS(mkstemp64, mkstemp);
HOOK_ALIAS(stat64, stat);
HOOK_ALIAS(lstat64, lstat);
HOOK_ALIAS(fstatat64, fstatat);
HOOK_ALIAS(euidaccess, eaccess);
HOOK_ALIAS(truncate64, truncate);
