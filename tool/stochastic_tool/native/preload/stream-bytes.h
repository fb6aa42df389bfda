// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STREAM_BYTES_H
#define STOCHASTIC_STREAM_BYTES_H

#include <cstdint>

namespace ns3::stochastic
{

struct Slot;

/// What the bytes of a stream hold. The values are unlikely at the start of any other object.
enum class Tag : uint32_t
{
    FRESH = 0xd5c0a710,  //!< no draw yet
    ENGINE = 0xd5c0a711, //!< draws come from the engine in a Slot
    INLINE = 0xd5c0a712, //!< stream and run have become the halves of a state of lcg128
};

/**
 * Takes the place of RngStream's six doubles. The bytes alone decide what is drawn next, since
 * programs copy and restore them unseen; the slot only saves replaying the sequence.
 */
struct StreamBytes
{
    Tag tag;           //!< how to read the rest
    uint32_t seed;     //!< RngSeed
    uint64_t stream;   //!< as RngStream counts them
    uint64_t run;      //!< RngRun
    uint64_t position; //!< draws so far
    Slot* slot;        //!< may have passed to another stream since
    uint64_t serial;   //!< the slot's, when it was this stream's
};

static_assert(sizeof(StreamBytes) == 6 * sizeof(double), "the library needs a 64-bit machine");

} // namespace ns3::stochastic

#endif // STOCHASTIC_STREAM_BYTES_H
