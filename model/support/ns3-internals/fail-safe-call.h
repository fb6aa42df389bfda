// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_FAIL_SAFE_CALL_H
#define STOCHASTIC_FAIL_SAFE_CALL_H

/**
 * @file
 * @ingroup stochastic-support
 */

namespace ns3::stochastic
{

/**
 * ns-3 calls a checker and a setter in the same way for SetAttribute and SetAttributeFailSafe. It
 * answers a false with an abort, or during construction with silence, unless the caller was the
 * second. So only the call stack can tell whether a bad value may be refused quietly.
 * @return whether the value being set came through one of ns-3's FailSafe functions, and its
 * caller will see a false. In doubt it is false, which leads to an error message.
 */
bool IsInFailSafeCall();

/// @return whether IsInFailSafeCall() works in this build. It does not where ns-3's functions have
/// been inlined, or have no unwind tables. A checker then refuses a value as ns-3's own do.
bool CanSeeFailSafeCalls();

} // namespace ns3::stochastic

#endif // STOCHASTIC_FAIL_SAFE_CALL_H
