// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STREAM_COUNTER_H
#define STOCHASTIC_STREAM_COUNTER_H

/**
 * @file
 * @ingroup stochastic-support
 *
 * Reason: a replication must start at automatic stream 0, and before ns-3.43 nothing resets the
 * counter. Nor does ns-3 tell whether it has made a stream. Both show in the data of its core.
 *
 * Check: exactly one word there must keep step with the counter, and many must change with the
 * table. Fallback: an error without the counter; without the table, streams are taken to exist.
 */

#include <cstdint>

namespace ns3::stochastic
{

/// @return the automatic streams that have been given out; it takes none itself
uint64_t CountAutomaticStreams();

/**
 * ns-3 computes a table, for some ms, when it makes its first stream. This makes sure of that.
 * @return true only if the table was seen to be computed now, so that no stream was made before
 */
bool ComputeStreamTable();

} // namespace ns3::stochastic

#endif // STOCHASTIC_STREAM_COUNTER_H
