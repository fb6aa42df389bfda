// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MEMORY_TRACE_H
#define STOCHASTIC_MEMORY_TRACE_H

#include "ns3/stochastic-line-reader.h"

#include <cstdint>
#include <functional>
#include <vector>

namespace ns3::stochastic::paging
{

/// Pages are 4 KiB.
constexpr unsigned PAGE_BITS = 12;

/// One access to memory, in 8 bytes.
class Access
{
  public:
    Access(uint64_t page, bool write)
        : m_bits(page << 1U | (write ? 1U : 0U))
    {
    }

    uint64_t GetPage() const
    {
        return m_bits >> 1U;
    }

    bool IsWrite() const
    {
        return (m_bits & 1U) != 0;
    }

  private:
    uint64_t m_bits;
};

using Accesses = std::vector<Access>;

/// Takes a trace block by block, so that no one has to hold all of it.
using TraceSink = std::function<void(const Accesses&)>;

/**
 * Reads lines of a hex address and R or W. Throws std::invalid_argument on any other line, apart
 * from blank ones, comments and a heading, and on a trace without accesses.
 * @return a note on each line that was taken for a heading
 */
std::vector<std::string> ReadTrace(LineReader& reader, const TraceSink& sink);

/**
 * Makes a trace with locality. A phase of about 5000 accesses keeps to a window of 100 pages,
 * where an access lies an exponential distance of mean 10 from the start. The window then moves by
 * a normal step. Three in ten accesses write.
 */
void SynthesizeTrace(uint64_t count, const TraceSink& sink);

} // namespace ns3::stochastic::paging

#endif // STOCHASTIC_MEMORY_TRACE_H
