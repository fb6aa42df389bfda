// SPDX-License-Identifier: GPL-2.0-only

#include "object-paths.h"

#include "ns3/config.h"
#include "ns3/names.h"
#include "ns3/object-ptr-container.h"
#include "ns3/pointer.h"

#include <cstdio>
#include <set>
#include <unordered_set>

namespace ns3::probe
{
namespace
{

/// What an attribute that holds objects leads to.
struct Link
{
    std::string name;
    bool isList;
    TypeId itemType; //!< of a list
    std::vector<std::pair<size_t, Ptr<Object>>> targets;
};

/// @param name of the attribute; "*" for all that are not deprecated
std::vector<Link>
ListLinks(const Object& object, const std::string& name)
{
    std::vector<Link> links;
    for (const TypeId& type : ListLineage(object.GetInstanceTypeId()))
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto attribute = type.GetAttribute(i);
            const bool isSupported = attribute.supportLevel == TypeId::SupportLevel::SUPPORTED;
            if (!(attribute.name == name || (name == "*" && isSupported)) ||
                !attribute.accessor->HasGetter())
            {
                continue;
            }
            const AttributeChecker* checker = PeekPointer(attribute.checker);
            PointerValue pointer;
            ObjectPtrContainerValue list;
            if (dynamic_cast<const PointerChecker*>(checker) &&
                attribute.accessor->Get(&object, pointer) && pointer.GetObject())
            {
                links.push_back({attribute.name, false, type, {{0, pointer.GetObject()}}});
            }
            else if (const auto* items = dynamic_cast<const ObjectPtrContainerChecker*>(checker);
                     items && attribute.accessor->Get(&object, list))
            {
                links.push_back({attribute.name, true, items->GetItemTypeId(), {}});
                std::copy_if(list.Begin(),
                             list.End(),
                             std::back_inserter(links.back().targets),
                             [](const auto& item) { return PeekPointer(item.second) != nullptr; });
            }
        }
    }
    return links;
}

/// @return the object, and those that are aggregated to it
Objects
ListAggregates(const Ptr<Object>& object)
{
    Objects aggregates{object};
    for (auto others = object->GetAggregateIterator(); others.HasNext();)
    {
        aggregates.push_back(ConstCast<Object>(others.Next()));
    }
    return aggregates;
}

std::vector<std::string>
Split(const std::string& text, char separator)
{
    std::istringstream stream(text);
    std::vector<std::string> pieces;
    for (std::string piece; std::getline(stream, piece, separator);)
    {
        if (!piece.empty())
        {
            pieces.push_back(piece);
        }
    }
    return pieces;
}

/// @param pattern such as "*", "3" or "[0-2]|5"
bool
MatchesIndex(const std::string& pattern, size_t index)
{
    if (pattern == "*")
    {
        return true;
    }
    const auto choices = Split(pattern, '|');
    return std::any_of(choices.begin(), choices.end(), [&](const std::string& choice) {
        size_t low = 0;
        size_t high = 0;
        const bool isRange = std::sscanf(choice.c_str(), "[%zu-%zu]", &low, &high) == 2;
        return isRange ? low <= index && index <= high : choice == std::to_string(index);
    });
}

Objects
ListRoots()
{
    Objects roots;
    for (size_t i = 0; i < Config::GetRootNamespaceObjectN(); ++i)
    {
        roots.push_back(Config::GetRootNamespaceObject(i));
    }
    return roots;
}

/// Follows one path.
class Search
{
  public:
    explicit Search(const std::string& path)
        : m_items(Split(path, '/'))
    {
        if (m_items.size() > 1 && m_items[0] == "Names")
        {
            m_depth = 1;
            Follow(Names::Find<Object>(m_items[1]), 2);
            return;
        }
        for (const Ptr<Object>& root : ListRoots())
        {
            Follow(root, 0);
        }
    }

    const Objects& GetMatches() const
    {
        return m_matches;
    }

    /// @return the longest start of the path that exists
    std::string GetReached() const
    {
        std::string reached;
        for (size_t i = 0; i < m_depth; ++i)
        {
            reached += "/" + m_items[i];
        }
        return reached;
    }

  private:
    /// Goes on from an @p object, or null, to which @p depth items have led.
    void Follow(const Ptr<Object>& object, size_t depth)
    {
        if (!object)
        {
            return;
        }
        m_depth = std::max(m_depth, depth);
        if (depth == m_items.size())
        {
            if (m_seen.insert(PeekPointer(object)).second)
            {
                m_matches.push_back(object);
            }
        }
        else if (m_items[depth][0] == '$')
        {
            Follow(FindAggregate(object, m_items[depth].substr(1)), depth + 1);
        }
        else if (const Ptr<Object> named = Names::Find<Object>(object, m_items[depth]))
        {
            Follow(named, depth + 1);
        }
        else
        {
            FollowLinks(*object, depth);
        }
    }

    void FollowLinks(const Object& object, size_t depth)
    {
        for (const Link& link : ListLinks(object, m_items[depth]))
        {
            m_depth = std::max(m_depth, depth + 1);
            for (const auto& [index, target] : link.targets)
            {
                if (!link.isList)
                {
                    Follow(target, depth + 1);
                }
                else if (depth + 1 < m_items.size() && MatchesIndex(m_items[depth + 1], index))
                {
                    Follow(target, depth + 2);
                }
            }
        }
    }

    static Ptr<Object> FindAggregate(const Ptr<Object>& object, const std::string& name)
    {
        if (TypeId type; TypeId::LookupByNameFailSafe(name, &type))
        {
            for (const Ptr<Object>& aggregate : ListAggregates(object))
            {
                if (IsA(aggregate->GetInstanceTypeId(), type))
                {
                    return aggregate;
                }
            }
        }
        return nullptr;
    }

    std::vector<std::string> m_items;
    size_t m_depth{0};
    Objects m_matches;
    std::unordered_set<const Object*> m_seen;
};

std::vector<std::string>
ListLeaves(TypeId type, Leaf leaf)
{
    std::vector<std::string> names;
    for (const TypeId& each : ListLineage(type))
    {
        for (size_t i = 0; leaf == Leaf::TRACE_SOURCE && i < each.GetTraceSourceN(); ++i)
        {
            names.push_back(each.GetTraceSource(i).name);
        }
        for (size_t i = 0; leaf == Leaf::ATTRIBUTE && i < each.GetAttributeN(); ++i)
        {
            if (const auto attribute = each.GetAttribute(i); attribute.accessor->HasSetter())
            {
                names.push_back(attribute.name);
            }
        }
    }
    return names;
}

} // namespace

bool
IsA(TypeId type, TypeId base)
{
    const auto lineage = ListLineage(type);
    return std::find(lineage.begin(), lineage.end(), base) != lineage.end();
}

std::vector<TypeId>
ListLineage(TypeId type)
{
    std::vector<TypeId> lineage{type};
    while (lineage.back().HasParent() && lineage.back().GetParent().GetUid() != 0)
    {
        lineage.push_back(lineage.back().GetParent());
    }
    return lineage;
}

std::pair<std::string, std::string>
SplitPath(const std::string& path)
{
    const size_t slash = path.rfind('/');
    return {path.substr(0, slash), path.substr(slash + 1)};
}

Objects
FindObjects(const std::string& path)
{
    return Search(path).GetMatches();
}

std::vector<std::pair<std::string, Ptr<Object>>>
ListObjects()
{
    std::vector<std::pair<std::string, Ptr<Object>>> found;
    std::unordered_set<const Object*> seen;
    const auto add = [&](const std::string& path, const Ptr<Object>& object) {
        if (seen.insert(PeekPointer(object)).second)
        {
            found.emplace_back(path, object);
        }
    };
    const auto cast = [](const Ptr<Object>& object) {
        return "/$" + object->GetInstanceTypeId().GetName();
    };
    for (const Ptr<Object>& root : ListRoots())
    {
        add("", root);
    }
    for (size_t next = 0; next < found.size();) // it grows meanwhile
    {
        const auto [path, object] = found[next++];
        for (const Ptr<Object>& aggregate : ListAggregates(object))
        {
            add(path + cast(aggregate), aggregate);
        }
        for (const Link& link : ListLinks(*object, "*"))
        {
            const std::string start = path + "/" + link.name + (link.isList ? "/*" : "");
            for (const auto& [index, target] : link.targets)
            {
                const bool isSpecial = link.isList && target->GetInstanceTypeId() != link.itemType;
                add(isSpecial ? start + cast(target) : start, target);
            }
        }
    }
    return found;
}

Record&
ExplainMismatch(Record& record, const std::string& path, Leaf leaf)
{
    std::set<std::pair<std::string, TypeId>> places;
    for (const auto& [place, object] : ListObjects())
    {
        places.emplace(place, object->GetInstanceTypeId());
    }
    const std::string start = SplitPath(path).first;
    const Search search(start);
    for (const Ptr<Object>& object : search.GetMatches())
    {
        places.emplace(start, object->GetInstanceTypeId());
    }
    std::vector<std::string> known;
    for (const auto& [place, type] : places)
    {
        for (const std::string& name : ListLeaves(type, leaf))
        {
            known.push_back(std::string(place).append("/").append(name));
        }
    }
    return record.Add("path", path).Add("reached", search.GetReached()).Add("known", known);
}

} // namespace ns3::probe
