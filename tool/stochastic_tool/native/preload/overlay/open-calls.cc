// SPDX-License-Identifier: GPL-2.0-only

// The C library's functions that open a file.

#include "../hook.h"
#include "../random-watch.h"
#include "serve.h"

#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

using namespace ns3::stochastic::overlay;
using ns3::stochastic::NoteDevice;

namespace
{

int
GetDescriptor(int file)
{
    return file;
}

int
GetDescriptor(FILE* file)
{
    return file ? fileno(file) : -1;
}

int
GetDescriptor(DIR* directory)
{
    return directory ? dirfd(directory) : -1;
}

/// Serves a @p call that opens a file as open() would with these @p flags.
template <typename Call>
auto
Open(int directory, const char* name, int flags, Call call)
{
    const bool hasSlash = Serves(name) && name[std::strlen(name) - 1] == '/';
    const bool isEntry = (flags & O_CREAT) && ((flags & O_EXCL) || hasSlash);
    const Follow follow = isEntry ? Follow::NEVER : flags & O_NOFOLLOW ? Follow::NO : Follow::YES;
    Place opened;
    const auto prepare = [&](const Place& place, std::string& path) {
        opened = place;
        return PrepareToOpen(place, flags, path);
    };
    const auto result = Serve(directory, name, follow, prepare, [&](const char* path) {
        return call(NoteDevice(path));
    });
    if (!opened.name.empty() && GetDescriptor(result) >= 0)
    {
        const Bypass bypass;
        FinishOpening(opened, flags, GetDescriptor(result));
    }
    return result;
}

/// @return the flags that stand for a @p mode of fopen()
int
GetFlags(const std::string& mode)
{
    const auto has = [&mode](char letter) { return mode.find(letter) < mode.find(','); };
    const int access = has('+') ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;
    const int creation = O_CREAT | (has('x') ? O_EXCL : 0) | (mode[0] == 'a' ? O_APPEND : O_TRUNC);
    return access | (mode[0] == 'r' ? 0 : creation);
}

mode_t
GetMode(int flags, va_list rest)
{
    return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
}

/// Lets @p call fill the XXXXXX of a @p pattern in the right layer, and copies its choice back.
template <typename Call>
auto
MakeTemporary(char* pattern, Call call)
{
    if (!Serves(pattern))
    {
        return call(pattern);
    }
    std::string path;
    int error = 0;
    {
        const Bypass bypass;
        Place place = Resolve(AT_FDCWD, pattern, Follow::NEVER);
        place.type = 0; // the pattern itself may be a file's name
        path = place.GetPathForChange();
        error = PrepareToCreate(place);
    }
    if (error)
    {
        return FailWith(error);
    }
    const int result = call(path.data());
    const Bypass bypass;
    const size_t length = GetLastPart(pattern).size();
    path.copy(pattern + std::strlen(pattern) - length, length, path.size() - length);
    if (result >= 0)
    {
        Place made = Resolve(AT_FDCWD, pattern, Follow::NEVER);
        made.type = 0;
        Note(Use::CREATE, made);
    }
    return result;
}

} // namespace

HOOK(int, openat, int directory, const char* name, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const mode_t mode = GetMode(flags, rest);
    va_end(rest);
    return Open(directory, name, flags, [&](const char* path) {
        return ORIGINAL(openat)(directory, path, flags, mode);
    });
}

HOOK(int, open, const char* name, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const mode_t mode = GetMode(flags, rest);
    va_end(rest);
    return Hook_openat(AT_FDCWD, name, flags, mode);
}

// A program that is built with _FORTIFY_SOURCE calls these two where it gives no mode.
HOOK(int, __openat_2, int directory, const char* name, int flags)
{
    return Open(directory, name, flags, [&](const char* path) {
        return ORIGINAL(__openat_2)(directory, path, flags);
    });
}

HOOK(int, __open_2, const char* name, int flags)
{
    return Hook___openat_2(AT_FDCWD, name, flags);
}

HOOK(int, creat, const char* name, mode_t mode)
{
    return Hook_openat(AT_FDCWD, name, O_WRONLY | O_CREAT | O_TRUNC, mode);
}

HOOK(FILE*, fopen, const char* name, const char* mode)
{
    return Open(AT_FDCWD, name, GetFlags(mode), [&](const char* path) {
        return ORIGINAL(fopen)(path, mode);
    });
}

HOOK(FILE*, freopen, const char* name, const char* mode, FILE* file)
{
    const bool isReopened = IsActive() && !Serves(name); // under its own name, in another mode
    const std::string link = GetProcLink(fileno(file));
    return Open(AT_FDCWD, isReopened ? link.c_str() : name, GetFlags(mode), [&](const char* path) {
        return ORIGINAL(freopen)(path, mode, file);
    });
}

HOOK(DIR*, opendir, const char* name)
{
    return Open(AT_FDCWD, name, O_RDONLY | O_DIRECTORY, [](const char* path) {
        return ORIGINAL(opendir)(path);
    });
}

HOOK(int, mkostemps, char* pattern, int suffixLength, int flags)
{
    const int file = MakeTemporary(pattern, [&](char* path) {
        return ORIGINAL(mkostemps)(path, suffixLength, flags);
    });
    if (file >= 0 && IsActive())
    {
        const Bypass bypass;
        FinishOpening({}, O_CREAT, file);
    }
    return file;
}

HOOK(int, mkostemp, char* pattern, int flags)
{
    return Hook_mkostemps(pattern, 0, flags);
}

HOOK(int, mkstemps, char* pattern, int suffixLength)
{
    return Hook_mkostemps(pattern, suffixLength, 0);
}

HOOK(int, mkstemp, char* pattern)
{
    return Hook_mkostemps(pattern, 0, 0);
}

HOOK(char*, mkdtemp, char* pattern)
{
    const auto make = [](char* path) { return ORIGINAL(mkdtemp)(path) ? 0 : -1; };
    return MakeTemporary(pattern, make) == 0 ? pattern : nullptr;
}

// On a 64-bit machine, these are the same functions.
HOOK_ALIAS(open64, open);
HOOK_ALIAS(__open64_2, __open_2);
HOOK_ALIAS(openat64, openat);
HOOK_ALIAS(__openat64_2, __openat_2);
HOOK_ALIAS(creat64, creat);
HOOK_ALIAS(fopen64, fopen);
HOOK_ALIAS(freopen64, freopen);
HOOK_ALIAS(mkostemps64, mkostemps);
HOOK_ALIAS(mkostemp64, mkostemp);
HOOK_ALIAS(mkstemps64, mkstemps);
HOOK_ALIAS(mkstemp64, mkstemp);
