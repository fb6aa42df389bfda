// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_OVERLAY_CHANGES_H
#define STOCHASTIC_OVERLAY_CHANGES_H

#include "place.h"

#include <string>

// Each function here that returns an int returns an errno, or 0 if all went well.

namespace ns3::stochastic::overlay
{

/// Gives the run's layer the folder @p name, and those above it.
int Mirror(const std::string& name);

/// Gives the run's layer its own copy of the file at @p place; of a folder, an empty one.
int Copy(const Place& place, bool withContent = true);

/// Prepares for a new file at @p place, where none may be.
int PrepareToCreate(const Place& place);

/// Prepares for a change of the file at @p place or of its attributes.
int PrepareToChange(const Place& place);

/// Prepares for @p place to become the working directory, and sets the @p path to enter.
int PrepareToEnter(const Place& place, std::string& path);

/// Prepares for open() with these @p flags, and sets the @p path to open.
int PrepareToOpen(const Place& place, int flags, std::string& path);

/// Follows what becomes of the copies of the user's files, once open() has given this @p file.
void FinishOpening(const Place& place, int flags, int file);

/// Does what unlink() does or, for a folder, rmdir().
int Remove(const Place& place, bool isFolder);

/// Does what renameat2() does.
int Rename(const Place& from, const Place& to, unsigned flags);

} // namespace ns3::stochastic::overlay

#endif // STOCHASTIC_OVERLAY_CHANGES_H
