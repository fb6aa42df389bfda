// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_WATCH_H
#define STOCHASTIC_WATCH_H

#include "object-paths.h"
#include "part.h"
#include "request.h"

#include <unordered_map>
#include <unordered_set>

namespace ns3::probe
{

/// How an object came to be.
struct Origin
{
    int64_t time;
    const Object* model; //!< of which it is a copy, or else itself; that may be gone
};

/// Finds each object that a path matches once, also one that is made while the simulation runs.
class Watch
{
  public:
    using Filter = std::function<bool(TypeId)>;
    using Greeter = std::function<void(Object& object, const Origin& origin)>;

    /// Greets the objects that exist. Of the matches, only those whose type @p suits count.
    Watch(std::string path, Filter suits, Greeter greet)
        : m_path(std::move(path)),
          m_suits(std::move(suits)),
          m_greet(std::move(greet)),
          m_start(GetNow()),
          m_madeAt(m_start)
    {
        GreetStrangers();
    }

    /// See Part.
    bool NoteObject(const Object* object, const Object& model)
    {
        if (!Suits(model))
        {
            return false;
        }
        m_greeted.erase(object); // its address may be that of one that is gone
        m_madeAt = GetNow();
        m_awaited[object] = {m_madeAt, &model};
        return true;
    }

    /**
     * Greets the objects that are new, if one was made. It may come under the path in a later event
     * of the same time, as the socket does that a listener copies.
     * @return whether one is still awaited
     */
    bool Look()
    {
        if (!m_awaited.empty())
        {
            GreetStrangers();
        }
        if (GetNow() > m_madeAt)
        {
            m_awaited.clear();
        }
        return !m_awaited.empty();
    }

    /// @return whether an object went unseen, such as one that came under the path only later
    bool HasMissed()
    {
        return m_hasMissed || (m_madeAt < GetNow() && !ListStrangers().empty());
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

    void GreetStrangers()
    {
        for (const Ptr<Object>& object : ListStrangers())
        {
            const auto awaited = m_awaited.extract(PeekPointer(object));
            m_hasMissed |= !awaited && GetNow() > m_start;
            m_greeted.insert(PeekPointer(object));
            m_greet(*object, awaited ? awaited.mapped() : Origin{GetNow(), PeekPointer(object)});
        }
    }

    std::string m_path;
    Filter m_suits;
    Greeter m_greet;
    int64_t m_start;
    bool m_hasMissed{false};
    int64_t m_madeAt; //!< when the last object was made
    std::unordered_map<const Object*, Origin> m_awaited;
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

    bool Look() override
    {
        bool isAwaiting = false;
        for (Watch& watch : m_watches)
        {
            isAwaiting |= watch.Look();
        }
        return isAwaiting;
    }

  protected:
    ~WatchingPart() = default;

    std::vector<Watch> m_watches;
};

} // namespace ns3::probe

#endif // STOCHASTIC_WATCH_H
