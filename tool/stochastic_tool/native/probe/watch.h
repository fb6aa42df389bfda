// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_WATCH_H
#define STOCHASTIC_WATCH_H

#include "object-paths.h"
#include "part.h"
#include "request.h"

#include <optional>
#include <unordered_map>
#include <unordered_set>

namespace ns3::probe
{

/// Finds each object that a path matches once, also one that is made while the simulation runs.
class Watch
{
  public:
    using Filter = std::function<bool(TypeId)>;
    using Greeter = std::function<void(Object& object, int64_t appearance)>;

    /// Greets the objects that exist. Of the matches, only those whose type @p suits count.
    Watch(std::string path, Filter suits, Greeter greet)
        : m_path(std::move(path)),
          m_suits(std::move(suits)),
          m_greet(std::move(greet)),
          m_madeAt(GetNow())
    {
        Look();
    }

    /// See Part.
    bool NoteObject(const Object* object, const Object& model)
    {
        if (!Suits(model))
        {
            return false;
        }
        m_greeted.erase(object); // its address may be that of one that is gone
        m_madeAt = m_madeAt.value_or(GetNow());
        return true;
    }

    /// Greets the objects that are new, if one was made.
    void Look()
    {
        if (const auto appearance = std::exchange(m_madeAt, std::nullopt))
        {
            for (const Ptr<Object>& object : ListStrangers())
            {
                m_greeted.insert(PeekPointer(object));
                m_greet(*object, *appearance);
            }
        }
    }

    /// @return whether an object went unseen, such as one that came under the path only later
    bool HasMissed()
    {
        return m_madeAt != GetNow() && !ListStrangers().empty();
    }

  private:
    bool Suits(const Object& object)
    {
        const TypeId type = object.GetInstanceTypeId();
        const auto [entry, isNew] = m_verdicts.try_emplace(type.GetUid());
        return entry->second = isNew ? m_suits(type) : entry->second;
    }

    Objects ListStrangers()
    {
        Objects strangers;
        for (const Ptr<Object>& object : FindObjects(m_path))
        {
            if (Suits(*object) && m_greeted.count(PeekPointer(object)) == 0)
            {
                strangers.push_back(object);
            }
        }
        return strangers;
    }

    std::string m_path;
    Filter m_suits;
    Greeter m_greet;
    std::optional<int64_t> m_madeAt; //!< when the first object since the last look was made
    std::unordered_map<uint16_t, bool> m_verdicts;
    std::unordered_set<const Object*> m_greeted;
};

/// A part that keeps its watches told.
class WatchingPart : public Part
{
  public:
    bool NoteObject(const Object* object, const Object& model) override
    {
        bool isWanted = false;
        for (Watch& watch : m_watches)
        {
            isWanted |= watch.NoteObject(object, model);
        }
        return isWanted;
    }

    void Look() override
    {
        std::for_each(m_watches.begin(), m_watches.end(), std::mem_fn(&Watch::Look));
    }

  protected:
    ~WatchingPart() = default;

    std::vector<Watch> m_watches;
};

} // namespace ns3::probe

#endif // STOCHASTIC_WATCH_H
