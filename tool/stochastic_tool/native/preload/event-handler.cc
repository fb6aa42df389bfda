// SPDX-License-Identifier: GPL-2.0-only

#include "event-handler.h"

#include "callers.h"

#include <algorithm>
#include <cstring>
#include <elf.h>
#include <malloc.h>
#include <typeinfo>
#include <unistd.h>
#include <vector>

namespace ns3::stochastic
{
namespace
{

using Words = std::vector<const char*>;

constexpr size_t WORD = sizeof(void*);
constexpr size_t BASE_WORDS = 2; // EventImpl: its table, its count and its flag
constexpr size_t MAX_WORDS = 32;

/// Stands for any class with virtual functions.
struct Polymorphic
{
    virtual ~Polymorphic() = default;
};

/// @return the word at @p address, or null if that cannot be read: the kernel checks it for us
const char*
Peek(const void* address)
{
    const char* word = nullptr;
    int ends[2];
    if (pipe(ends) == 0)
    {
        if (write(ends[1], address, WORD) != WORD || read(ends[0], &word, WORD) != WORD)
        {
            word = nullptr;
        }
        close(ends[0]);
        close(ends[1]);
    }
    return word;
}

/// @return the start of a block from operator new
Words
ReadBlock(const void* block)
{
    const auto* words = static_cast<const char* const*>(block);
    const size_t size = malloc_usable_size(const_cast<void*>(block)) / WORD;
    return {words, words + std::min(size, MAX_WORDS)};
}

/// @return the virtual function for which a pointer to member has the value @p member, or null
const char*
FindVirtual(const char* member, const char* object)
{
    // In the Itanium ABI, that value is one more than the function's offset in the table.
    const auto offset = reinterpret_cast<uintptr_t>(member) - 1;
    const char* table = offset % WORD == 0 && offset < 4096 ? Peek(object) : nullptr;
    const char* function = IsLoaded(table, PF_R) ? Peek(table + offset) : nullptr;
    return IsLoaded(function, PF_X) ? function : nullptr;
}

/// @return the function that @p member names, if it belongs to one of the @p objects
const char*
FindMember(const char* member, const Words& objects)
{
    const char* function = IsLoaded(member, PF_X) ? member : nullptr;
    for (auto object = objects.rbegin(); !function && object != objects.rend(); ++object)
    {
        function = FindVirtual(member, *object);
    }
    return function;
}

const char*
FindFunction(const Words& fields)
{
    if (!fields.empty() && IsLoaded(fields[0], PF_X))
    {
        return fields[0];
    }
    if (fields.size() < 3)
    {
        return nullptr;
    }
    // Newer releases keep a std::function, whose first word points to a std::bind: the pointer to
    // member, the arguments in reverse, and the object. Its last two words are code.
    if (fields.size() >= 4 && IsLoaded(fields[2], PF_X) && IsLoaded(fields[3], PF_X))
    {
        const Words bound = ReadBlock(fields[0]);
        return bound.empty() ? nullptr : FindMember(bound[0], bound);
    }
    return FindMember(fields[1], {fields[0]}); // older ones: the object, then the member
}

} // namespace

std::string
DescribeHandler(const void* event)
{
    const char* type = typeid(*static_cast<const Polymorphic*>(event)).name();
    const Words words = ReadBlock(event);
    // A lambda is named by the type, and a program may define events of its own.
    const bool holdsPointer =
        std::strstr(type, "EventMemberImpl") || std::strstr(type, "EventFunctionImpl");
    const char* function = holdsPointer && words.size() > BASE_WORDS
                               ? FindFunction({words.begin() + BASE_WORDS, words.end()})
                               : nullptr;
    return type + (function ? DescribeAddress(function + 1) : ""); // as if it were a return address
}

} // namespace ns3::stochastic
