// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_OVERLAY_H
#define STOCHASTIC_OVERLAY_H

#include "random-watch.h"

#include <optional>
#include <string>

/**
 * @file
 * Lays a run's directory (STOCHASTIC_WORK) over the user's (STOCHASTIC_ORIGIN). The program sees
 * the files of both, and whatever it changes lands in the run's. Without the two variables, every
 * path stays as it is. file-calls.cc sends the C library's calls here.
 */

namespace ns3::stochastic::overlay
{

/// What a call is about to do with a path.
enum class Use
{
    LOOK,    //!< asks about it, or executes it
    READ,    //!< reads it, so it is an input
    ENTER,   //!< lists it, or makes it the working directory
    CREATE,  //!< makes it, and must fail if it exists
    REPLACE, //!< writes it from the start
    APPEND,  //!< writes at its end
    UPDATE,  //!< reads and writes it, or changes its attributes
    MOVE,    //!< renames it
    DELETE,  //!< deletes it, or renames another file to it
};

/// The path that a call is to use in place of the program's.
class Path
{
  public:
    /// @param directory the descriptor to which @p path is relative, or AT_FDCWD
    Path(int directory, const char* path, Use use);

    /// For a path that is relative to the working directory.
    Path(const char* path, Use use);

    operator const char*() const
    {
        return m_moved ? m_moved->c_str() : NoteDevice(m_given);
    }

  private:
    const char* m_given;                //!< by the program
    std::optional<std::string> m_moved; //!< absolute
};

/// Makes the user's file of this name look deleted. @return whether one was visible
bool Hide(int directory, const char* path);

/// @return the user's directory under the open @p directory, if that is one of the run's
std::optional<std::string> FindUnderlying(int directory);

/// @return whether the program can see the user's file at the absolute @p path
bool ShowsThrough(const std::string& path);

/// While one exists, the calls of this thread go straight to the C library.
class Bypass
{
  public:
    Bypass();
    ~Bypass(); //!< also restores errno
    Bypass(const Bypass&) = delete;
    Bypass& operator=(const Bypass&) = delete;

  private:
    bool m_wasBypassed; //!< when it was made
    int m_errno;        //!< likewise
};

} // namespace ns3::stochastic::overlay

#endif // STOCHASTIC_OVERLAY_H
