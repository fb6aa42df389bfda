// SPDX-License-Identifier: GPL-2.0-only

#include "memory-trace.h"

#include "ns3/stochastic-number-file.h"
#include "ns3/stochastic-words.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace ns3::stochastic::paging
{
namespace
{

constexpr size_t BLOCK = 65536;

/// The fields of a line that are not empty. A third only shows that there are too many.
struct Fields
{
    std::array<std::string_view, 3> text;
    size_t count{0};

    explicit Fields(std::string_view line)
    {
        const auto isSeparator = [](char c) {
            return c == ' ' || c == '\t' || c == ',' || c == ';' || c == '"';
        };
        for (auto start = line.begin(); start != line.end() && count < text.size();)
        {
            const auto end = std::find_if(start, line.end(), isSeparator);
            if (end != start)
            {
                text[count++] = TrimField(line.substr(start - line.begin(), end - start));
            }
            start = end == line.end() ? end : end + 1;
        }
    }
};

std::errc
ParseAddress(std::string_view text, uint64_t& address)
{
    if (text.size() > 2 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X'))
    {
        text.remove_prefix(2);
    }
    const auto result = std::from_chars(text.data(), text.data() + text.size(), address, 16);
    return result.ptr == text.data() + text.size() ? result.ec : std::errc::invalid_argument;
}

bool
IsMode(std::string_view text)
{
    return text == "R" || text == "W" || text == "r" || text == "w";
}

/// A line with half of an access in it is a damaged access, not a heading.
bool
IsHeading(const Fields& fields)
{
    const std::string_view first = fields.text[0];
    uint64_t address = 0;
    const bool startsAsAddress = ParseAddress(first, address) != std::errc::invalid_argument ||
                                 first.find_first_of("0123456789") == 0;
    return !startsAsAddress && !IsMode(first) && !IsMode(fields.text[1]);
}

} // namespace

std::vector<std::string>
ReadTrace(LineReader& reader, const TraceSink& sink)
{
    std::vector<std::string> notes;
    Accesses block;
    while (reader.Next())
    {
        const Fields fields(reader.GetLine());
        if (fields.count == 0 || (fields.text[0].substr(0, 1) == "#" && !IsMode(fields.text[1])))
        {
            continue;
        }
        uint64_t address = 0;
        const std::errc error = ParseAddress(fields.text[0], address);
        if (block.empty() && notes.size() < MAX_HEADING_LINES && IsHeading(fields))
        {
            notes.push_back("line " + std::to_string(reader.GetLineNumber()) +
                            " was taken for a heading: " + std::string(reader.GetLine()));
            continue;
        }
        if (error != std::errc())
        {
            reader.Refuse(error == std::errc::result_out_of_range
                              ? "the address has more than 64 bits"
                              : "the address is not hexadecimal");
        }
        if (fields.count != 2 || !IsMode(fields.text[1]))
        {
            reader.Refuse("the address must be followed by R or W, and nothing else");
        }
        if (block.size() == BLOCK)
        {
            sink(block);
            block.clear();
        }
        block.emplace_back(address >> PAGE_BITS, fields.text[1] == "W" || fields.text[1] == "w");
    }
    if (block.empty())
    {
        reader.RefuseFile("the trace is empty");
    }
    sink(block);
    return notes;
}

} // namespace ns3::stochastic::paging
