// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_OVERLAY_LAYERS_H
#define STOCHASTIC_OVERLAY_LAYERS_H

#include <optional>
#include <string>

/**
 * @file
 * The overlay lays a run's directory over the user's files. The program believes that it works in
 * the user's directory: it sees the files of both layers, and what it changes lands in the run's.
 *
 * A *name* is an absolute path as the program knows it. A *path* is what the kernel is given.
 *
 * - layers.h says where the layers lie.
 * - place.h decides what a name means. No other code does.
 * - changes.h carries a change out in the run's layer.
 * - The files *-calls.cc send the C library's functions there.
 *
 * The true working directory lies in the run's layer, so a relative name that gets past these
 * functions cannot reach the user's files. execution/overlay.py is the tool's side.
 */

namespace ns3::stochastic::overlay
{

/// The directories of a run, from the environment.
struct Roots
{
    std::string work;   //!< the run's layer; without it, there is no overlay
    std::string origin; //!< the directory for which `work` stands
    std::string here;   //!< where the user typed the command; a launcher works elsewhere
    std::string study;  //!< holds all runs, and looks empty to each
    std::string trace;  //!< the tool's own files
};

/// The folder in the run's layer for names that do not lie in the origin.
constexpr const char* OUTSIDE = "/.outside";

/// @return the roots of this process
const Roots& GetRoots();

/// @return whether the calls of this thread go through the overlay
bool IsActive();

/// @return whether @p name is @p root or lies in it; never for an empty root
bool IsWithin(const std::string& root, const std::string& name);

/// @return whether @p name is no file on a disk, or one of the tool's own
bool IsExempt(const std::string& name);

/// @return whether @p name lies where the program works, or where the user typed the command
bool IsInUsersDirectory(const std::string& name);

/// @return the name of the entry @p part in @p folder
std::string Join(const std::string& folder, const std::string& part);

/// @return the folder of @p name
std::string GetParent(const std::string& name);

/// @return the last part of @p name
std::string GetLastPart(const std::string& name);

/// @return where the run's layer keeps @p name
std::string GetRunPath(const std::string& name);

/// @return the name for a @p path, which may lie in the run's layer
std::string GetName(const std::string& path);

/// @return the text of the symbolic link at @p path
std::optional<std::string> ReadLink(const std::string& path);

/// @return the link in /proc to an open @p file, or to the working directory for AT_FDCWD
std::string GetProcLink(int file);

/// @return the name of the working directory if that lies in the run's layer, or else nothing
std::string FindKeptDirectory();

/// A fact that all processes of a run share. It is a symbolic link among the tool's files.
class Mark
{
  public:
    /// The user's file of this @p name, and all below it, is deleted for this run.
    static Mark Deleted(const std::string& name);

    /// The run's file with this @p inode began as a copy of the user's file that the text names.
    static Mark Copied(unsigned long inode);

    /// The user's file with this @p inode has several names, and was changed under one of them.
    static Mark Split(unsigned long inode);

    /// States the fact.
    void Set(const std::string& text) const;

    /// Withdraws it.
    void Clear() const;

    /// @return the text, if the fact holds
    std::optional<std::string> Get() const;

  private:
    /// @param kind and @p number name the link
    Mark(const char* kind, unsigned long number);

    std::string m_path; //!< of the link
};

/// Fails the run, since the program does @p what cannot be done as by hand. @return an errno
int Refuse(const std::string& what);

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

#endif // STOCHASTIC_OVERLAY_LAYERS_H
