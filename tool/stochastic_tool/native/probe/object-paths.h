// SPDX-License-Identifier: GPL-2.0-only

// Config paths, followed without a trace in the objects on the way; part.h says why.

#ifndef STOCHASTIC_OBJECT_PATHS_H
#define STOCHASTIC_OBJECT_PATHS_H

#include "record.h"

#include "ns3/object.h"

#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace ns3::probe
{

using Objects = std::vector<Ptr<Object>>;

/// @return whether @p type is @p base, or derives from it
bool IsA(TypeId type, TypeId base);

/// @return the @p type and all that it derives from
std::vector<TypeId> ListLineage(TypeId type);

/// @return the path of the objects, and the attribute or trace source at its end
std::pair<std::string, std::string> SplitPath(const std::string& path);

/// @return the objects that a @p path matches, each once
Objects FindObjects(const std::string& path);

/// @return every object that a path reaches, with the shortest one, whose indexes are all "*"
std::vector<std::pair<std::string, Ptr<Object>>> ListObjects();

enum class Leaf
{
    ATTRIBUTE,
    TRACE_SOURCE
};

/// Adds the fields "path", "reached" and "known" for a @p path that matches nothing.
Record& ExplainMismatch(Record& record, const std::string& path, Leaf leaf);

} // namespace ns3::probe

#endif // STOCHASTIC_OBJECT_PATHS_H
