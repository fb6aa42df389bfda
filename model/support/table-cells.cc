// SPDX-License-Identifier: GPL-2.0-only

#include "table-cells.h"

#include "stochastic-line-reader.h"
#include "stochastic-number-text.h"

#include <algorithm>

namespace ns3::stochastic
{

std::vector<std::string>
SplitCells(std::string_view line, char separator)
{
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (const char c : line)
    {
        quoted = quoted != (c == '"');
        if (quoted || c != separator)
        {
            cells.back() += c;
        }
        else if (separator != ' ' || !cells.back().empty())
        {
            cells.emplace_back();
        }
    }
    for (auto& cell : cells)
    {
        cell = std::string(TrimField(cell));
    }
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    return cells;
}

bool
IsNumber(std::string cell)
{
    std::replace(cell.begin(), cell.end(), ',', '.');
    return ParseDecimal(cell).has_value();
}

char
FindSeparator(std::string_view line)
{
    for (const char separator : {'\t', ';', ','})
    {
        if (SplitCells(line, separator).size() > 1)
        {
            // In "1 0,5" the comma is a decimal mark.
            const auto words = SplitCells(line, ' ');
            const bool spaced =
                words.size() > 1 &&
                std::all_of(words.begin(), words.end(), [](const std::string& word) {
                    return IsNumber(word) && word.back() != ',';
                });
            return spaced ? ' ' : separator;
        }
    }
    return ' ';
}

} // namespace ns3::stochastic
