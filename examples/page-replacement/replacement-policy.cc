// SPDX-License-Identifier: GPL-2.0-only

#include "replacement-policy.h"

#include "page-frames.h"

#include <list>
#include <stdexcept>

namespace ns3::stochastic::paging
{
namespace
{

class Lru
{
  public:
    uint32_t ChooseVictim(PageFrames& /* frames */) const
    {
        return m_order.front();
    }

    void NoteUse(uint32_t frame, bool /* loaded */)
    {
        if (frame == m_places.size())
        {
            m_places.push_back(m_order.insert(m_order.end(), frame));
        }
        m_order.splice(m_order.end(), m_order, m_places[frame]);
    }

  private:
    std::list<uint32_t> m_order;
    std::vector<std::list<uint32_t>::iterator> m_places;
};

class Clock
{
  public:
    explicit Clock(bool flush)
        : m_flush(flush)
    {
    }

    uint32_t ChooseVictim(PageFrames& frames)
    {
        for (uint32_t passed = 0;; ++passed)
        {
            for (uint32_t frame = 0; m_flush && passed == frames.GetUsed() && frame < passed;
                 ++frame)
            {
                frames.Clean(frame);
            }
            const uint32_t frame = m_hand;
            m_hand = m_hand + 1 == frames.GetUsed() ? 0 : m_hand + 1;
            if (m_referenced[frame] == 0 && !(m_flush && frames.IsDirty(frame)))
            {
                return frame;
            }
            m_referenced[frame] = 0;
        }
    }

    void NoteUse(uint32_t frame, bool /* loaded */)
    {
        m_referenced.resize(std::max<size_t>(m_referenced.size(), frame + size_t{1}));
        m_referenced[frame] = 1;
    }

  private:
    bool m_flush;
    uint32_t m_hand{0};
    std::vector<uint8_t> m_referenced;
};

class Aging
{
  public:
    explicit Aging(uint64_t refresh)
        : m_refresh(refresh)
    {
    }

    uint32_t ChooseVictim(PageFrames& frames) const
    {
        uint64_t least = UINT64_MAX;
        for (uint32_t frame = 0; frame < frames.GetUsed(); ++frame)
        {
            const uint64_t rank = m_ages[frame] * 2U + (frames.IsDirty(frame) ? 1 : 0);
            least = std::min(least, rank << 32U | frame);
        }
        return static_cast<uint32_t>(least);
    }

    void NoteUse(uint32_t frame, bool loaded)
    {
        m_ages.resize(std::max<size_t>(m_ages.size(), frame + size_t{1}));
        m_ages[frame] = (loaded ? 0 : m_ages[frame]) | REFERENCED;
        if (++m_sinceRefresh == m_refresh)
        {
            m_sinceRefresh = 0;
            for (auto& age : m_ages)
            {
                age >>= 1U;
            }
        }
    }

  private:
    /// The referenced bit stands just above the counter, so one shift moves it in.
    static constexpr uint16_t REFERENCED = 0x100;

    uint64_t m_refresh;
    uint64_t m_sinceRefresh{0};
    std::vector<uint16_t> m_ages;
};

template <typename Policy>
class PolicyPager final : public Pager
{
  public:
    PolicyPager(uint32_t frames, Policy policy)
        : m_frames(frames),
          m_policy(std::move(policy))
    {
    }

    void Play(const Accesses& block) override
    {
        for (const Access access : block)
        {
            const auto [frame, loaded] =
                m_frames.Touch(access, [this] { return m_policy.ChooseVictim(m_frames); });
            m_policy.NoteUse(frame, loaded);
        }
    }

    PagingCounts GetCounts() const override
    {
        return m_frames.GetCounts();
    }

  private:
    PageFrames m_frames;
    Policy m_policy;
};

} // namespace

std::unique_ptr<Pager>
MakePager(const std::string& algorithm, uint32_t frames, uint64_t refresh)
{
    if (algorithm == "lru")
    {
        return std::make_unique<PolicyPager<Lru>>(frames, Lru());
    }
    if (algorithm == "aging")
    {
        return std::make_unique<PolicyPager<Aging>>(frames, Aging(refresh));
    }
    if (algorithm == "clock" || algorithm == "clock-flush")
    {
        return std::make_unique<PolicyPager<Clock>>(frames, Clock(algorithm != "clock"));
    }
    throw std::invalid_argument("there is no algorithm " + algorithm);
}

} // namespace ns3::stochastic::paging
