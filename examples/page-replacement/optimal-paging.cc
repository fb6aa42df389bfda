// SPDX-License-Identifier: GPL-2.0-only

#include "page-frames.h"

#include <set>
#include <stdexcept>
#include <utility>

namespace ns3::stochastic::paging
{
namespace
{

constexpr uint32_t NEVER = UINT32_MAX;

std::vector<uint32_t>
FindNextUses(const Accesses& trace)
{
    std::vector<uint32_t> next(trace.size());
    std::unordered_map<uint64_t, uint32_t> seenAt;
    for (auto i = static_cast<uint32_t>(trace.size()); i-- > 0;)
    {
        next[i] = std::exchange(seenAt.try_emplace(trace[i].GetPage(), NEVER).first->second, i);
    }
    return next;
}

} // namespace

void
OptimalPaging::Append(const Accesses& block)
{
    if (m_trace.size() + block.size() > MAX_ACCESSES)
    {
        throw std::invalid_argument("opt takes at most " + std::to_string(MAX_ACCESSES) +
                                    " accesses");
    }
    m_trace.insert(m_trace.end(), block.begin(), block.end());
}

PagingCounts
OptimalPaging::Play(uint32_t frames)
{
    if (m_nextUse.size() != m_trace.size())
    {
        m_nextUse = FindNextUses(m_trace);
    }
    // A key is the next use above the inverted frame, so the last key is the victim's.
    std::set<uint64_t> keys;
    std::vector<std::set<uint64_t>::iterator> keyOf;
    PageFrames memory(frames);
    for (size_t i = 0; i < m_trace.size(); ++i)
    {
        const uint32_t frame =
            memory.Touch(m_trace[i], [&keys] { return ~static_cast<uint32_t>(*keys.rbegin()); })
                .first;
        const uint64_t use =
            m_nextUse[i] == NEVER && memory.IsDirty(frame) ? NEVER - 1 : m_nextUse[i];
        const uint64_t key = use << 32U | ~frame;
        if (frame == keyOf.size())
        {
            keyOf.push_back(keys.insert(key).first);
        }
        else
        {
            auto node = keys.extract(keyOf[frame]);
            node.value() = key;
            keyOf[frame] = keys.insert(std::move(node)).position;
        }
    }
    return memory.GetCounts();
}

} // namespace ns3::stochastic::paging
