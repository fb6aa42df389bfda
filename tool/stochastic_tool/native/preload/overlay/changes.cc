// SPDX-License-Identifier: GPL-2.0-only

#include "changes.h"

#include "../process-facts.h"
#include "kernel.h"

#include <array>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/sendfile.h>
#include <unistd.h>

namespace ns3::stochastic::overlay
{
namespace
{

// The flags of renameat2(), which old headers lack.
constexpr unsigned NO_REPLACE = 1;
constexpr unsigned EXCHANGE = 2;

int
GetError(long result)
{
    return result < 0 ? errno : 0;
}

/// A descriptor that closes itself.
struct OpenFile
{
    OpenFile(const std::string& path, int flags)
        : number(open(path.c_str(), flags | O_CLOEXEC, 0600))
    {
    }

    ~OpenFile()
    {
        close(number);
    }

    const int number;
};

int
CopyTimes(const struct stat& status, const std::string& path)
{
    const std::array<timespec, 2> times{status.st_atim, status.st_mtim};
    return GetError(utimensat(AT_FDCWD, path.c_str(), times.data(), AT_SYMLINK_NOFOLLOW));
}

int
CopyContent(const std::string& from, int to)
{
    const OpenFile source(from, O_RDONLY);
    ssize_t sent = source.number < 0 ? -1 : 1;
    while (sent > 0)
    {
        sent = sendfile(to, source.number, nullptr, 1U << 30U);
    }
    return GetError(sent);
}

/// The copy gets its name when it is whole, since the run's other processes may want it too.
int
CopyPlainFile(const std::string& name, const struct stat& status, bool withContent)
{
    const OpenFile lock(GetRoots().trace + "/copying", O_WRONLY | O_CREAT);
    flock(lock.number, LOCK_EX);
    const std::string target = GetRunPath(name);
    const std::string scratch = GetRoots().work + ".copy";
    if (access(target.c_str(), F_OK) == 0)
    {
        return 0;
    }
    const OpenFile copy(scratch, O_WRONLY | O_CREAT | O_TRUNC);
    struct stat made;
    int error = GetError(copy.number < 0 ? -1 : fstat(copy.number, &made));
    if (error || (withContent && (error = CopyContent(name, copy.number))))
    {
        unlink(scratch.c_str());
        return error;
    }
    fchmod(copy.number, status.st_mode & ALLPERMS);
    CopyTimes(status, scratch);
    withContent ? Mark::Copied(made.st_ino).Set(name) : Mark::Copied(made.st_ino).Clear();
    return GetError(rename(scratch.c_str(), target.c_str()));
}

/// Copies a file, or a folder with all that the program sees in it.
int
CopyAll(const Place& place)
{
    int error = Copy(place);
    if (place.type == S_IFDIR && place.isUsers)
    {
        for (const Entry& entry : List(place))
        {
            if (!error && entry.part != "." && entry.part != "..")
            {
                error = CopyAll(Step(place, entry.part));
            }
        }
    }
    return error;
}

bool
IsEmpty(const Place& folder)
{
    return List(folder).size() <= 2;
}

/// Makes the user's file at @p place look deleted. The run's layer must have its folder.
void
Hide(const Place& place)
{
    if (place.isKept && place.isUsers)
    {
        Mark::Deleted(place.name).Set(place.name);
    }
}

/// Prepares for an entry to come or go in the folder of @p place.
int
PrepareFolder(const Place& place)
{
    const std::string folder = GetParent(place.name);
    if (place.isKept && !place.isDeleted && access(folder.c_str(), W_OK) != 0 && errno == EACCES)
    {
        return EACCES;
    }
    return place.isKept ? Mirror(folder) : 0;
}

/// @return whether the run could not go on without the folder at @p place
bool
HoldsRun(const Place& place)
{
    return IsWithin(place.name, GetRoots().origin) ||
           (!place.isKept && IsWithin(place.name, GetRoots().work));
}

/// A copy has one name, so the other names of the user's file would go on showing the old content.
int
CheckHardLinks(const Place& place, bool writes)
{
    struct stat status;
    if (place.type != S_IFREG || place.isRuns || lstat(place.name.c_str(), &status) != 0 ||
        status.st_nlink < 2)
    {
        return 0;
    }
    const Mark split = Mark::Split(status.st_ino);
    if (const auto other = split.Get(); other && *other != place.name)
    {
        return Refuse("changed " + *other + " and then opened " + place.name +
                      ", which is a hard link to it");
    }
    if (writes && !place.isKept)
    {
        return Refuse("changed " + place.name + ", a hard link whose other names may be yours");
    }
    if (writes)
    {
        split.Set(place.name);
    }
    return 0;
}

/// Says so if the run is about to drop what it has written itself.
void
NoteRewriting(const Place& place)
{
    struct stat status;
    if (place.isRuns && lstat(GetRunPath(place.name).c_str(), &status) == 0 && status.st_size > 0 &&
        !Mark::Copied(status.st_ino).Get())
    {
        ReportOnce("rewrote", {}, place.name);
    }
}

int
PrepareToWrite(const Place& place, int flags)
{
    Note((flags & O_APPEND) && !(flags & O_TRUNC) ? Use::APPEND : Use::WRITE, place);
    if (!place.type)
    {
        return PrepareFolder(place);
    }
    if (!place.isRuns && access(place.name.c_str(), W_OK) != 0 && errno != EROFS)
    {
        return errno;
    }
    if (flags & O_TRUNC)
    {
        NoteRewriting(place);
    }
    return place.isKept ? Copy(place, !(flags & O_TRUNC)) : 0;
}

bool
Reads(int flags)
{
    return (flags & O_ACCMODE) != O_WRONLY && !(flags & (O_PATH | O_TRUNC));
}

} // namespace

int
Mirror(const std::string& name)
{
    const std::string path = GetRunPath(name);
    struct stat status;
    if (lstat(path.c_str(), &status) == 0)
    {
        return 0;
    }
    int error = name == "/" ? 0 : Mirror(GetParent(name));
    if (error || (error = GetError(lstat(name.c_str(), &status))))
    {
        return error;
    }
    if (mkdir(path.c_str(), S_IRWXU) != 0)
    {
        return errno == EEXIST ? 0 : errno;
    }
    chmod(path.c_str(), (status.st_mode & ALLPERMS) | S_IRWXU);
    CopyTimes(status, path);
    return 0;
}

int
Copy(const Place& place, bool withContent)
{
    if (place.isRuns || place.type == S_IFDIR)
    {
        return place.isRuns ? 0 : Mirror(place.name);
    }
    const std::string target = GetRunPath(place.name);
    struct stat status;
    int error = GetError(lstat(place.name.c_str(), &status));
    if (error || (error = Mirror(GetParent(place.name))))
    {
        return error;
    }
    switch (place.type)
    {
    case S_IFREG:
        error = CopyPlainFile(place.name, status, withContent);
        break;
    case S_IFLNK:
        error = GetError(symlink(ReadLink(place.name).value_or("").c_str(), target.c_str()));
        CopyTimes(status, target);
        break;
    case S_IFIFO:
        error = GetError(mkfifo(target.c_str(), status.st_mode & ALLPERMS));
        break;
    default:
        return Refuse("changed " + place.name + ", which is a device or a socket");
    }
    return error && error != EEXIST
               ? Refuse("changed " + place.name +
                        ", which could not be copied to its run: " + std::strerror(error))
               : 0;
}

int
PrepareToCreate(const Place& place)
{
    if (place.error || place.type)
    {
        return place.error ? place.error : EEXIST;
    }
    Note(Use::CREATE, place);
    return PrepareFolder(place);
}

int
PrepareToChange(const Place& place)
{
    Note(place.type ? Use::APPEND : Use::LOOK, place); // like appending, it destroys nothing
    const int error = place.GetAbsence();
    return error || !place.isKept ? error : Copy(place);
}

int
PrepareToEnter(const Place& place, std::string& path)
{
    Note(Use::LOOK, place);
    if (place.type != S_IFDIR)
    {
        return place.type ? ENOTDIR : place.GetAbsence();
    }
    // A shell turns `cd ..` into an absolute name, so any folder counts but those at the top, from
    // which `mkdir -p` sets out to make an absolute name.
    const bool isTop = GetParent(place.name) == "/" && place.name != GetParent(GetRoots().origin);
    const bool isKept =
        IsInUsersDirectory(place.name) || place.isDeleted ||
        (!isTop && !IsExempt(place.name) && (place.isKept || !FindKeptDirectory().empty()));
    path = isKept ? GetRunPath(place.name) : place.name;
    if (!place.isRuns && access(place.name.c_str(), X_OK) != 0)
    {
        return errno;
    }
    return isKept ? Mirror(place.name) : 0;
}

int
PrepareToOpen(const Place& place, int flags, std::string& path)
{
    const bool creates = (flags & O_CREAT) && !(flags & O_PATH);
    const bool writes = ((flags & O_ACCMODE) != O_RDONLY || (flags & O_TRUNC)) && !(flags & O_PATH);
    path = place.GetPathForChange();
    if (creates && place.hasSlash && !place.error)
    {
        return EISDIR;
    }
    if (creates && (flags & O_EXCL))
    {
        return PrepareToCreate(place);
    }
    if (Reads(flags) || !(place.type || creates))
    {
        Note(flags & (O_PATH | O_DIRECTORY) ? Use::LOOK : Use::READ, place);
    }
    if (place.error || !(place.type || creates))
    {
        return place.GetAbsence();
    }
    if (const int error = CheckHardLinks(place, writes))
    {
        return error;
    }
    if (!place.type || (writes && place.type == S_IFREG && !(flags & O_DIRECTORY)))
    {
        return PrepareToWrite(place, flags);
    }
    if (place.type == S_IFDIR && place.isKept && (flags & O_TMPFILE) == O_TMPFILE)
    {
        return Mirror(place.name);
    }
    // By that mirror, Resolve() will know that names relative to the descriptor are kept.
    if (place.type == S_IFDIR && place.isKept && !IsWithin(GetRoots().origin, place.name))
    {
        Mirror(place.name);
    }
    path = place.GetPath() + (place.hasSlash ? "/" : "");
    return 0;
}

void
FinishOpening(const Place& place, int flags, int file)
{
    const bool isEmptied = !place.type || (flags & O_TRUNC);
    struct stat status;
    if (!(isEmptied || (place.isRuns && Reads(flags))) || fstat(file, &status) != 0 ||
        !S_ISREG(status.st_mode))
    {
        return;
    }
    const Mark copied = Mark::Copied(status.st_ino);
    if (isEmptied)
    {
        copied.Clear();
    }
    else if (const auto name = copied.Get())
    {
        Place source;
        source.name = *name;
        source.type = S_IFREG;
        source.isKept = true;
        Note(Use::READ, source);
    }
}

int
Remove(const Place& place, bool isFolder)
{
    if (place.isKept || place.type)
    {
        Note(Use::DELETE, place);
    }
    if (const int error = place.GetAbsence())
    {
        return error;
    }
    if (isFolder != (place.type == S_IFDIR) || (place.hasSlash && !isFolder))
    {
        return place.type == S_IFDIR ? EISDIR : ENOTDIR;
    }
    if (isFolder && (place.dots || (place.isKept && !IsEmpty(place))))
    {
        return place.dots == 1 ? EINVAL : ENOTEMPTY;
    }
    if (isFolder && HoldsRun(place))
    {
        return Refuse("deleted " + place.name + ", in which it was started");
    }
    int error = PrepareFolder(place);
    if (!error)
    {
        Hide(place); // first, or another process might glimpse the user's file
        const std::string path = place.GetPathForChange();
        error = GetError(unlinkat(AT_FDCWD, path.c_str(), isFolder ? AT_REMOVEDIR : 0));
    }
    return error == ENOENT && place.isKept ? 0 : error;
}

int
Rename(const Place& from, const Place& to, unsigned flags)
{
    const bool swaps = flags & EXCHANGE;
    Note(from.type ? Use::DELETE : Use::LOOK, from);
    if (from.error || to.error)
    {
        return from.error ? from.error : to.error;
    }
    if (from.dots || to.dots)
    {
        return !from.dots && (flags & NO_REPLACE) ? EEXIST : EBUSY;
    }
    if (!from.type || (to.type ? flags & NO_REPLACE : swaps))
    {
        return from.type && to.type ? EEXIST : ENOENT;
    }
    if (from.type != S_IFDIR && (from.hasSlash || (to.hasSlash && !swaps)))
    {
        return ENOTDIR;
    }
    if (IsWithin(from.name, to.name))
    {
        return from.name == to.name ? 0 : EINVAL;
    }
    if (from.type == S_IFDIR && to.type && !swaps && (to.type != S_IFDIR || !IsEmpty(to)))
    {
        return to.type == S_IFDIR ? ENOTEMPTY : ENOTDIR;
    }
    if (HoldsRun(from) || (swaps && HoldsRun(to)))
    {
        return Refuse("moved the directory in which it was started");
    }
    Note(Use::WRITE, to);
    int error = PrepareFolder(from);
    if (error || (error = PrepareFolder(to)) || (from.isKept && (error = CopyAll(from))) ||
        (to.isKept && (swaps || to.type == S_IFDIR) && (error = swaps ? CopyAll(to) : Copy(to))))
    {
        return error;
    }
    const std::string source = from.GetPathForChange();
    const std::string target = to.GetPathForChange();
    error = GetError(
        flags ? CallKernel(SYS_renameat2, AT_FDCWD, source.c_str(), AT_FDCWD, target.c_str(), flags)
              : rename(source.c_str(), target.c_str()));
    if (!error)
    {
        Hide(from);
        Hide(to);
    }
    return error;
}

} // namespace ns3::stochastic::overlay
