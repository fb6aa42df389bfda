// SPDX-License-Identifier: GPL-2.0-only

#include "readable-memory.h"

#include <algorithm>
#include <array>
#include <fcntl.h>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <unistd.h>

namespace ns3::stochastic
{
namespace
{

/// A larger mapping is a sanitizer's shadow memory.
constexpr uintptr_t LARGEST_HEAP = uintptr_t{1} << 40U;

} // namespace

ReadableMemory::ReadableMemory()
    : m_file(open("/proc/self/mem", O_RDONLY | O_CLOEXEC))
{
    if (m_file < 0)
    {
        throw std::runtime_error("/proc/self/mem cannot be read");
    }
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);)
    {
        uintptr_t begin = 0;
        uintptr_t end = 0;
        char dash = 0;
        std::string access;
        std::string unused;
        std::string name;
        std::istringstream(line) >> std::hex >> begin >> dash >> end >> access >> unused >>
            unused >> unused >> name;
        // Valgrind's heap is executable too.
        if ((access == "rw-p" || access == "rwxp") && end - begin < LARGEST_HEAP)
        {
            m_writable.emplace_back(begin, end);
        }
        if (name.rfind('/', 0) == 0)
        {
            m_files.emplace_back(begin, end);
        }
    }
}

ReadableMemory::~ReadableMemory()
{
    close(m_file);
}

bool
ReadableMemory::Read(uintptr_t address, void* buffer, size_t bytes) const
{
    return pread(m_file, buffer, bytes, static_cast<off_t>(address)) == static_cast<ssize_t>(bytes);
}

bool
ReadableMemory::Contains(const Ranges& ranges, uintptr_t address)
{
    if (ranges.empty() || address < ranges.front().first || address >= ranges.back().second)
    {
        return false;
    }
    const auto endsBefore = [address](const auto& range) { return range.second <= address; };
    return std::partition_point(ranges.begin(), ranges.end(), endsBefore)->first <= address;
}

bool
ReadableMemory::IsWritable(uintptr_t address) const
{
    return Contains(m_writable, address);
}

std::vector<uintptr_t>
ReadableMemory::ListUsedPages(size_t pageSize) const
{
    // An entry of the page map has its top bit set for a page in memory, and the next for swap.
    constexpr uint64_t USED = uint64_t{3} << 62U;
    const int map = open("/proc/self/pagemap", O_RDONLY | O_CLOEXEC);
    std::vector<uintptr_t> pages;
    std::array<uint64_t, 1024> entries{};
    for (const auto& [begin, end] : m_writable)
    {
        for (uintptr_t first = begin / pageSize; first < end / pageSize; first += entries.size())
        {
            const size_t count = std::min<uintptr_t>(entries.size(), end / pageSize - first);
            const size_t bytes = count * sizeof(uint64_t);
            const auto offset = static_cast<off_t>(first * sizeof(uint64_t));
            const bool isKnown = map >= 0 && pread(map, entries.data(), bytes, offset) ==
                                                 static_cast<ssize_t>(bytes);
            for (size_t i = 0; i < count; ++i)
            {
                if (!isKnown || (entries[i] & USED) != 0)
                {
                    pages.push_back((first + i) * pageSize);
                }
            }
        }
    }
    if (map >= 0)
    {
        close(map);
    }
    return pages;
}

void
ReadableMemory::VisitPointers(const std::function<void(uintptr_t, uintptr_t)>& visit) const
{
    const auto pageSize = static_cast<size_t>(sysconf(_SC_PAGESIZE));
    std::vector<uintptr_t> words(pageSize / sizeof(uintptr_t));
    for (const uintptr_t page : ListUsedPages(pageSize))
    {
        const size_t count = Read(page, words.data(), pageSize) ? words.size() : 0;
        for (size_t i = 0; i < count; ++i)
        {
            if (words[i] % alignof(uintptr_t) == 0 && Contains(m_files, words[i]))
            {
                visit(page + i * sizeof(uintptr_t), words[i]);
            }
        }
    }
}

} // namespace ns3::stochastic
