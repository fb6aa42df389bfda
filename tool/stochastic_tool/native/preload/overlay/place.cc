// SPDX-License-Identifier: GPL-2.0-only

#include "place.h"

#include "../process-facts.h"

#include <algorithm>
#include <cerrno>
#include <climits>
#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

namespace ns3::stochastic::overlay
{
namespace
{

constexpr int MAX_LINKS = 40; // as in Linux

/// @return the type of the file at @p path itself, or 0 with errno set
mode_t
GetType(const std::string& path)
{
    struct stat status;
    return lstat(path.c_str(), &status) == 0 ? status.st_mode & S_IFMT : 0;
}

Place
GetRoot()
{
    Place root;
    root.name = "/";
    root.type = S_IFDIR;
    root.isUsers = true;
    root.isRuns = GetType(GetRunPath("/")) != 0;
    root.isKept = IsInUsersDirectory("/");
    return root;
}

/// A walk along a name.
class Walk
{
  public:
    /// @param isKept whether the walk begins in the run's layer
    explicit Walk(bool isKept)
        : m_isKept(isKept)
    {
    }

    /// Puts the parts of @p text before those that are left.
    void Push(const std::string& text)
    {
        for (size_t end = text.size(); end > 0;)
        {
            const size_t start = text.rfind('/', end - 1) + 1;
            if (start < end)
            {
                m_ahead.push_back(text.substr(start, end - start));
            }
            end = start ? start - 1 : 0;
        }
    }

    /// @param follows whether to follow a link at the end
    Place Finish(bool follows)
    {
        while (!m_ahead.empty())
        {
            const std::string part = std::move(m_ahead.back());
            m_ahead.pop_back();
            if (const Place& last = m_behind.back(); last.type != S_IFDIR)
            {
                return Break(last.type ? ENOTDIR : last.GetAbsence(), part);
            }
            if (part == "..")
            {
                m_behind.resize(std::max<size_t>(m_behind.size() - 1, 1));
            }
            else if (part != ".")
            {
                m_behind.push_back(Step(m_behind.back(), part));
                const std::string& name = m_behind.back().name;
                m_isKept |= IsInUsersDirectory(name) || name == m_working;
                if (m_behind.back().type == S_IFLNK && (follows || !m_ahead.empty()))
                {
                    if (++m_links > MAX_LINKS)
                    {
                        return Break(ELOOP, ".");
                    }
                    FollowLink();
                }
            }
        }
        return GetLast();
    }

  private:
    Place GetLast() const
    {
        Place last = m_behind.back();
        last.isKept = (last.isKept || m_isKept) && !IsExempt(last.name);
        return last;
    }

    /// @return the place that the walk was to reach by @p part and those that are left
    Place Break(int error, const std::string& part)
    {
        Place place = GetLast();
        m_ahead.push_back(part);
        for (; !m_ahead.empty() && m_ahead.back() != ".."; m_ahead.pop_back())
        {
            place.name = m_ahead.back() == "." ? place.name : Join(place.name, m_ahead.back());
        }
        place.error = error;
        place.type = 0;
        place.isRuns = place.isUsers = false;
        return place;
    }

    void FollowLink()
    {
        const Place link = GetLast();
        const std::string target = ReadLink(link.GetPath()).value_or("");
        if (IsWithin("/proc", link.name) && !LeadsToName(link.name, target))
        {
            return; // only the kernel can follow it
        }
        Note(Use::FOLLOW, link);
        m_behind.resize(target[0] == '/' ? 1 : m_behind.size() - 1);
        m_isKept |= IsWithin(GetRoots().work, target);
        Push(GetName(target));
    }

    /// A @p link in /proc may stand for a pipe, or for a file that has lost its name.
    static bool LeadsToName(const std::string& link, const std::string& target)
    {
        return GetType(target[0] == '/' ? target : Join(GetParent(link), target)) != 0;
    }

    std::vector<Place> m_behind{GetRoot()}; //!< from the root to where the walk stands
    std::vector<std::string> m_ahead;       //!< the parts that are left, the next one last
    const std::string m_working{FindKeptDirectory()}; //!< counts as the user's
    bool m_isKept;  //!< whether it has touched a directory of the run
    int m_links{0}; //!< followed so far
};

Place
MakeBroken(int error)
{
    Place place;
    place.error = error;
    return place;
}

/// A folder that was deleted while it was open has no name, and holds only "." and "..".
Place
ResolveInDeleted(int directory, const std::string& given, Follow follow)
{
    const std::string first = given.substr(0, given.find('/'));
    const size_t next = given.find_first_not_of('/', first.size());
    const bool isLast = next == std::string::npos;
    if (first != ".." && (first != "." || isLast))
    {
        Place place = MakeBroken(isLast ? 0 : ENOENT);
        place.name = Join(GetProcLink(directory), first);
        place.dots = first == "." ? 1 : 0;
        place.type = first == "." ? S_IFDIR : 0;
        return place;
    }
    const int folder = openat(directory, first.c_str(), O_PATH | O_CLOEXEC);
    Place place = Resolve(folder, isLast ? "." : given.substr(next), follow);
    close(folder);
    return place;
}

void
AddEntries(const std::string& path, std::vector<Entry>& entries)
{
    if (DIR* directory = opendir(path.c_str()))
    {
        while (const dirent* entry = readdir(directory))
        {
            entries.push_back({entry->d_name, entry->d_ino, entry->d_type});
        }
        closedir(directory);
    }
}

/// @return whether the tool has put the folder @p name among the user's files
bool
IsTools(const std::string& name)
{
    const std::string& study = GetRoots().study;
    return name == study || (IsWithin(name, study) && GetLastPart(name) == "stochastic-runs");
}

} // namespace

std::string
Place::GetPath() const
{
    const bool showsRuns = isRuns && !(isUsers && type == S_IFDIR);
    return showsRuns || isDeleted ? GetRunPath(name) : name;
}

std::string
Place::GetPathForChange() const
{
    return (isKept ? GetRunPath(name) : name) + (hasSlash ? "/" : "");
}

int
Place::GetAbsence() const
{
    return error ? error : type ? 0 : ENOENT;
}

Place
Step(const Place& folder, const std::string& part)
{
    const Roots& roots = GetRoots();
    Place place;
    place.name = Join(folder.name, part);
    place.isDeleted = !folder.isUsers || folder.name == roots.study ||
                      (folder.isRuns && Mark::Deleted(place.name).Get());
    if (!place.isDeleted)
    {
        place.type = GetType(place.name);
        place.isUsers = place.type != 0;
        place.error = place.type || errno == ENOENT ? 0 : errno;
    }
    const bool isOwnFolder = folder.name == roots.origin && '/' + part == OUTSIDE;
    if ((folder.isRuns && !isOwnFolder) || place.name == roots.origin)
    {
        if (const mode_t type = GetType(GetRunPath(place.name)))
        {
            place.type = type;
            place.isRuns = true;
            place.error = 0;
        }
        else if (errno != ENOENT)
        {
            place.error = errno;
        }
    }
    place.isKept = place.isRuns || place.isDeleted || IsInUsersDirectory(place.name);
    return place;
}

Place
Resolve(int directory, const std::string& given, Follow follow)
{
    if (given.empty() || given.size() >= PATH_MAX)
    {
        return MakeBroken(given.empty() ? ENOENT : ENAMETOOLONG);
    }
    std::optional<std::string> base = "/";
    if (given[0] != '/')
    {
        struct stat status;
        if (fstatat(directory, "", &status, AT_EMPTY_PATH) != 0)
        {
            return MakeBroken(errno);
        }
        if (!S_ISDIR(status.st_mode) || status.st_nlink == 0)
        {
            return S_ISDIR(status.st_mode) ? ResolveInDeleted(directory, given, follow)
                                           : MakeBroken(ENOTDIR);
        }
        base = ReadLink(GetProcLink(directory));
    }
    if (!base)
    {
        return MakeBroken(Refuse("found no /proc, which says where an open folder lies"));
    }
    // A folder in both layers is opened in the user's.
    const bool isOpenInBoth =
        given[0] != '/' && directory != AT_FDCWD && *base != "/" && GetType(GetRunPath(*base)) != 0;
    const std::string whole = given[0] == '/' ? given : Join(*base, given);
    Walk walk(isOpenInBoth || IsWithin(GetRoots().work, whole));
    walk.Push(GetName(whole));
    const bool hasSlash = given.back() == '/';
    Place place = walk.Finish(follow == Follow::YES || (follow == Follow::NO && hasSlash));
    place.hasSlash = hasSlash;
    const std::string last = GetLastPart(given.substr(0, given.find_last_not_of('/') + 1));
    place.dots = last == "." ? 1 : last == ".." ? 2 : 0;
    if (hasSlash && follow != Follow::NEVER && place.type && place.type != S_IFDIR)
    {
        place.error = ENOTDIR;
    }
    return place;
}

std::vector<Entry>
List(const Place& folder)
{
    std::vector<Entry> users;
    std::vector<Entry> entries;
    if (folder.isUsers)
    {
        AddEntries(folder.name, users);
    }
    if (folder.isRuns)
    {
        AddEntries(GetRunPath(folder.name), entries);
    }
    const auto isDropped = [&folder](const Entry& entry, bool isOfRun) {
        if (entry.part == "." || entry.part == "..")
        {
            return isOfRun && folder.isUsers;
        }
        const std::string name = Join(folder.name, entry.part);
        if (!folder.isRuns && !IsWithin(folder.name, GetRoots().study))
        {
            return false;
        }
        const Place place = Step(folder, entry.part);
        const bool isShared = place.isUsers && place.isRuns && place.type == S_IFDIR;
        const bool showsRuns = place.isRuns && (!isShared || IsTools(name));
        return isOfRun ? !showsRuns : showsRuns || !place.isUsers || IsTools(name);
    };
    entries.erase(std::remove_if(entries.begin(),
                                 entries.end(),
                                 [&](const Entry& entry) { return isDropped(entry, true); }),
                  entries.end());
    users.erase(std::remove_if(users.begin(),
                               users.end(),
                               [&](const Entry& entry) { return isDropped(entry, false); }),
                users.end());
    users.insert(users.end(), entries.begin(), entries.end());
    return users;
}

void
Note(Use use, const Place& place)
{
    const bool isChange = use >= Use::CREATE;
    const bool isSystems = !place.isKept && IsWithin("/usr", place.name);
    if (!place.name.empty() && !IsExempt(place.name) && (isChange || !(isSystems || IsLauncher())))
    {
        const bool isOwn = place.isDeleted || (place.isRuns && place.type != S_IFDIR);
        ReportOnce("used",
                   {static_cast<uint64_t>(use), place.type, isOwn, place.isKept},
                   place.name);
    }
}

} // namespace ns3::stochastic::overlay
