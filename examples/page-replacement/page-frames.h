// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PAGE_FRAMES_H
#define STOCHASTIC_PAGE_FRAMES_H

#include "replacement-policy.h"

#include <unordered_map>

namespace ns3::stochastic::paging
{

/// What all the algorithms share: the page table, the dirty bits and the counts.
class PageFrames
{
  public:
    explicit PageFrames(uint32_t frames)
        : m_limit(frames)
    {
    }

    /**
     * @param chooseVictim gives a frame; it is called on a fault when none is free
     * @return the frame that holds the page afterwards, and whether it had to be loaded
     */
    template <typename Choose>
    std::pair<uint32_t, bool> Touch(Access access, Choose chooseVictim)
    {
        ++m_counts.accesses;
        auto entry = m_table.find(access.GetPage());
        const bool fault = entry == m_table.end();
        if (fault)
        {
            ++m_counts.pageFaults;
            if (GetUsed() < m_limit)
            {
                entry = m_table.emplace(access.GetPage(), GetUsed()).first;
                m_frames.push_back({access.GetPage(), false});
            }
            else
            {
                const uint32_t victim = chooseVictim();
                Clean(victim);
                auto node = m_table.extract(m_frames[victim].page);
                node.key() = m_frames[victim].page = access.GetPage();
                entry = m_table.insert(std::move(node)).position;
            }
        }
        m_frames[entry->second].dirty |= access.IsWrite();
        return {entry->second, fault};
    }

    /// Writes the frame to disk if it is dirty.
    void Clean(uint32_t frame)
    {
        m_counts.diskWrites += m_frames[frame].dirty ? 1 : 0;
        m_frames[frame].dirty = false;
    }

    bool IsDirty(uint32_t frame) const
    {
        return m_frames[frame].dirty;
    }

    uint32_t GetUsed() const
    {
        return static_cast<uint32_t>(m_frames.size());
    }

    const PagingCounts& GetCounts() const
    {
        return m_counts;
    }

  private:
    struct Frame
    {
        uint64_t page;
        bool dirty;
    };

    uint32_t m_limit;
    std::vector<Frame> m_frames;
    std::unordered_map<uint64_t, uint32_t> m_table;
    PagingCounts m_counts;
};

} // namespace ns3::stochastic::paging

#endif // STOCHASTIC_PAGE_FRAMES_H
