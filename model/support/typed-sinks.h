// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TYPED_SINKS_H
#define STOCHASTIC_TYPED_SINKS_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include "ns3-internals/untyped-sink.h"

#include "ns3/callback.h"

#include <optional>
#include <vector>

namespace ns3::stochastic
{

/**
 * The commonest signatures need only types of ns-3's core and network modules. They get an ordinary
 * callback, which works in every build.
 * @param arguments the types that a trace source passes, as NameType() writes them
 * @param sink gets their addresses
 * @return a callback of that signature, if it is one of those
 */
std::optional<CallbackBase> MakeTypedSink(const std::vector<std::string>& arguments,
                                          const UntypedSink& sink);

} // namespace ns3::stochastic

#endif // STOCHASTIC_TYPED_SINKS_H
