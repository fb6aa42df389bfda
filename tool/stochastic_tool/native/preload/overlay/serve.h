// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_OVERLAY_SERVE_H
#define STOCHASTIC_OVERLAY_SERVE_H

#include "changes.h"

#include <cerrno>
#include <fcntl.h>
#include <type_traits>

// What the hooks share. Each takes a name from the program, and a function that makes the C
// library's call with a path.

namespace ns3::stochastic::overlay
{

/// Sets errno to @p error. @return how a function of the C library says that it failed
template <typename Result = int>
Result
FailWith(int error)
{
    errno = error;
    if constexpr (std::is_pointer_v<Result>)
    {
        return nullptr;
    }
    else
    {
        return -1;
    }
}

/// Carries out an @p action that returns an errno. @return 0, or -1 with errno set
template <typename Action>
int
Conclude(Action action)
{
    const int error = [&action] {
        const Bypass bypass;
        return action();
    }();
    return error ? FailWith(error) : 0;
}

/// @return what the @p flags of a function such as fstatat() ask for
inline Follow
GetFollow(int flags)
{
    return flags & AT_SYMLINK_NOFOLLOW ? Follow::NO : Follow::YES;
}

/// @return whether the overlay has to look at this @p name; an empty one stands for a descriptor
bool Serves(const char* name);

/// Makes a @p call with the path that @p prepare sets, unless that returns an errno.
template <typename Prepare, typename Call>
auto
Serve(int directory, const char* name, Follow follow, Prepare prepare, Call call)
{
    if (!Serves(name))
    {
        return call(name);
    }
    std::string path;
    const int result = Conclude([&] { return prepare(Resolve(directory, name, follow), path); });
    return result ? FailWith<decltype(call(name))>(errno) : call(path.c_str());
}

/// Serves a @p call that makes a folder the working directory.
template <typename Call>
int
Enter(int directory, const char* name, Call call)
{
    return Serve(directory, name, Follow::YES, PrepareToEnter, call);
}

/// Serves a @p call that only asks about a file.
template <typename Call>
auto
Look(int directory, const char* name, Follow follow, Call call)
{
    const auto prepare = [](const Place& place, std::string& path) {
        Note(Use::LOOK, place);
        path = place.isRuns ? GetRunPath(place.name) : place.name;
        return place.GetAbsence();
    };
    return Serve(directory, name, follow, prepare, call);
}

/// Serves a @p call that makes a folder, a link or the like.
template <typename Call>
auto
Create(int directory, const char* name, Call call)
{
    const auto prepare = [](const Place& place, std::string& path) {
        path = place.GetPathForChange();
        return PrepareToCreate(place);
    };
    return Serve(directory, name, Follow::NEVER, prepare, call);
}

/// Serves a @p call that changes a file's attributes.
template <typename Call>
auto
Change(int directory, const char* name, Follow follow, Call call)
{
    const auto prepare = [](const Place& place, std::string& path) {
        path = place.GetPathForChange();
        return PrepareToChange(place);
    };
    return Serve(directory, name, follow, prepare, call);
}

} // namespace ns3::stochastic::overlay

#endif // STOCHASTIC_OVERLAY_SERVE_H
