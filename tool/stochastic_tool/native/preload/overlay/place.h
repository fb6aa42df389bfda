// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_OVERLAY_PLACE_H
#define STOCHASTIC_OVERLAY_PLACE_H

#include "layers.h"

#include <string>
#include <sys/stat.h>
#include <vector>

// The functions here and in changes.h expect a Bypass.

namespace ns3::stochastic::overlay
{

/// What a name means to this run.
struct Place
{
    std::string name;      //!< without links or dots; after an error, as far as it is known
    int error{0};          //!< an errno, if the way to it is broken
    mode_t type{0};        //!< S_IFREG, S_IFDIR and so on; 0 if there is no file
    bool isRuns{false};    //!< whether the run's layer has it
    bool isUsers{false};   //!< whether the user's layer has it, and the run has not deleted it
    bool isDeleted{false}; //!< whether the user's layer has no say here, whatever it holds
    bool isKept{false};    //!< whether a change lands in the run's layer
    bool hasSlash{false};  //!< whether the program put a slash behind it
    int dots{0};           //!< 1 if the program ended it in ".", and 2 for ".."

    /// @return the path of what the program sees; of the user's, where a folder is in both layers
    std::string GetPath() const;

    /// @return the path at which a change is to be made
    std::string GetPathForChange() const;

    /// @return the errno of a call that needs the file, or 0
    int GetAbsence() const;
};

/// Whether a link at the end of a name stands for its target.
enum class Follow
{
    YES,  //!< as for open()
    NO,   //!< only if a slash follows, as for lstat()
    NEVER //!< as for unlink()
};

/**
 * Walks along a name as the kernel would, through both layers.
 *
 * A change is kept in the run's layer if the walk touches the user's directory or the working
 * directory, as a relative name does, or if the run has changed the file before.
 *
 * @param directory the descriptor to which @p given is relative, or AT_FDCWD
 * @return the place of the name that the program has @p given
 */
Place Resolve(int directory, const std::string& given, Follow follow);

/// @return the place of the entry @p part in @p folder, which may be a link
Place Step(const Place& folder, const std::string& part);

/// One file in a folder.
struct Entry
{
    std::string part;   //!< its name there
    ino_t inode;        //!< as readdir() gives it
    unsigned char type; //!< likewise
};

/// @return what the program sees in @p folder, with "." and ".."
std::vector<Entry> List(const Place& folder);

/// What a program does with a name. execution/file_use.py knows these numbers.
enum class Use
{
    LOOK,   //!< asks whether it exists, or what it is
    READ,   //!< opens it to read
    LIST,   //!< reads the names in it
    FOLLOW, //!< passes through it, a link
    CREATE, //!< makes it, and would fail if it existed
    APPEND, //!< writes at its end
    WRITE,  //!< changes it in any other way
    DELETE, //!< deletes it, or moves it away
};

/// Tells the tool of a @p use of @p place, before that is made.
void Note(Use use, const Place& place);

} // namespace ns3::stochastic::overlay

#endif // STOCHASTIC_OVERLAY_PLACE_H
