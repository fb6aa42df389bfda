// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TRACE_ARGUMENT_H
#define STOCHASTIC_TRACE_ARGUMENT_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include <functional>
#include <string>

namespace ns3::stochastic
{

/// How to read one argument of a trace source as a number.
struct TraceArgument
{
    /// What the argument is.
    enum class Kind
    {
        OTHER,   //!< it cannot be read
        INTEGER, //!< often a mere identifier
        REAL,    //!< a floating-point number, a Time or a DataRate
        PACKET   //!< or a frame, a queue's item or a burst of packets
    };

    /// Takes the argument's address.
    using Reader = std::function<double(const void*)>;

    /// @return the way to read an argument of this @p type, as NameType() writes it
    static TraceArgument Describe(const std::string& type);

    Kind kind{Kind::OTHER}; //!< what it is
    std::string unit{};     //!< of read(): "s", "bytes", "bit/s" or ""
    Reader read{};          //!< gives the number, or a packet's size
    Reader countPackets{};  //!< only for a packet
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_TRACE_ARGUMENT_H
