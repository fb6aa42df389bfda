// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_COMPATIBILITY_H
#define STOCHASTIC_COMPATIBILITY_H

/**
 * @file
 * @ingroup stochastic-support
 * Everything that differs between the versions of ns-3.
 */

/// Application::AssignStreams came in ns-3.42, as did this header.
#if __has_include("ns3/application-helper.h")
#define STOCHASTIC_OVERRIDE_SINCE_3_42 override
#else
#define STOCHASTIC_OVERRIDE_SINCE_3_42
#endif

// The rest is for the module's own sources, whose build detects ns-3's features.
#ifdef STOCHASTIC_NS3_VERSION

#include "ns3/random-variable-stream.h"
#include "ns3/rng-seed-manager.h"

namespace ns3::stochastic
{

/**
 * @return the private counter behind RngSeedManager::GetNextStreamIndex(): the one word in the data
 * of ns-3's core that keeps step with that function. The search uses up a few stream numbers, and
 * throws if there is no such word.
 */
volatile uint64_t& FindStreamCounter();

/// @return where the values of Peek() and IsAntithetic() are kept; nulls in an ns-3 that has
/// renamed them
std::pair<RngStream* const*, const bool*> LocateStreamMembers(const RandomVariableStream& variable);

/// Makes the next automatic stream number 0, as in a new process.
inline void
ResetAutomaticStreams()
{
#ifdef STOCHASTIC_HAVE_STREAM_RESET
    RngSeedManager::ResetNextStreamIndex();
#else
    FindStreamCounter() = 0;
#endif
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_NS3_VERSION

#endif // STOCHASTIC_COMPATIBILITY_H
