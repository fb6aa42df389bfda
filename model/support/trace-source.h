// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TRACE_SOURCE_H
#define STOCHASTIC_TRACE_SOURCE_H

/**
 * @file
 * @ingroup stochastic-support
 *
 * Reads any trace source as numbers, with only ns-3's core and network modules. Bad input throws
 * std::invalid_argument.
 */

#include "ns3-internals/trace-signature.h"
#include "trace-argument.h"

#include "ns3/object.h"

namespace ns3::stochastic
{

/// What is wanted of a trace source.
enum class TraceUse
{
    VALUES,  //!< a number, a time or a packet's size at each firing
    CHANGES, //!< the old and the new value of a TracedValue
    AMOUNTS, //!< the bytes of a packet, or a number
    PACKETS  //!< how many packets it passes
};

/// Takes the value before, which is 0 except for CHANGES, and the present value.
using TraceSink = std::function<void(double, double)>;

/**
 * @ingroup stochastic-support
 * A trace source of some type, and the one of its arguments that is to be measured.
 */
class TraceSource
{
  public:
    /**
     * @param type which has the source, or whose parent has
     * @param name such as "Tx"; or such as "RxPDU:4", which chooses the fourth argument. Without a
     * choice it is the only packet, or the new value, or the only number, or the only number that
     * is no integer.
     */
    TraceSource(TypeId type, const std::string& name);

    /// @return CHANGES for a traced value, AMOUNTS for a packet, and otherwise VALUES
    TraceUse GetNaturalUse() const;

    /// @return the unit of the values for a @p use: "s", "bytes", "packets", "bit/s" or ""
    std::string GetUnit(TraceUse use) const;

    /// Connects a @p sink to this source of an @p object, unless it does not suit the @p use.
    void Connect(const Ptr<Object>& object, TraceUse use, const TraceSink& sink) const;

  private:
    /// @return the place of the argument that is measured without a choice
    size_t ChooseArgument() const;

    /// Throws unless the chosen argument suits the @p use.
    void RequireUse(TraceUse use) const;

    /// @return whether an untyped sink gets the address of the chosen argument
    bool IsWithinReach() const;

    /// Throws with the source's signature, the @p reason and the way round.
    [[noreturn]] void Refuse(const std::string& reason) const;

    std::string m_typeName;                  //!< for messages
    TypeId::TraceSourceInformation m_source; //!< as its TypeId has it
    TraceSignature m_signature;              //!< what it passes
    bool m_isChange{false};                  //!< whether that is an old value and a new one
    bool m_isSize{false};                    //!< or a packet probe's last size and present one
    size_t m_place{0};                       //!< of the chosen argument, from 0
    TraceArgument m_argument;                //!< how to read it
};

/**
 * @param path a Config path that ends with the name of a TraceSource
 * @return the objects that it matches and that have this source, each once and at least one; and
 * that name
 */
std::pair<std::vector<Ptr<Object>>, std::string> FindTraceSources(const std::string& path);

/// @return whether a @p type has the TraceSource @p name
bool HasTraceSource(TypeId type, const std::string& name);

/// @return the names of the trace sources of a @p type, its parents' too
std::vector<std::string> ListTraceSources(TypeId type);

} // namespace ns3::stochastic

#endif // STOCHASTIC_TRACE_SOURCE_H
