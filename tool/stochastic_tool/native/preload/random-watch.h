// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_RANDOM_WATCH_H
#define STOCHASTIC_RANDOM_WATCH_H

#include <cstddef>
#include <cstdint>

/**
 * @file
 * Tells the tool where the model takes random numbers from outside ns-3.
 *
 * For the verb reproduce, STOCHASTIC_ENTROPY names a file that takes the place of /dev/urandom,
 * and whose name fixes what the other sources of entropy give.
 */

namespace ns3::stochastic
{

/// What decides the numbers of a source. native/outside.py knows these numbers.
enum class Origin
{
    UNSEEDED,     //!< the C library's default seed
    FIXED_SEED,   //!< a seed that was set before any clock or entropy was read
    UNKNOWN_SEED, //!< a seed that may have been computed from those
    CLOCK_SEED,   //!< a seed that was
    ENTROPY,      //!< the system
};

/// @return the origin of a @p seed that @p caller gives to the function @p name
Origin JudgeSeed(const void* caller, const char* name, uint64_t seed);

/// Notes that @p caller draws from the function @p name.
void NoteDraw(const void* caller, const char* name, Origin origin);

/// Likewise, for a function whose caller keeps the @p state.
void NoteDrawFromState(const void* caller, const char* name, uint64_t state);

/// Likewise, for the @p size bytes of entropy at @p bytes, which it may replace.
void NoteEntropy(const void* caller, const char* name, void* bytes, size_t size);

/// Notes a use of /dev/urandom or /dev/random. @return the file to use for @p path
const char* NoteDevice(const char* path);

} // namespace ns3::stochastic

#endif // STOCHASTIC_RANDOM_WATCH_H
