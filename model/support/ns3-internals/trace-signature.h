// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TRACE_SIGNATURE_H
#define STOCHASTIC_TRACE_SIGNATURE_H

/**
 * @file
 * @ingroup stochastic-support
 *
 * Reason: ns-3 aborts on a sink of the wrong type, and the signature that a TypeId declares is free
 * text, often wrong. The true one is a template argument in the name of the accessor's class.
 *
 * Check: that name must have the expected form. Fallback: the source is refused.
 */

#include "ns3/trace-source-accessor.h"

#include <optional>
#include <string>
#include <typeinfo>
#include <vector>

namespace ns3::stochastic
{

/// What a trace source passes to its sinks.
struct TraceSignature
{
    std::vector<std::string> arguments; //!< their types, as NameType() writes them
    bool isTracedValue{false};          //!< they are then the old value and the new
};

/// @return the signature behind an @p accessor; nothing unless MakeTraceSourceAccessor() made that
/// from a TracedCallback or a TracedValue
std::optional<TraceSignature> FindTraceSignature(const TraceSourceAccessor& accessor);

/// @return the name of a @p type, such as "ns3::Ptr<ns3::Packet const>"
std::string NameType(const std::type_info& type);

/// @return the arguments of the first template in a type's @p name
std::vector<std::string> ListTemplateArguments(const std::string& name);

} // namespace ns3::stochastic

#endif // STOCHASTIC_TRACE_SIGNATURE_H
