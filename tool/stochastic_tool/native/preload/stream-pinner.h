// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STREAM_PINNER_H
#define STOCHASTIC_STREAM_PINNER_H

#include "stream-bytes.h"

#include <map>
#include <unordered_map>
#include <unordered_set>

namespace ns3::stochastic
{

/**
 * Numbers an automatic stream by its role: the code that first draws from it, the node in whose
 * context that happens, and its rank among the streams of that code and node. ns-3 numbers them
 * in the order of creation, which one more node upsets.
 */
class StreamPinner
{
  public:
    /// Notes a new stream.
    void Add(const StreamBytes& stream);

    /**
     * @param stream about to make its first draw
     * @param isRunning whether the simulator is, and so has a context
     * @return the stream number to draw from
     */
    uint64_t Pin(const StreamBytes& stream, bool isRunning);

    /// Called in a forked child.
    void EnterChild();

  private:
    /// The streams of one seed and run.
    struct Numbering
    {
        std::unordered_map<uint64_t, uint64_t> pinned; //!< by ns-3's number, for copies and rewinds
        std::unordered_map<uint64_t, uint64_t> ranks;  //!< streams so far, by code and node
        std::unordered_set<uint64_t> taken;            //!< the numbers given out
    };

    std::map<std::pair<uint32_t, uint64_t>, Numbering> m_numberings; //!< by seed and run
    uint64_t m_made{0};      //!< one past the latest automatic number
    uint64_t m_inherited{0}; //!< the same at the fork that made this process
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_STREAM_PINNER_H
