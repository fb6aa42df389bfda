// SPDX-License-Identifier: GPL-2.0-only

#include "live-variables.h"

#include "readable-memory.h"

#include <algorithm>
#include <array>
#include <memory>
#include <stdexcept>
#include <typeinfo>
#include <unordered_map>

namespace ns3::stochastic
{
namespace
{

class Decoy : public RandomVariableStream
{
  public:
    double GetValue() override
    {
        return 0;
    }

    uint32_t GetInteger() override
    {
        return 0;
    }
};

struct OtherBase
{
    virtual ~OtherBase() = default;
};

class DecoyWithTwoBases : public OtherBase, public Decoy
{
};

template <typename T>
uintptr_t
AddressOf(const T* object)
{
    return reinterpret_cast<uintptr_t>(object);
}

class Search
{
  public:
    std::vector<RandomVariableStream*> Run()
    {
        std::vector<RandomVariableStream*> found;
        std::unordered_map<uintptr_t, bool> tables;
        m_memory.VisitPointers([&](uintptr_t address, uintptr_t table) {
            const auto [entry, isNew] = tables.try_emplace(table);
            if (isNew)
            {
                entry->second = IsTableOfVariable(table);
            }
            // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel gives addresses as numbers
            auto* variable = reinterpret_cast<RandomVariableStream*>(address);
            if (entry->second && IsAlive(variable))
            {
                found.push_back(variable);
            }
        });
        return found;
    }

  private:
    /// @return the word at this @p index from an @p address, or 0
    uintptr_t ReadWord(uintptr_t address, int index = 0) const
    {
        uintptr_t word = 0;
        return m_memory.Read(address + index * sizeof word, &word, sizeof word) ? word : 0;
    }

    /// @return whether a @p table is one of a class that derives from RandomVariableStream
    bool IsTableOfVariable(uintptr_t table) const
    {
        const uintptr_t type = ReadWord(table, -1);
        return type != AddressOf(&typeid(RandomVariableStream)) && IsVariable(type);
    }

    /// Follows the base classes of a run-time @p type, as the Itanium C++ ABI lays them out.
    bool IsVariable(uintptr_t type) const
    {
        if (type == AddressOf(&typeid(RandomVariableStream)))
        {
            return true;
        }
        const uintptr_t kind = ReadWord(type);
        if (kind == m_kindWithOneBase)
        {
            return IsVariable(ReadWord(type, 2));
        }
        std::array<uint32_t, 2> flagsAndCount{};
        if (kind == m_kindWithBases)
        {
            m_memory.Read(type + 2 * sizeof type, flagsAndCount.data(), sizeof flagsAndCount);
        }
        const uintptr_t bases = type + 2 * sizeof type + sizeof flagsAndCount;
        for (int i = 0; i < static_cast<int>(flagsAndCount[1]); ++i)
        {
            if (IsVariable(ReadWord(bases, 2 * i)))
            {
                return true;
            }
        }
        return false;
    }

    /// Tells a variable from a stray copy of its first word, and from one that has been freed.
    bool IsAlive(const RandomVariableStream* variable) const
    {
        // Only a copy is asked, since a memory checker would not let us read what has been freed.
        alignas(RandomVariableStream) std::array<char, sizeof(RandomVariableStream)> bytes{};
        const auto* copy = reinterpret_cast<const RandomVariableStream*>(bytes.data());
        return IsObject(variable) &&
               m_memory.Read(AddressOf(variable), bytes.data(), bytes.size()) &&
               copy->GetReferenceCount() > 0 && m_memory.IsWritable(AddressOf(PeekStream(*copy)));
    }

    /// Every Object points to the list of those aggregated with it: their number, and then their
    /// addresses, its own among them.
    bool IsObject(const RandomVariableStream* variable) const
    {
        for (int i = 1; i < static_cast<int>(sizeof(Object) / sizeof(uintptr_t)); ++i)
        {
            const uintptr_t list = ReadWord(AddressOf(variable), i);
            uint32_t count = 0;
            m_memory.Read(list, &count, sizeof count);
            for (int j = 1; count < MOST_AGGREGATED && j <= static_cast<int>(count); ++j)
            {
                if (ReadWord(list, j) == AddressOf(variable))
                {
                    return true;
                }
            }
        }
        return false;
    }

    static constexpr uint32_t MOST_AGGREGATED = 1000;

    ReadableMemory m_memory;
    uintptr_t m_kindWithOneBase{ReadWord(AddressOf(&typeid(Decoy)))};
    uintptr_t m_kindWithBases{ReadWord(AddressOf(&typeid(DecoyWithTwoBases)))};
};

} // namespace

const RngStream*
PeekStream(const RandomVariableStream& variable)
{
    struct Open : RandomVariableStream
    {
        using RandomVariableStream::Peek;
    };

    return (variable.*&Open::Peek)();
}

std::vector<RandomVariableStream*>
FindLiveVariables()
{
    const std::unique_ptr<RandomVariableStream> decoy = std::make_unique<DecoyWithTwoBases>();
    decoy->SetStream(0);
    std::vector<RandomVariableStream*> found = Search().Run();
    const auto place = std::find(found.begin(), found.end(), decoy.get());
    if (place == found.end())
    {
        throw std::runtime_error("the search of this build's memory does not work");
    }
    found.erase(place);
    return found;
}

} // namespace ns3::stochastic
