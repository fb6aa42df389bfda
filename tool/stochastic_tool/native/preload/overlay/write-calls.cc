// SPDX-License-Identifier: GPL-2.0-only

// The C library's functions that write. Few programs notice when a full disk cuts a file short.

#include "../hook.h"
#include "../process-facts.h"
#include "kernel.h"
#include "layers.h"

#include <cerrno>
#include <cstdio>
#include <stdio_ext.h>
#include <sys/types.h>

using namespace ns3::stochastic::overlay;

// The list of open streams, which glibc exports but no header declares.
#pragma GCC visibility push(default)
extern FILE* g_streams __asm__("_IO_list_all");
void LockStreams() __asm__("_IO_list_lock");
void UnlockStreams() __asm__("_IO_list_unlock");
#pragma GCC visibility pop

namespace
{

/// Tells the tool that a write to @p file was lost, unless that is a pipe or a device.
void
NoteLoss(int file)
{
    const Bypass bypass;
    const std::string name = GetName(ReadLink(GetProcLink(file)).value_or(""));
    if (file < 0 || (name[0] == '/' && !IsExempt(name)))
    {
        ns3::stochastic::ReportOnce("cut", {}, name);
    }
}

/// Passes on the @p result of a write to @p file, or to some file if that is negative.
ssize_t
Check(int file, ssize_t result)
{
    if (result < 0 && (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) && IsActive())
    {
        NoteLoss(file);
    }
    return result;
}

/// @return whether a write to @p stream has failed. It takes no lock, which a reader may hold.
bool
HasFailed(FILE* stream)
{
    return __fwriting(stream) && ferror_unlocked(stream) && fileno(stream) >= 0;
}

/// Tells the tool if a write to @p stream has failed at any time.
void
NoteFailure(FILE* stream)
{
    if (HasFailed(stream))
    {
        NoteLoss(fileno(stream));
    }
}

/// Tells the tool if a write to @p stream has just failed for lack of room.
void
CheckStream(FILE* stream)
{
    if (HasFailed(stream))
    {
        Check(fileno(stream), -1);
    }
}

} // namespace

HOOK(ssize_t, write, int file, const void* bytes, size_t size)
{
    return Check(file, ORIGINAL(write)(file, bytes, size));
}

HOOK(ssize_t, writev, int file, const void* pieces, int count)
{
    return Check(file, ORIGINAL(writev)(file, pieces, count));
}

HOOK(ssize_t, pwrite, int file, const void* bytes, size_t size, off_t offset)
{
    return Check(file, ORIGINAL(pwrite)(file, bytes, size, offset));
}

HOOK(ssize_t, sendfile, int file, int from, off_t* offset, size_t size)
{
    return Check(file, ORIGINAL(sendfile)(file, from, offset, size));
}

// This asks the kernel, since an old C library lacks it.
HOOK(ssize_t, copy_file_range, int from, off_t* at, int file, off_t* to, size_t size, unsigned how)
{
    return Check(file, CallKernel(SYS_copy_file_range, from, at, file, to, size, how));
}

HOOK(int, fflush, FILE* stream)
{
    const int file = stream ? fileno(stream) : -1;
    return Check(file, ORIGINAL(fflush)(stream));
}

// A stream calls no hook when its buffer is full, but it remembers a failure.
HOOK(int, fclose, FILE* stream)
{
    if (IsActive() && __fwriting(stream))
    {
        const int error = Hook_fflush(stream) == 0 ? 0 : errno;
        NoteFailure(stream);
        const int result = ORIGINAL(fclose)(stream);
        errno = error ? error : errno;
        return error ? EOF : result;
    }
    return ORIGINAL(fclose)(stream);
}

// A shell says that a write has failed, forgets it with this, and goes on.
HOOK(void, clearerr, FILE* stream)
{
    CheckStream(stream);
    ORIGINAL(clearerr)(stream);
}

// So do the coreutils, with this.
HOOK(void, clearerr_unlocked, FILE* stream)
{
    CheckStream(stream);
    ORIGINAL(clearerr_unlocked)(stream);
}

/// Writes what the program has left in its streams, as exit() is about to do unseen, and finds
/// those that it has given up.
__attribute__((destructor)) static void
FlushStreams()
{
    if (IsActive())
    {
        Hook_fflush(nullptr);
        LockStreams();
        for (FILE* stream = g_streams; stream; stream = stream->_chain)
        {
            NoteFailure(stream);
        }
        UnlockStreams();
    }
}

// On a 64-bit machine, these are the same functions.
HOOK_ALIAS(pwrite64, pwrite);
HOOK_ALIAS(sendfile64, sendfile);
