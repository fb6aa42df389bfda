// SPDX-License-Identifier: GPL-2.0-only

#include "layers.h"

#include "../original.h"
#include "../process-facts.h"

#include <cerrno>
#include <climits>
#include <cstring>
#include <fcntl.h>
#include <unistd.h>

namespace ns3::stochastic::overlay
{
namespace
{

thread_local bool g_isBypassed;

/// @return what follows @p root in @p name: nothing, or a slash and more
std::string
GetRest(const std::string& root, const std::string& name)
{
    return root == "/" && name != "/" ? name : name.substr(root.size());
}

/// Reads the environment before the program can clear it.
__attribute__((constructor)) void
FindRoots()
{
    GetRoots();
}

} // namespace

const Roots&
GetRoots()
{
    // Never freed, since files are opened after main() too.
    static const auto* const roots = new Roots{GetVariable("STOCHASTIC_WORK"),
                                               GetVariable("STOCHASTIC_ORIGIN"),
                                               GetVariable("STOCHASTIC_HERE"),
                                               GetVariable("STOCHASTIC_STUDY"),
                                               GetVariable("STOCHASTIC_TRACE")};
    return *roots;
}

bool
IsActive()
{
    return !g_isBypassed && !GetRoots().work.empty();
}

bool
IsWithin(const std::string& root, const std::string& name)
{
    return !root.empty() && name.compare(0, root.size(), root) == 0 &&
           (root == "/" || name.size() == root.size() || name[root.size()] == '/');
}

bool
IsExempt(const std::string& name)
{
    const bool isDevice = IsWithin("/dev", name) && !IsWithin("/dev/shm", name);
    return isDevice || IsWithin("/proc", name) || IsWithin("/sys", name) ||
           IsWithin(GetRoots().trace, name);
}

bool
IsInUsersDirectory(const std::string& name)
{
    return IsWithin(GetRoots().origin, name) || IsWithin(GetRoots().here, name);
}

std::string
Join(const std::string& folder, const std::string& part)
{
    return folder == "/" ? folder + part : folder + '/' + part;
}

std::string
GetParent(const std::string& name)
{
    return name.substr(0, std::max<size_t>(name.rfind('/'), 1));
}

std::string
GetLastPart(const std::string& name)
{
    return name.substr(name.rfind('/') + 1);
}

std::string
GetRunPath(const std::string& name)
{
    const Roots& roots = GetRoots();
    return IsWithin(roots.origin, name) ? roots.work + GetRest(roots.origin, name)
                                        : roots.work + OUTSIDE + GetRest("/", name);
}

std::string
GetName(const std::string& path)
{
    const Roots& roots = GetRoots();
    if (!IsWithin(roots.work, path))
    {
        return path;
    }
    const std::string rest = GetRest(roots.work, path);
    const bool isOutside = IsWithin(OUTSIDE, rest);
    const std::string root = isOutside ? "/" : roots.origin;
    const std::string below = isOutside ? GetRest(OUTSIDE, rest) : rest;
    return below.empty() ? root : Join(root, below.substr(1));
}

std::optional<std::string>
ReadLink(const std::string& path)
{
    const Bypass bypass;
    char text[PATH_MAX];
    const ssize_t length = readlink(path.c_str(), text, sizeof text);
    return length < 0 ? std::nullopt : std::optional(std::string(text, length));
}

std::string
GetProcLink(int file)
{
    return file == AT_FDCWD ? "/proc/self/cwd" : "/proc/self/fd/" + std::to_string(file);
}

std::string
FindKeptDirectory()
{
    const Bypass bypass;
    char path[PATH_MAX];
    return getcwd(path, sizeof path) && IsWithin(GetRoots().work, path) ? GetName(path) : "";
}

Mark::Mark(const char* kind, unsigned long number)
    : m_path(GetRoots().trace + '/' + kind + '-' + std::to_string(number))
{
}

Mark
Mark::Deleted(const std::string& name)
{
    return {"deleted", std::hash<std::string>()(name)};
}

Mark
Mark::Copied(unsigned long inode)
{
    return {"copied", inode};
}

Mark
Mark::Split(unsigned long inode)
{
    return {"split", inode};
}

void
Mark::Set(const std::string& text) const
{
    const Bypass bypass;
    Clear();
    if (symlink(text.c_str(), m_path.c_str()) != 0 && errno != EEXIST)
    {
        Fail("cannot write to " + GetRoots().trace + ": " + std::strerror(errno));
    }
}

void
Mark::Clear() const
{
    const Bypass bypass;
    unlink(m_path.c_str());
}

std::optional<std::string>
Mark::Get() const
{
    return ReadLink(m_path);
}

int
Refuse(const std::string& what)
{
    ReportOnce("refused", {}, what);
    return ENOTSUP;
}

Bypass::Bypass()
    : m_wasBypassed(g_isBypassed),
      m_errno(errno)
{
    g_isBypassed = true;
}

Bypass::~Bypass()
{
    g_isBypassed = m_wasBypassed;
    errno = m_errno;
}

} // namespace ns3::stochastic::overlay
