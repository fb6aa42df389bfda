// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_CLOCK_WATCH_H
#define STOCHASTIC_CLOCK_WATCH_H

#include <cstdint>

/**
 * @file
 * Remembers what the model read from clocks, so as to know a seed that was made from a reading.
 *
 * For the verb reproduce, it also changes what the model reads. STOCHASTIC_CLOCK_OFFSET is added to
 * the time of day. With STOCHASTIC_CLOCK_STEP, every clock starts at a fixed time plus that offset,
 * and moves only when it is read, by this step. Both are in nanoseconds.
 */

namespace ns3::stochastic
{

/// What was read. native/outside.py knows these numbers.
enum class Clock
{
    WALL = 1,       //!< the time of day
    STOPWATCH = 2,  //!< the time since booting, or the processor time
    PROCESS_ID = 3, //!< no clock, but used for seeds like one
};

/**
 * Notes a reading, unless @p caller is not the model's.
 * @param value in nanoseconds, or the process id
 * @return what the caller is to get
 */
int64_t NoteReading(const void* caller, Clock clock, int64_t value);

/// @return whether the model has read anything, other than for a temporary name
bool HasReadClock();

/**
 * Tells the tool if a seed was made from a reading.
 * @param name what the seed is to the user, such as RngRun
 * @param setter the return address of the call that sets it, or null if that is unknown
 * @return whether it was
 */
bool CheckSeed(const char* name, uint64_t seed, const void* setter);

} // namespace ns3::stochastic

#endif // STOCHASTIC_CLOCK_WATCH_H
