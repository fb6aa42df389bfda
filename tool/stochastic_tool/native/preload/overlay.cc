// SPDX-License-Identifier: GPL-2.0-only

#include "overlay.h"

#include "process-facts.h"

#include <cerrno>
#include <fcntl.h>
#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

namespace ns3::stochastic::overlay
{
namespace
{

namespace fs = std::filesystem;

thread_local bool g_isBypassed;

/// Holds what the program wrote above the user's directory, under its absolute path.
constexpr const char* OUTSIDE = "/.outside";

struct Roots
{
    std::string work = GetVariable("STOCHASTIC_WORK");
    std::string origin = GetVariable("STOCHASTIC_ORIGIN");
    std::string trace = GetVariable("STOCHASTIC_TRACE");
};

const Roots&
GetRoots()
{
    static const auto* const roots = new Roots; // files are opened after main() too
    return *roots;
}

/// @return the rest of @p path, empty or with a leading slash, if it lies in @p root
std::optional<std::string>
Below(const std::string& root, const std::string& path)
{
    if (root == "/")
    {
        return path;
    }
    const bool isInside = path.compare(0, root.size(), root) == 0 &&
                          (path.size() == root.size() || path[root.size()] == '/');
    return isInside ? std::optional(path.substr(root.size())) : std::nullopt;
}

bool
Exists(const std::string& path)
{
    struct stat status;
    return lstat(path.c_str(), &status) == 0;
}

/// @return S_IFREG, S_IFDIR and so on, behind any link; 0 if there is no file
mode_t
GetType(const std::string& path)
{
    struct stat status;
    return stat(path.c_str(), &status) == 0 ? status.st_mode & S_IFMT : 0;
}

/// One name, in both directories.
struct Place
{
    std::string users; //!< what the name means to the user
    std::string runs;  //!< its counterpart in the run's directory
    bool isLocal;      //!< whether the program got there from the run's directory

    Place(const std::string& path, bool local)
        : users(fs::path(path).lexically_normal()),
          isLocal(local)
    {
        if (users.size() > 1 && users.back() == '/')
        {
            users.pop_back();
        }
        runs = GetRoots().work + Below(GetRoots().origin, users).value_or(OUTSIDE + users);
    }

    /// @return the file whose presence says that the program has deleted this one
    std::string GetTombstone() const
    {
        return GetRoots().trace + "/deleted-" + std::to_string(std::hash<std::string>()(users));
    }

    bool ShowsThrough() const
    {
        return !Exists(runs) && !Exists(GetTombstone());
    }

    /// An absolute name is the overlay's business only within the user's directory.
    bool IsCovered() const
    {
        return isLocal || (Below(GetRoots().origin, users) && !Below(GetRoots().trace, users) &&
                           !Below("/proc", users) && !Below("/dev", users));
    }

    /// A script's absolute names are meant: it may keep a log there, or a lock.
    bool TakesWrites() const
    {
        return isLocal || (IsCovered() && IsNs3Process());
    }
};

std::optional<Place>
Locate(int directory, const char* path)
{
    std::error_code error;
    fs::path whole = path;
    if (whole.is_relative())
    {
        const fs::path base =
            directory == AT_FDCWD
                ? fs::current_path(error)
                : fs::read_symlink("/proc/self/fd/" + std::to_string(directory), error);
        whole = base / whole;
    }
    if (error || whole.is_relative())
    {
        return std::nullopt;
    }
    if (const auto rest = Below(GetRoots().work, whole))
    {
        return Place('/' + Below(OUTSIDE, *rest).value_or(GetRoots().origin + *rest), true);
    }
    return IsLauncher() ? std::nullopt : std::optional(Place(whole, false));
}

void
MirrorDirectory(const Place& place)
{
    if (place.ShowsThrough() && GetType(place.users) == S_IFDIR)
    {
        std::error_code ignored; // the program's own call will fail
        fs::create_directories(place.runs, ignored);
    }
}

std::optional<std::string>
ResolveForReading(const Place& place, Use use)
{
    const bool isUsers = !place.IsCovered() || place.ShowsThrough();
    if (isUsers && use == Use::READ)
    {
        ReportOnce("read", {IsNs3Process(), place.isLocal}, place.users);
    }
    if (!isUsers)
    {
        return place.runs;
    }
    return place.isLocal ? std::optional(place.users) : std::nullopt;
}

std::optional<std::string>
ResolveForWriting(const Place& place, Use use)
{
    if (!place.TakesWrites() && !(place.IsCovered() && Exists(place.runs)))
    {
        if (use != Use::CREATE || !Exists(place.users)) // mkdir -p tries every folder on its way
        {
            ReportOnce("wrote", {use == Use::APPEND}, place.users);
        }
        return std::nullopt;
    }
    MirrorDirectory({fs::path(place.users).parent_path(), true});
    const mode_t type = place.ShowsThrough() ? GetType(place.users) : 0;
    if (type == S_IFDIR)
    {
        MirrorDirectory(place);
    }
    else if (use == Use::DELETE || (use == Use::MOVE && type != S_IFREG))
    {
        return place.runs;
    }
    else if (type && (type != S_IFREG || use == Use::CREATE))
    {
        return place.users; // a device or a pipe; or else the call is bound to fail
    }
    else if (type && use != Use::REPLACE)
    {
        std::error_code error;
        fs::copy_file(place.users, place.runs, error);
        ReportOnce(error ? "uncopied" : "copied", {use == Use::APPEND}, place.users);
    }
    return place.runs;
}

std::optional<std::string>
Resolve(const Place& place, Use use)
{
    if (use == Use::ENTER || (use == Use::READ && place.isLocal))
    {
        if (place.IsCovered())
        {
            MirrorDirectory(place);
        }
        return ResolveForReading(place, use);
    }
    return use == Use::LOOK || use == Use::READ ? ResolveForReading(place, use)
                                                : ResolveForWriting(place, use);
}

bool
IsActive()
{
    return !g_isBypassed && !GetRoots().work.empty();
}

/// Names the libraries of every process, also of one that makes no stream.
__attribute__((constructor)) void
ReportLibraries()
{
    if (IsActive() && !IsLauncher())
    {
        for (const std::string& path : ListObjects())
        {
            if (path.find("/libns3") != std::string::npos ||
                !(Below("/usr/lib", path) || Below("/lib", path) || Below("/lib64", path)))
            {
                ReportOnce("loaded", {}, path);
            }
        }
    }
}

} // namespace

Path::Path(int directory, const char* path, Use use)
    : m_given(path)
{
    if (IsActive() && path && *path)
    {
        const Bypass bypass;
        if (const auto place = Locate(directory, path))
        {
            m_moved = Resolve(*place, use);
        }
    }
}

Path::Path(const char* path, Use use)
    : Path(AT_FDCWD, path, use)
{
}

bool
Hide(int directory, const char* path)
{
    if (!IsActive() || !path || !*path)
    {
        return false;
    }
    const Bypass bypass;
    const auto place = Locate(directory, path);
    if (!place || !place->TakesWrites() || !Exists(place->users))
    {
        return false;
    }
    return symlink("deleted", place->GetTombstone().c_str()) == 0;
}

std::optional<std::string>
FindUnderlying(int directory)
{
    if (!IsActive())
    {
        return std::nullopt;
    }
    const Bypass bypass;
    const auto place = Locate(directory, ".");
    const bool isMerged = place && place->isLocal && !Exists(place->GetTombstone());
    return isMerged ? std::optional(place->users) : std::nullopt;
}

bool
ShowsThrough(const std::string& path)
{
    const Bypass bypass;
    return Place(path, true).ShowsThrough();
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
