// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_FLIGHTS_H
#define STOCHASTIC_FLIGHTS_H

#include "packet-identity.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

namespace ns3::probe
{

struct Connection;

/// A packet that is under way.
struct Flight
{
    Connection* connection{nullptr};
    uint64_t uid{0};
    int64_t sent{0};
    int64_t lastSeen{0};
    bool sharesMark{false}; //!< with other packets as a rule, and not only with its own repetitions
    bool isGuess{false};    //!< when it was last found, it could as well have been another
};

/**
 * The packets that are under way, found by their mark, and among like ones by their uid.
 *
 * Most arrive soon, and so pass only through a small array, which stays in the cache. One whose
 * slot there is needed moves to a hash table.
 */
class Flights
{
  public:
    void Add(Mark mark, const Flight& flight)
    {
        Slot& slot = GetSlot(mark);
        Vacate(slot);
        slot = {mark, flight};
    }

    /// @return null if there is none
    Flight* Find(Mark mark, uint64_t uid)
    {
        if (Slot* slot = FindRecent(mark, uid))
        {
            return &slot->flight;
        }
        const auto entry = m_byMark.find(mark);
        return entry == m_byMark.end() ? nullptr : &*Choose(entry->second, uid);
    }

    std::optional<Flight> Take(Mark mark, uint64_t uid)
    {
        if (Slot* slot = FindRecent(mark, uid))
        {
            return std::exchange(slot->flight, {});
        }
        const auto entry = m_byMark.find(mark);
        if (entry == m_byMark.end())
        {
            return std::nullopt;
        }
        const auto chosen = Choose(entry->second, uid);
        const Flight flight = *chosen;
        entry->second.erase(chosen);
        if (entry->second.empty())
        {
            m_byMark.erase(entry);
        }
        return flight;
    }

    /// Removes each flight for which @p isOver, which sees each once.
    template <typename Test>
    void RemoveIf(Test isOver)
    {
        for (Slot& slot : m_recent)
        {
            if (slot.flight.connection && isOver(slot.flight))
            {
                slot = {};
            }
        }
        for (auto entry = m_byMark.begin(); entry != m_byMark.end();)
        {
            Like& like = entry->second;
            like.erase(std::remove_if(like.begin(), like.end(), isOver), like.end());
            entry = like.empty() ? m_byMark.erase(entry) : std::next(entry);
        }
    }

  private:
    using Like = std::vector<Flight>; //!< of one mark, by uid and then by age; never empty

    struct Slot
    {
        Mark mark{0};
        Flight flight; //!< without a connection if the slot is free
    };

    Slot& GetSlot(Mark mark)
    {
        return m_recent[(mark + (mark >> 16U)) % m_recent.size()];
    }

    void Vacate(Slot& slot)
    {
        if (slot.flight.connection)
        {
            Like& like = m_byMark[slot.mark];
            like.insert(FindFrom(like, slot.flight.uid + 1), slot.flight);
            slot = {};
        }
    }

    /// @return the slot of this very packet; or null, and then all of its mark are in the table
    Slot* FindRecent(Mark mark, uint64_t uid)
    {
        Slot& slot = GetSlot(mark);
        if (slot.mark != mark || !slot.flight.connection)
        {
            return nullptr;
        }
        if (slot.flight.uid == uid && !slot.flight.sharesMark)
        {
            return &slot;
        }
        Vacate(slot);
        return nullptr;
    }

    /// @return the first whose uid is no less
    static Like::iterator FindFrom(Like& like, uint64_t uid)
    {
        return std::partition_point(like.begin(), like.end(), [uid](const Flight& flight) {
            return flight.uid < uid;
        });
    }

    static Like::iterator Choose(Like& like, uint64_t uid)
    {
        if (!like.front().sharesMark)
        {
            // Two are alike if the identification has wrapped round, or TCP has repeated a segment.
            return std::max_element(like.begin(), like.end(), [uid](auto& a, auto& b) {
                return std::pair(a.uid == uid, a.sent) < std::pair(b.uid == uid, b.sent);
            });
        }
        // A link that joins packets and cuts them apart, as LTE's does, leaves each with the uid of
        // one that went before it. While none is missing, the order alone tells which this is.
        auto chosen = FindFrom(like, uid);
        chosen = chosen == like.end() ? like.begin() : chosen;
        chosen->isGuess = chosen->uid > uid ? chosen != like.begin()
                                            : chosen + 1 != like.end() && chosen[1].uid <= uid;
        return chosen;
    }

    std::unordered_map<Mark, Like> m_byMark;
    std::array<Slot, 1024> m_recent;
};

} // namespace ns3::probe

#endif // STOCHASTIC_FLIGHTS_H
