// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STREAM_STATE_H
#define STOCHASTIC_STREAM_STATE_H

/**
 * @file
 * @ingroup stochastic-support
 *
 * Reason: a variable does not tell which automatic stream it took, but its state shows that.
 *
 * Check: the compiler finds that a stream owns nothing outside itself. Fallback: a variable whose
 * state matches no stream gets a spare one.
 */

#include "ns3/random-variable-stream.h"
#include "ns3/rng-stream.h"

#include <string>
#include <type_traits>

namespace ns3::stochastic
{

/// @return the stream of a @p variable; null until it has one
inline const RngStream*
PeekStream(const RandomVariableStream& variable)
{
    struct Open : RandomVariableStream
    {
        using RandomVariableStream::Peek;
    };

    return (variable.*&Open::Peek)();
}

/// @return bytes that are equal for streams that will draw the same numbers
inline std::string
GetStreamState(const RngStream& stream)
{
    static_assert(std::is_trivially_destructible_v<RngStream> && !std::is_polymorphic_v<RngStream>);
    return {reinterpret_cast<const char*>(&stream), sizeof stream};
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_STREAM_STATE_H
