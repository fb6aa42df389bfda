// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TYPED_SINKS_H
#define STOCHASTIC_TYPED_SINKS_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include "ns3/callback.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/// Takes a trace's first argument, and a chosen one.
using NumberSink = std::function<void(double, double)>;

/**
 * The commonest signatures need only types of ns-3's core and network modules. They get an ordinary
 * callback, which works in every build and is the fastest.
 * @param arguments the types that a trace source passes, as NameType() writes them
 * @param place of the chosen one, from 0
 * @param isChange whether the @p sink wants the first too; otherwise it gets 0 for that
 * @param sink gets them as a NumberReader reads them
 * @return a callback of that signature, if it is one of those
 */
std::optional<CallbackBase> MakeTypedSink(const std::vector<std::string>& arguments,
                                          size_t place,
                                          bool isChange,
                                          const NumberSink& sink);

} // namespace ns3::stochastic

#endif // STOCHASTIC_TYPED_SINKS_H
