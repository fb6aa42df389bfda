// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TRACE_SINKS_H
#define STOCHASTIC_TRACE_SINKS_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "ns3/object.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::stochastic
{

/// What is wanted of a trace source.
enum class TraceUse
{
    VALUES,  //!< a number or a time at each firing
    CHANGES, //!< the old and the new value of a TracedValue
    AMOUNTS  //!< the bytes of a packet, or a number
};

/// Takes the value before, which is 0 unless there is one, and the present value.
using TraceSink = std::function<void(double, double)>;

/**
 * Connects @p sink to a trace source, or reports that there is none or that it does not suit.
 * @return the unit of its values: "s", "bytes", "bit/s" or ""
 */
std::string ConnectTraceSink(const Ptr<Object>& object,
                             const std::string& source,
                             TraceUse use,
                             const TraceSink& sink);

/// @return the objects that a Config @p path matches and that have the trace source at its end,
/// each once; and that source's name. It is bad input if there are none.
std::pair<std::vector<Ptr<Object>>, std::string> FindTraceSources(const std::string& path);

} // namespace ns3::stochastic

#endif // STOCHASTIC_TRACE_SINKS_H
