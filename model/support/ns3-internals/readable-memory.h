// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_READABLE_MEMORY_H
#define STOCHASTIC_READABLE_MEMORY_H

/**
 * @file
 * @ingroup stochastic-support
 *
 * Serves FindLiveVariables(), which gives the reason, the check and the fallback.
 */

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace ns3::stochastic
{

/// This process's memory, read as a file, so that a wrong address is an error and not a crash.
class ReadableMemory
{
  public:
    /// Throws std::runtime_error where the system has no such file.
    ReadableMemory();
    ~ReadableMemory();
    ReadableMemory(const ReadableMemory&) = delete;
    ReadableMemory& operator=(const ReadableMemory&) = delete;

    /// @return whether so many @p bytes could be copied from an @p address into a @p buffer
    bool Read(uintptr_t address, void* buffer, size_t bytes) const;

    /// @return whether an @p address lies in the heap, a stack or writable data
    bool IsWritable(uintptr_t address) const;

    /// Calls @p visit with the address and the value of each writable word whose value is an
    /// address in a mapped file. Pages that were only reserved are not read.
    void VisitPointers(const std::function<void(uintptr_t, uintptr_t)>& visit) const;

  private:
    /// Addresses in order, each range as its first and the one after its last.
    using Ranges = std::vector<std::pair<uintptr_t, uintptr_t>>;

    /// @return whether an @p address lies in one of the @p ranges
    static bool Contains(const Ranges& ranges, uintptr_t address);

    /// @return the writable pages that are in memory or swapped out; all, if that is not known
    std::vector<uintptr_t> ListUsedPages(size_t pageSize) const;

    int m_file;        //!< /proc/self/mem
    Ranges m_writable; //!< and private
    Ranges m_files;    //!< which hold the tables of virtual functions
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_READABLE_MEMORY_H
