// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_UNTYPED_SINK_H
#define STOCHASTIC_UNTYPED_SINK_H

/**
 * @file
 * @ingroup stochastic-support
 *
 * Reason: a sink must name the type of every argument, and most sources pass their packet or number
 * beside a type of their own module, which this one does not link. But a callback hands each
 * argument to its std::function by address, so one sink that takes addresses fits every source. It
 * only has to pass the dynamic_cast with which ns-3 checks its type.
 *
 * Check: a sample source is connected and fired, once. Fallback: the source is refused, and the
 * user writes a sink.
 */

#include "ns3/trace-source-accessor.h"

#include <functional>
#include <string>

namespace ns3::stochastic
{

/// Takes the addresses of a trace's first arguments.
using UntypedSink = std::function<void(const void* const*)>;

/// How the callbacks of this build hand on their arguments.
enum class ArgumentPassing
{
    UNKNOWN,  //!< no untyped sink works
    AS_GIVEN, //!< only a reference, a Ptr or a Time comes by address, as before ns-3.37
    BY_ADDRESS
};

/// The most arguments that an UntypedSink can take.
constexpr size_t MAX_UNTYPED_ARGUMENTS = 9;

/// @return what the check has found
ArgumentPassing GetArgumentPassing();

/**
 * Connects a sink to a trace source of any type.
 * @param accessor of the source
 * @param object its owner
 * @param count from 1 to MAX_UNTYPED_ARGUMENTS; so many first arguments must come by address
 * @param sink gets their addresses
 * @return whether the @p object has this source
 */
bool ConnectUntypedSink(const TraceSourceAccessor& accessor,
                        ObjectBase* object,
                        size_t count,
                        UntypedSink sink);

/// A class's `uint32_t GetSize() const`, which takes its object as a function takes an argument.
using SizeFunction = uint32_t (*)(const void*);

/// @return that function of the class ns3::@p name, or null if no loaded library exports it
SizeFunction FindSizeFunction(const std::string& name);

} // namespace ns3::stochastic

#endif // STOCHASTIC_UNTYPED_SINK_H
